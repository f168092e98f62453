import { type Interval, signedInterval } from '../math/integers.js';
import type { Beat } from './beat.js';

// A plan computes on values, and a core's ports carry codes. Only the top module turns one into the other: every
// module inside it, such as `<top>_datapath`, carries values in two's complement.

export const INPUT_FORMATS = ['signed', 'unsigned', 'offset'] as const;
export const OUTPUT_FORMATS = ['signed', 'offset'] as const;
export type SampleFormat = (typeof INPUT_FORMATS)[number];

/** One lane of a port, such as a manifest's `input`. */
export interface Coding {
  width: number;
  /** Absent means signed. */
  format?: SampleFormat;
}

export const isSigned = ({ format = 'signed' }: Pick<Coding, 'format'>): boolean => format === 'signed';

/** The code of the value 0. */
export function zeroCode({ width, format }: Coding): bigint {
  return format === 'offset' ? 1n << BigInt(width - 1) : 0n;
}

export const valueOfCode = (code: bigint, coding: Coding): bigint => code - zeroCode(coding);
export const codeOfValue = (value: bigint, coding: Coding): bigint => value + zeroCode(coding);

export function codeRange(coding: Coding): Interval {
  return isSigned(coding)
    ? signedInterval(coding.width)
    : { low: 0n, high: (1n << BigInt(coding.width)) - 1n };
}

export function valueRange(coding: Coding): Interval {
  return coding.format === 'offset' ? signedInterval(coding.width) : codeRange(coding);
}

/** The code in the low bits of a word. */
export function codeOfBits(bits: bigint, coding: Coding): bigint {
  return isSigned(coding) ? BigInt.asIntN(coding.width, bits) : BigInt.asUintN(coding.width, bits);
}

/** Signed bits that hold every value: an unsigned code needs one more than it has. */
export function valueWidth({ width, format }: Coding): number {
  return width + Number(format === 'unsigned');
}

/** Of a core's ports. Each is absent if signed. */
export interface PortFormats {
  inputFormat?: SampleFormat;
  outputFormat?: SampleFormat;
}

/** What a design, or the first kernel of one, knows of its inputs. */
export interface InputWords {
  /** Signed bits of a value. */
  inputWidth: number;
  inputFormat?: SampleFormat;
}

/** The port that brings those values. */
export function inputCoding({ inputWidth, inputFormat: format }: InputWords): Coding {
  return { width: inputWidth - Number(format === 'unsigned'), ...(format && { format }) };
}

/** A design with an `outputFormat` always has an `outputWidth`. Signed codes are the same at any width. */
export function outputCoding({
  outputWidth = 0,
  outputFormat: format,
}: PortFormats & { outputWidth?: number }): Coding {
  return { width: outputWidth, ...(format && { format }) };
}

/** The values that can come. Wires are only as wide as these need, so a kernel may be wrong for any other. */
export const inputRange = (words: InputWords): Interval => valueRange(inputCoding(words));

function shifted(beat: Beat, by: bigint): Beat {
  return by === 0n ? beat : { ...beat, lanes: beat.lanes.map((lane) => lane + by) };
}

export const encodedBeat = (values: Beat, coding: Coding): Beat => shifted(values, zeroCode(coding));
export const decodedBeat = (codes: Beat, coding: Coding): Beat => shifted(codes, -zeroCode(coding));

/** "signed", "unsigned" or "offset-binary" */
export function formatName({ format = 'signed' }: Coding): string {
  return format === 'offset' ? 'offset-binary' : format;
}
