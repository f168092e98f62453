import { BAND_SHIFT, type Rescaling } from '../../plan/engine/factors.js';
import type { BlockSide, ScanOrder } from '../../plan/engine/transform.js';

/** The right shift of each 2-D pass in VVC and HEVC. A forward pass adds log2 of its length. */
export function passShifts(inverse: boolean, bitDepth: number): Record<ScanOrder | 'alone', number> {
  return inverse
    ? { columns: 7, rows: 20 - bitDepth, alone: 21 - bitDepth }
    : { rows: bitDepth - 9, columns: 6, alone: bitDepth - 9 };
}

/** The right shift of one pass along one side. */
export function sideShift(
  { inverse, bitDepth }: { inverse: boolean; bitDepth: number },
  along: ScanOrder,
  { size, alone }: Omit<BlockSide, 'type'>,
): number {
  // A side of 1 has no pass: this undoes its matrix, [64].
  if (size === 1) return 6;
  return passShifts(inverse, bitDepth)[alone ? 'alone' : along] + (inverse ? 0 : Math.log2(size));
}

/**
 * The roundings after the two factors of an approximated kernel, which together divide by 128 · 2^shift.
 * The first keeps `guardBits` fraction bits. Ties go upward only where a shift asks for the codecs' rule.
 */
export function bandRescalings(
  shift: number,
  guardBits: number,
  inverse: boolean,
): Record<'core' | 'band', Rescaling> {
  const early = inverse ? Math.max(0, shift - guardBits) : BAND_SHIFT - guardBits;
  const first: Rescaling = { shift: early, rounding: 'half-even' };
  const last: Rescaling = {
    shift: BAND_SHIFT + shift - early,
    rounding: shift > 0 ? 'half-up' : 'half-even',
  };
  return inverse ? { core: first, band: last } : { band: first, core: last };
}
