import { closeSync, openSync, readSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import type { Bus } from '../generator/hardware/hardware.js';
import type { Beat } from '../generator/plan/beat.js';
import { sequence, type Sequence } from '../generator/plan/sequence.js';
import { noScratchRoom } from '../generator/scratch.js';
import { beatOf, knownBeat } from '../tb/vector-files.js';

// The testbench's `+record` file has a line for each output beat: the number of its run, then the beat.

/** The whole lines from byte `start` on, a chunk's worth at a time. */
function* lineBatches(path: string, start: number): Generator<string[]> {
  const descriptor = openSync(path, 'r');
  try {
    const chunk = Buffer.allocUnsafe(2 ** 16);
    let unfinished = '';
    for (let at = start, count; (count = readSync(descriptor, chunk, 0, chunk.length, at)) > 0; at += count) {
      const lines = (unfinished + chunk.toString('latin1', 0, count)).split('\n');
      unfinished = lines.pop() ?? '';
      yield lines;
    }
  } finally {
    closeSync(descriptor);
  }
}

const beatText = (line: string): string => line.slice(line.indexOf(' ') + 1).trimEnd();

function* beatsFrom(path: string, start: number, count: number, bus: Bus): Generator<Beat> {
  let left = count;
  for (const lines of lineBatches(path, start)) {
    for (const line of lines) {
      if (left-- === 0) return;
      yield beatOf(beatText(line).split(' '), bus);
    }
  }
}

/** Each run's beats, up to the first with an unknown bit. They stay in the file, which must hold `beats` in all. */
export async function readRecord(
  path: string,
  { runs, beats, bus }: { runs: number; beats: number; bus: Bus },
): Promise<Sequence<Beat>[]> {
  const known = knownBeat(bus);
  const spans = Array.from({ length: runs }, () => ({ start: 0, count: 0, spoilt: false }));
  let [offset, total] = [0, 0];
  for (const lines of lineBatches(path, 0)) {
    for (const line of lines) {
      const span = spans[parseInt(line, 10) - 1];
      if (span.count === 0) span.start = offset;
      span.spoilt ||= !known.test(beatText(line));
      if (!span.spoilt) span.count++;
      offset += line.length + 1;
    }
    total += lines.length;
    // Lets a signal be handled.
    await setImmediate();
  }
  // A simulator says nothing when it cannot write.
  if (total < beats) throw noScratchRoom();
  return spans.map(({ start, count }) => sequence(count, () => beatsFrom(path, start, count, bus)));
}
