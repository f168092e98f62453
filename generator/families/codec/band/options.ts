import { z } from 'zod';
import { Refusal } from '../../../errors.js';
import type { Matrix } from '../../../math/matrix.js';
import { STANDARDS } from '../kernels.js';
import { adjustmentFault, BAND_SHIFT, MAX_THETA } from './matrix.js';

export const standard = z
  .enum(STANDARDS)
  .optional()
  .describe("The codec's integer matrix, bit for bit: vvc or hevc");
export const theta = z
  .int()
  .min(1)
  .max(MAX_THETA)
  .optional()
  .describe('Approximate DST-VII and DCT-VIII by the DCT-II and a band matrix with this many taps a row');
/** A saved spec that names no guard bits means this many, so it can never change. */
export const DEFAULT_GUARD_BITS = 0;
export const guardBits = z
  .int()
  .min(0)
  .max(BAND_SHIFT)
  .optional()
  .describe('With --theta: fraction bits kept between the band and the DCT-II (default: 0)');

export const BAND_WARNING =
  'a stream coded with the band approximation is not a conforming VVC stream. Encoder and decoder must use the same band matrix.';

export function checkAdjustment(adjustment: Matrix, size: number, taps: number): void {
  const fault = adjustmentFault(adjustment, size, taps);
  if (fault !== undefined)
    throw new Refusal(`The adjustment does not fit --size ${size} --theta ${taps}: ${fault}`);
}
