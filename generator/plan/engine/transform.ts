import { BAND_SHIFT } from '../../families/codec/band/matrix.js';
import { codecMatrix, keptCoefficients, type KernelType } from '../../families/codec/kernels.js';
import { alternatingSign, apply, type Matrix, range, tabulate, transpose } from '../../math/matrix.js';
import type { BlockShape } from './shape.js';

/** DST-VII and DCT-VIII of the sizes in `adjustments` come from a DCT-II and that band matrix. */
export interface BandApproximation {
  /** The forward band matrix A of each size, unit 128. */
  adjustments: Record<number, Matrix>;
  guardBits: number;
}

/** Everything that decides a block's outputs. */
export interface BlockArithmetic {
  inverse: boolean;
  bitDepth: number;
  band?: BandApproximation;
}

/** The 1-D transform along one side of a block. */
export interface SideKernel {
  type: KernelType;
  size: number;
}

/** Forward: core · band · x. Inverse: bandᵀ · coreᵀ · y, with both held transposed. */
export interface KernelFactors {
  core: Matrix;
  band?: Matrix;
}

export const SAMPLE_BITS = 16;

/** The matrices of a kernel in the given direction, with zeros for the coefficients that VVC zeroes out. */
export function kernelFactors({ type, size }: SideKernel, arithmetic: BlockArithmetic): KernelFactors {
  const adjustment = type === 'dct2' ? undefined : arithmetic.band?.adjustments[size];
  const exact = codecMatrix(adjustment ? 'dct2' : type, size);
  const last = size - 1;
  // DST-VII ≈ Λ·C2ᵀ·Γ·A, so DCT-VIII = Λ·DST-VII·Γ ≈ C2ᵀ·(Γ·A·Γ).
  const core = tabulate(size, size, (k, n) => {
    if (k >= keptCoefficients(type, size)) return 0;
    if (!adjustment) return exact[k][n];
    return type === 'dst7' ? alternatingSign(k) * exact[last - n][k] : exact[n][k];
  });
  const band =
    adjustment && type === 'dct8'
      ? tabulate(size, size, (row, column) => adjustment[last - row][last - column])
      : adjustment;
  return arithmetic.inverse ? { core: transpose(core), band: band && transpose(band) } : { core, band };
}

/** The right shifts that follow the two factors of an approximated kernel, in a pass that shifts by `shift`. */
export function bandShifts(
  shift: number,
  guardBits: number,
  inverse: boolean,
): { core: number; band: number } {
  return inverse
    ? { core: shift - guardBits, band: BAND_SHIFT + guardBits }
    : { band: BAND_SHIFT - guardBits, core: shift + guardBits };
}

// Every value here is far below 2^53.
const rounded = (values: number[], shift: number): number[] =>
  values.map((value) => Math.floor(value / 2 ** shift + 0.5));
const roundedToEven = (values: number[], shift: number): number[] =>
  rounded(values, shift).map((up, at) => (up - values[at] / 2 ** shift === 0.5 ? up - (up & 1) : up));
const clipped = (values: number[], bits: number): number[] =>
  values.map((value) => Math.max(-(2 ** (bits - 1)), Math.min(2 ** (bits - 1) - 1, value)));

/** Maps a block's samples, row by row, to its outputs, row by row. */
export type BlockTransform = (shape: BlockShape, samples: readonly number[]) => number[];

/** The golden model of a codec's 2-D transform: plain matrix products with the standard's shifts. */
export function blockTransform(arithmetic: BlockArithmetic): BlockTransform {
  const { inverse, bitDepth } = arithmetic;
  const known = new Map<string, KernelFactors>();

  function transformRows(rows: Matrix, type: KernelType, shift: number): Matrix {
    const size = rows[0].length;
    if (size === 1) return rows;
    const factors = known.get(type + size) ?? kernelFactors({ type, size }, arithmetic);
    known.set(type + size, factors);
    const { core, band } = factors;
    const shifts = bandShifts(shift, arithmetic.band?.guardBits ?? 0, inverse);
    const transformed = (row: number[]): number[] => {
      if (!band) return rounded(apply(core, row), shift);
      return inverse
        ? rounded(apply(band, roundedToEven(apply(core, row), shifts.core)), shifts.band)
        : rounded(apply(core, roundedToEven(apply(band, row), shifts.band)), shifts.core);
    };
    return rows.map((row) => clipped(transformed(row), SAMPLE_BITS));
  }
  const transformColumns = (rows: Matrix, type: KernelType, shift: number): Matrix =>
    transpose(transformRows(transpose(rows), type, shift));

  return ({ width, height, horizontal, vertical }, samples) => {
    const rows = range(height).map((row) => samples.slice(row * width, (row + 1) * width));
    if (inverse) {
      const columns = transformColumns(rows, vertical, width === 1 ? 21 - bitDepth : 7);
      return transformRows(columns, horizontal, (height === 1 ? 21 : 20) - bitDepth).flat();
    }
    const residuals = rows.map((row) => clipped(row, bitDepth + 1));
    const first = transformRows(residuals, horizontal, Math.log2(width) + bitDepth - 9);
    return transformColumns(first, vertical, Math.log2(height) + (width === 1 ? bitDepth - 9 : 6)).flat();
  };
}
