import { z } from 'zod';
import { Refusal } from '../../../errors.js';
import type { Matrix } from '../../../math/matrix.js';
import { flagOf } from '../../../messages.js';
import { BAND_SHIFT } from '../../../plan/engine/factors.js';
import { type Standard, STANDARDS } from '../kernels.js';
import { adjustmentFault, MAX_THETA } from './matrix.js';
import { effectiveTheta } from './search.js';

export const standard = z
  .enum(STANDARDS, "Leave it out for an orthonormal transform, such as JPEG's and MPEG's dct2 --size 8x8.")
  .optional()
  .describe("The codec's integer matrix, bit for bit: vvc or hevc");
export const theta = z
  .int()
  .min(1)
  .max(MAX_THETA)
  .optional()
  .describe('Approximate DST-VII and DCT-VIII by the DCT-II and a band matrix with this many taps a row');
/** A version 1 spec that names no guard bits means this many. */
export const DEFAULT_GUARD_BITS = 0;
export const guardBits = z
  .int()
  .min(0)
  .max(BAND_SHIFT)
  .optional()
  .describe('With --theta: fraction bits kept between the band and the DCT-II (default: 0)');

/** The options that only the band approximation has. */
export const BAND_OPTIONS = ['theta', 'adjustment', 'guardBits'] as const;

/** Says so if a narrower band already holds every entry. */
export function wideBandNotes(size: number, taps: number): string[] {
  const full = effectiveTheta(size, taps);
  return taps > full
    ? [
        `--theta ${taps} gives the same matrix as --theta ${full}, which already covers every entry at size ${size}.`,
      ]
    : [];
}

export const BAND_WARNING =
  'a stream coded with the band approximation is not a conforming VVC stream. Encoder and decoder must use the same band matrix.';

export function checkAdjustment(adjustment: Matrix, size: number, taps: number): void {
  const fault = adjustmentFault(adjustment, size, taps);
  if (fault !== undefined)
    throw new Refusal(`The adjustment does not fit --size ${size} --theta ${taps}: ${fault}`);
}

/** Refuses what mixes the exact kernels with their approximation. */
export function checkForm(request: {
  standard?: Standard;
  theta?: number;
  guardBits?: number;
  adjustment?: unknown;
}): void {
  if (request.theta !== undefined && request.standard !== undefined) {
    throw new Refusal(
      '--standard is the exact kernel and --theta an approximation of it. Give one of the two.',
    );
  }
  const idle = BAND_OPTIONS.find((key) => request[key] !== undefined);
  if (request.theta === undefined && idle) {
    throw new Refusal(
      `${flagOf(idle)} belongs to the band approximation. Add --theta${request.standard ? ' in place of --standard' : ''}, or leave it out.`,
    );
  }
}

export function formDefaults({ theta }: { theta?: number }): { standard?: Standard; guardBits?: number } {
  return theta === undefined ? { standard: 'vvc' } : { guardBits: DEFAULT_GUARD_BITS };
}
