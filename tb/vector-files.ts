import { type PortLayout, VECTOR_PATHS } from '../generator/bundle/port-layout.js';
import type { Bus } from '../generator/hardware/hardware.js';
import type { Beat } from '../generator/plan/beat.js';
import { codeOfBits } from '../generator/plan/sample-format.js';
import { PACES, type StreamedRun } from './run.js';

// The testbench's header describes the format.

const NAME_LENGTH = 32;

function beatLine({ lanes, user = 0, last = false }: Beat, bus: Bus): string {
  if (lanes.length !== bus.lanes) throw new Error(`a beat of ${lanes.length} lanes on a bus of ${bus.lanes}`);
  const fields = lanes.map((lane) => {
    if (codeOfBits(lane, bus) !== lane) throw new Error(`${lane} does not fit ${bus.width} bits`);
    return BigInt.asUintN(bus.width, lane).toString(16);
  });
  return `${user.toString(16)} ${Number(last)} ${fields.join(' ')}\n`;
}

/** The beat of a line's fields, which are all there and known. */
export function beatOf(fields: string[], bus: Bus): Beat {
  return {
    lanes: fields.slice(2).map((field) => codeOfBits(BigInt(`0x${field}`), bus)),
    user: parseInt(fields[0], 16),
    last: fields[1] === '1',
  };
}

/** Matches a beat's line unless a field is missing or holds an unknown bit. */
export function knownBeat(bus: Bus): RegExp {
  return new RegExp(`^[0-9a-f]+(?: [0-9a-f]+){${bus.lanes + 1}}$`);
}

function* stimulusLines(runs: StreamedRun[], layout: PortLayout): Generator<string> {
  yield `${runs.length}\n`;
  for (const { name, input, pace, interrupted = false } of runs) {
    const word = name.replace(/[^\w-]/g, '_').slice(0, NAME_LENGTH) || '_';
    yield `${word} ${input.length} ${PACES.indexOf(pace)} ${Number(interrupted)}\n`;
    for (const beat of input) yield beatLine(beat, layout.input);
  }
}

function* expectedLines(runs: StreamedRun[], layout: PortLayout): Generator<string> {
  yield `${runs.length}\n`;
  for (const { expected } of runs) {
    yield `${expected.beats.length} ${expected.errors ?? 0}\n`;
    for (const beat of expected.beats)
      yield beatLine(layout.framed ? beat : { lanes: beat.lanes }, layout.output);
  }
}

/** The path of each vector file with its lines, which are made as they are read. */
export function vectorFiles(runs: StreamedRun[], layout: PortLayout): [string, Iterable<string>][] {
  return [
    [VECTOR_PATHS.stimulus, stimulusLines(runs, layout)],
    [VECTOR_PATHS.expected, expectedLines(runs, layout)],
  ];
}

/** The beats of one run in a stimulus file: none if it has no such run, and undefined if it is damaged. */
export function savedInput(stimulus: string, name: string, bus: Bus): Beat[] | undefined {
  const lines = stimulus.split(/\r?\n/);
  const heading = lines.findIndex((line) => line.startsWith(`${name} `));
  if (heading < 0) return /^\d+$/.test(lines[0]) ? [] : undefined;
  const count = Number(lines[heading].split(' ')[1]);
  const known = knownBeat(bus);
  const beats = lines
    .slice(heading + 1, heading + 1 + count)
    .filter((line) => known.test(line))
    .map((line) => beatOf(line.split(' '), bus));
  return beats.length === count ? beats : undefined;
}
