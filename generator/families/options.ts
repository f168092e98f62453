import { z } from 'zod';
import { INPUT_FORMATS, OUTPUT_FORMATS } from '../plan/sample-format.js';

// Each key is a command-line flag in camel case, and its description is the flag's help.

/** Each family has limits of its own, and a shared one would contradict them. */
export const size = z.int().describe('The number of samples');
/** Of a transform that has a 2-D form too. */
export const SIZE_OR_BLOCK = 'The number of samples, or WxH for a 2-D transform';
export const inverse = z.boolean().default(false).describe('The inverse transform, or the synthesis side');
export const seed = z
  .int()
  .min(0)
  .max(2 ** 32 - 1)
  .default(1)
  .describe('The seed of the coefficient search');
export const isOwnSeed = (given?: number): boolean => seed.parse(given) !== seed.parse(undefined);
export const maxError = z
  .number()
  .positive('more than 0.5, or more than 0 where the outputs are exact')
  .default(1)
  .describe('The worst error of any output for any input, in output LSBs');
export const reversible = z
  .boolean()
  .default(false)
  .describe('Integer to integer: the inverse core gives back the input exactly');

/** A family's own rule for `--size`, with the help that they all share. */
export function asSize<Schema extends z.ZodType>(schema: Schema): Schema {
  return schema.describe(size.description ?? '');
}

export function outputWidthUpTo(widest: number, context = ''): z.ZodOptional<z.ZodInt> {
  return z
    .int()
    .min(2)
    .max(widest, `at most ${widest}${context}`)
    .optional()
    .describe('Saturate each output to this many bits (default: wide enough for every input)');
}

/** The widths, formats and scaling of a core's ports; spread into a family's options. */
export const wordOptions = {
  inputWidth: z.int().min(2).max(32).default(16).describe('Bits of each input'),
  inputFormat: z
    .enum(INPUT_FORMATS)
    .optional()
    .describe(
      'signed, unsigned, or offset: the value is the code minus 2^(W-1), as from an ADC or in JPEG (default: signed)',
    ),
  shift: z.int().min(0).max(62).default(0).describe('Add 2^(S-1) to each output, then shift right by S'),
  outputWidth: outputWidthUpTo(128),
  outputFormat: z
    .enum(OUTPUT_FORMATS)
    .optional()
    .describe(
      'signed, or offset: the code is the value plus 2^(W-1), so 0 to 255 with --output-width 8 (default: signed)',
    ),
};

/** A table of numbers. As an option it is given as a file, and saved in spec.json as its rows. */
export const table = z.array(z.array(z.number()).min(1)).min(1);

/** A description's `notes`, which it lacks where there are none. */
export function notesOf(...lists: string[][]): { notes?: string[] } {
  const notes = lists.flat();
  return notes.length === 0 ? {} : { notes };
}

export function looksLikeBlockSize(value: unknown): boolean {
  return typeof value === 'string' && /\d\s*[x×*]|[x×*]\s*\d/i.test(value);
}

/** The most lanes of a graph transform, and the most rows and columns of a user's matrix. */
export const MAX_LANES = 256;
