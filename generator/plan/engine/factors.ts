import { alternatingSign, type Matrix, transpose } from '../../math/matrix.js';

// Three kernels from two matrices, where Λ alternates signs and Γ reverses order: DCT-VIII = Λ·DST-VII·Γ.
// With a band matrix A, DST-VII ≈ Λ·C2ᵀ·Γ·A, and so DCT-VIII ≈ C2ᵀ·Γ·A·Γ.

/** In the order of `in_type`. */
export const KERNEL_TYPES = ['dct2', 'dst7', 'dct8'] as const;
export type KernelType = (typeof KERNEL_TYPES)[number];

/** An entry of A that stands for 1 is 2^BAND_SHIFT. */
export const BAND_SHIFT = 7;

/** A division by 2^shift. */
export interface Rescaling {
  shift: number;
  rounding: 'half-up' | 'half-even';
}

/** Forward: core · band · x. Inverse: band · core · y, with both held transposed. */
export interface KernelFactors {
  core: Matrix;
  band?: Matrix;
}

/** Whether the core stands between Λ and Γ. */
export const isFlipped = (type: KernelType, banded: boolean): boolean => type === (banded ? 'dst7' : 'dct8');

/** The forward core. `base` is the DST-VII for an exact sine, and otherwise the DCT-II. */
export function coreMatrix(type: KernelType, base: Matrix, banded: boolean): Matrix {
  const matrix = banded ? transpose(base) : base;
  if (!isFlipped(type, banded)) return matrix;
  return matrix.map((row, k) => row.toReversed().map((entry) => alternatingSign(k) * entry));
}

/** A kernel's matrices in the given direction. Coefficients from `kept` up have zero weights. */
export function kernelFactors(
  { type, kept, inverse }: { type: KernelType; kept: number; inverse: boolean },
  base: Matrix,
  adjustment?: Matrix,
): KernelFactors {
  const core = coreMatrix(type, base, !!adjustment).map((row, k) => (k < kept ? row : row.map(() => 0)));
  const band = type === 'dct8' ? adjustment?.map((row) => row.toReversed()).reverse() : adjustment;
  return inverse ? { core: transpose(core), band: band && transpose(band) } : { core, band };
}
