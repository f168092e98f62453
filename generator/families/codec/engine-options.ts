import { existsSync } from 'node:fs';
import { z } from 'zod';
import { Refusal } from '../../errors.js';
import type { Reading } from '../../formats/reading.js';
import { readNumberTable } from '../../formats/table.js';
import type { Matrix } from '../../math/matrix.js';
import { alternatives, checkOneOf } from '../../messages.js';
import { inverse, table } from '../options.js';
import { checkAdjustment, checkForm, guardBits, standard, theta } from './band/options.js';

export const ENGINE_SIZES = { vvc: [4, 8, 16, 32, 64], hevc: [4, 8, 16, 32], band: [16, 32, 64] };
export const ENGINE_LANES = [1, 2, 4, 8, 16, 32];

export const engineOptions = z.strictObject({
  transform: z.enum(['mts2d']),
  standard,
  theta,
  adjustment: z
    .array(table)
    .optional()
    .describe('With --theta: files that hold the band matrices, a comma list with one a size'),
  guardBits,
  maxSize: z
    .int()
    .optional()
    .describe('The longest side of a block: 4, 8, 16, 32 or 64 (default: all that the codec has)'),
  lanes: z.int().default(4).describe('Samples a beat: 1, 2, 4, 8, 16 or 32'),
  bitDepth: z.int().min(8).max(12).default(10).describe("The video's bit depth, 8 to 12"),
  inverse,
});
export type EngineOptions = z.output<typeof engineOptions>;

export function readAdjustments(list: string, reading: Reading): Matrix[] {
  return (existsSync(list) ? [list] : list.split(',')).map((path) => readNumberTable(path, reading));
}

export function maxSizeOf(request: EngineOptions): number {
  return request.maxSize ?? Math.max(...ENGINE_SIZES[request.standard ?? 'vvc']);
}

export function approximatedSizes(request: EngineOptions): number[] {
  return request.theta === undefined ? [] : ENGINE_SIZES.band.filter((size) => size <= maxSizeOf(request));
}

export function checkEngineOptions(request: EngineOptions): void {
  checkOneOf('--lanes', request.lanes, ENGINE_LANES);
  checkForm(request);
  if (request.theta === undefined) {
    const { standard: codec = 'vvc' } = request;
    return checkOneOf('--max-size', maxSizeOf(request), ENGINE_SIZES[codec], ` for ${codec.toUpperCase()}`);
  }
  checkOneOf(
    '--max-size',
    maxSizeOf(request),
    ENGINE_SIZES.band,
    ' with --theta, which leaves shorter sides exact',
  );
  const open = new Set(approximatedSizes(request));
  for (const matrix of request.adjustment ?? []) {
    if (!open.delete(matrix.length)) {
      throw new Refusal(
        `--adjustment gives a matrix of ${matrix.length} rows that this engine has no place for. ` +
          `Give at most one of each size: ${alternatives(approximatedSizes(request))}.`,
      );
    }
    checkAdjustment(matrix, matrix.length, request.theta);
  }
}
