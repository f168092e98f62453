import { z } from 'zod';

// Each key is a command-line flag in camel case, and its description is the flag's help.

export const size = z.int().min(1).describe('The number of samples, or WxH for a 2-D transform');
export const inverse = z.boolean().default(false).describe('The inverse transform, or the synthesis side');
export const seed = z
  .int()
  .min(0)
  .max(2 ** 32 - 1)
  .default(1)
  .describe('The seed of the coefficient search');
export const maxError = z
  .number()
  .positive()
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

/** The widths and scaling of a core's ports; spread into a family's options. */
export const wordOptions = {
  inputWidth: z.int().min(2).max(32).default(16).describe('Signed bits of each input'),
  shift: z.int().min(0).max(62).default(0).describe('Add 2^(S-1) to each output, then shift right by S'),
  outputWidth: z
    .int()
    .min(2)
    .max(128)
    .optional()
    .describe('Saturate each output to this many signed bits (default: wide enough for every input)'),
};

/** A table of numbers. As an option it is given as a file, and saved in spec.json as its rows. */
export const table = z.array(z.array(z.number()).min(1)).min(1);

export function looksLikeBlockSize(value: unknown): boolean {
  return typeof value === 'string' && /\d\s*[x×*]|[x×*]\s*\d/i.test(value);
}

/** The most lanes of a graph transform, and the most rows and columns of a user's matrix. */
export const MAX_LANES = 256;
