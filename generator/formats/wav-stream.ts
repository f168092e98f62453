import type { Manifest } from '../bundle/manifest.js';
import { type Progress, Refusal } from '../errors.js';
import { signedWidth } from '../math/integers.js';
import { range } from '../math/matrix.js';
import type { Recording } from './recording.js';
import { encodeWav, MAX_WAV_BITS } from './wav.js';

type Core = Pick<Manifest, 'input' | 'beatsSpanned'>;

const DEPTHS = [8, 16, 24, 32, MAX_WAV_BITS];
/** What a table of integers is taken for when its result goes to a WAV file. */
const TABLE = { sampleRate: 48000, bits: 16, channels: [[]] };

export function isWavPath(path: string): boolean {
  return /\.wave?$/i.test(path);
}

function bitsNeeded(lists: bigint[][]): number {
  let [low, high] = [0n, 0n];
  for (const list of lists) {
    for (const value of list) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return signedWidth({ low, high });
}

/**
 * A recording as a core's input vectors, unscaled, one channel after another. Zeros fill a channel's last
 * beat, then run on until its last sample has left the core, so the next channel finds it as after reset.
 */
export function recordingToRows(recording: Recording, core: Core, source: string): bigint[][] {
  const { lanes, width } = core.input;
  const needed = bitsNeeded(recording.channels);
  if (needed > width) {
    const enough = recording.sourceBits === undefined ? recording.bits : needed;
    throw new Refusal(
      `The samples of ${source} need ${needed} bits, and the core takes ${width}. ` +
        `Generate it with --input-width ${enough} or more.`,
    );
  }
  const beats = Math.ceil(recording.channels[0].length / lanes) + core.beatsSpanned - 1;
  return recording.channels.flatMap((samples) =>
    range(beats).map((beat) => range(lanes).map((lane) => samples[beat * lanes + lane] ?? 0n)),
  );
}

/**
 * The WAV file of a core's output vectors, given the recording that went in, if one did. No value is scaled
 * or clipped: the file is as deep as the original recording, or deeper if its values need it.
 */
export function rowsToWav(rows: bigint[][], input: Recording | undefined, warn: Progress): Buffer {
  const { sourceBits, ...format }: Recording = input ?? TABLE;
  const original = sourceBits ?? format.bits;
  const needed = bitsNeeded(rows);
  const bits = needed <= original ? original : DEPTHS.find((depth) => depth >= needed);
  if (bits === undefined) {
    throw new Refusal(`The outputs need ${needed} bits, and WAV holds ${MAX_WAV_BITS}. Write a .csv file.`);
  }
  if (bits > original) {
    const remedy = sourceBits === undefined ? '' : ` A core with --output-width ${original} would clip them.`;
    warn(
      `The outputs need ${needed} bits, so the WAV file has ${bits}-bit samples and plays quieter.${remedy}`,
    );
  }
  const beats = rows.length / format.channels.length;
  return encodeWav({
    ...format,
    bits,
    channels: format.channels.map((_, channel) => rows.slice(channel * beats, (channel + 1) * beats).flat()),
    ...(bits > original && { sourceBits: original }),
  });
}
