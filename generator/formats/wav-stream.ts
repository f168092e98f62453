import { setImmediate } from 'node:timers/promises';
import type { Manifest } from '../bundle/manifest.js';
import { type Progress, Refusal } from '../errors.js';
import { signedWidth } from '../math/integers.js';
import { range } from '../math/matrix.js';
import { zeroCode } from '../plan/sample-format.js';
import { groupsOf } from '../plan/sequence.js';
import { ScratchFile } from '../scratch.js';
import type { UserFile } from './read-file.js';
import type { WavFormat } from './recording.js';
import { SampleSpool } from './sample-spool.js';
import {
  bytesOfSample,
  decodeChannel,
  encodeFrames,
  MAX_WAV_BITS,
  MAX_WAV_DATA_BYTES,
  scanWav,
  wavPieces,
} from './wav.js';

// A file interleaves its channels and a core takes one after another, so both ways go through a scratch file.

/** What takes a recording's rows. */
export interface RowTaker extends Pick<Manifest, 'input' | 'beatsSpanned'> {
  /** Throws if it cannot take so many. */
  checkLength(rows: number): void;
}

const DEPTHS = [8, 16, 24, 32, MAX_WAV_BITS];
/** What a table of integers is taken for when its result goes to a WAV file. */
const TABLE: WavFormat = { sampleRate: 48000, bits: 16, channelCount: 1 };
const SAMPLES_AT_A_TIME = 2 ** 16;

export function isWavPath(path: string): boolean {
  return /\.wave?$/i.test(path);
}

/** Widens `span` to hold `values`. */
function widen(span: { low: bigint; high: bigint }, values: bigint[]): void {
  for (const value of values) {
    if (value < span.low) span.low = value;
    if (value > span.high) span.high = value;
  }
}

/**
 * A WAV file as a core's input vectors, unscaled, one channel after another. Its samples are values, and the rows
 * hold the port's codes for them. Zeros fill a channel's last
 * beat, then run on until its last sample has left the core, so the next channel finds it as after reset.
 * The rows can be read until `use` returns.
 */
export function withWavRows<T>(
  { name, chunks }: Pick<UserFile, 'name' | 'chunks'>,
  core: RowTaker,
  use: (rows: Iterable<bigint[]>, format: WavFormat) => T,
): T {
  const { lanes, width } = core.input;
  const rowsPerChannel = (frames: number): number => Math.ceil(frames / lanes) + core.beatsSpanned - 1;
  const data = new ScratchFile();
  try {
    const layout = scanWav(chunks, name, {
      onData: (bytes) => data.append(bytes),
      onLength: (frames, channelCount) => core.checkLength(channelCount * rowsPerChannel(frames)),
    });
    const { frames, sampleBytes, ...format } = layout;
    const channels = range(format.channelCount);
    const stretches = (): Iterable<Uint8Array> => data.chunks(format.channelCount * sampleBytes);

    const isUnsigned = core.input.format === 'unsigned';
    if (format.bits > width || isUnsigned) {
      const span = { low: 0n, high: 0n };
      for (const bytes of stretches())
        for (const channel of channels) widen(span, decodeChannel(bytes, layout, channel));
      if (isUnsigned && span.low < 0n) {
        throw new Refusal(
          `${name} has negative samples, and the core's inputs are unsigned. ` +
            'Generate it with --input-format offset or signed.',
        );
      }
      const needed = signedWidth(span) - Number(isUnsigned);
      if (needed > width) {
        const enough = format.sourceBits === undefined ? format.bits : needed;
        throw new Refusal(
          `The samples of ${name} need ${needed} bits, and the core takes ${width}. ` +
            `Generate it with --input-width ${enough} or more.`,
        );
      }
    }

    const zero = zeroCode(core.input);
    function* paddedSamples(): Generator<bigint> {
      for (const channel of channels) {
        for (const bytes of stretches())
          for (const value of decodeChannel(bytes, layout, channel)) yield zero + value;
        for (let count = frames; count < rowsPerChannel(frames) * lanes; count++) yield zero;
      }
    }
    return use(groupsOf(paddedSamples(), lanes), format);
  } finally {
    data.close();
  }
}

function checkSize(samples: number, bits: number): void {
  if (samples * bytesOfSample(bits) <= MAX_WAV_DATA_BYTES) return;
  throw new Refusal(
    `${samples.toLocaleString('en-US')} outputs of ${bits} bits are more than the 4 GiB of a WAV file. ` +
      'Write a .csv file, or split the input.',
  );
}

/** Refuses, before they are computed, outputs that would not fit a WAV file even at its least depth. */
export function checkWavRoom(samples: number, input = TABLE): void {
  checkSize(samples, input.sourceBits ?? input.bits);
}

/** No value is scaled or clipped: the file is as deep as the original recording, or deeper if its values need it. */
function outputFormat({ sourceBits, ...format }: WavFormat, needed: number, warn?: Progress): WavFormat {
  const original = sourceBits ?? format.bits;
  if (needed <= original) return { ...format, bits: original };
  const bits = DEPTHS.find((depth) => depth >= needed);
  if (bits === undefined) {
    throw new Refusal(`The outputs need ${needed} bits, and WAV holds ${MAX_WAV_BITS}. Write a .csv file.`);
  }
  const remedy = sourceBits === undefined ? '' : ` A core with --output-width ${original} would clip them.`;
  warn?.(
    `The outputs need ${needed} bits, so the WAV file has ${bits}-bit samples and plays quieter.${remedy}`,
  );
  return { ...format, bits, sourceBits: original };
}

/** Gives `write` the WAV file of a core's output vectors. `input` is the format of the recording that went in, if one did. */
export async function rowsToWav(
  rows: Iterable<bigint[]>,
  input: WavFormat | undefined,
  write: (pieces: Iterable<Uint8Array>) => Promise<void> | void,
  warn?: Progress,
): Promise<void> {
  const spool = new SampleSpool();
  try {
    const span = { low: 0n, high: 0n };
    let pausedAt = 0;
    for (const row of rows) {
      widen(span, row);
      spool.append(row);
      if (spool.length < pausedAt + SAMPLES_AT_A_TIME) continue;
      pausedAt = spool.length;
      // Lets a signal be handled.
      await setImmediate();
    }
    const format = outputFormat(input ?? TABLE, signedWidth(span), warn);
    checkSize(spool.length, format.bits);

    const frames = spool.length / format.channelCount;
    const step = Math.ceil(SAMPLES_AT_A_TIME / format.channelCount);
    function* data(): Generator<Uint8Array> {
      for (let first = 0; first < frames; first += step) {
        const stretches = range(format.channelCount).map((channel) =>
          spool.read(channel * frames + first, Math.min(step, frames - first)),
        );
        yield encodeFrames(stretches, format.bits);
      }
    }
    await write(wavPieces(format, frames, data()));
  } finally {
    spool.close();
  }
}
