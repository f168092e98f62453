import { Matrix as DenseMatrix, LuDecomposition } from 'ml-matrix';
import { digitCount } from '../../../math/integers.js';
import {
  dot,
  identity,
  type Matrix,
  multiply,
  range,
  scale,
  sum,
  tabulate,
  transpose,
} from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { BAND_SHIFT, coreMatrix } from '../../../plan/engine/factors.js';

// The band matrix A of the DST-VII approximation of Hamidouche et al. (2022): its shape and its measures.

/** The sizes and the most taps a row for which cores are built. */
export const BAND_SIZES = [4, 8, 16, 32, 64];
export const MAX_THETA = 16;

export const BAND_UNIT = 2 ** BAND_SHIFT;
export const BAND_MIN = 1 - BAND_UNIT;
export const BAND_MAX = BAND_UNIT;

/** Between neighbouring samples of an intra residual. */
const CORRELATION = 0.95;

/** Whether A may be non-zero here: row − ⌈θ/2⌉ < column ≤ row + ⌊θ/2⌋. The matrix's edges clip the band. */
export function inBand(theta: number, row: number, column: number): boolean {
  return column > row - Math.ceil(theta / 2) && column <= row + Math.floor(theta / 2);
}

/** The least θ whose band holds every non-zero entry. */
export function leastTheta(adjustment: Matrix): number {
  let theta = 1;
  adjustment.forEach((entries, row) =>
    entries.forEach((entry, column) => {
      while (entry !== 0 && !inBand(theta, row, column)) theta++;
    }),
  );
  return theta;
}

/** Why a table is no band matrix of this size and θ, or undefined if it is one. Rows count from 1. */
export function adjustmentFault(adjustment: Matrix, size: number, theta: number): string | undefined {
  if (adjustment.length !== size || adjustment.some((entries) => entries.length !== size)) {
    return `it is ${adjustment.length} × ${adjustment[0]?.length ?? 0}, not ${size} × ${size}`;
  }
  for (const [row, entries] of adjustment.entries()) {
    for (const [column, entry] of entries.entries()) {
      const place = `row ${row + 1}, column ${column + 1} is ${entry}`;
      if (!Number.isInteger(entry) || entry < BAND_MIN || entry > BAND_MAX) {
        return `${place}; entries are integers from ${BAND_MIN} to ${BAND_MAX}, where ${BAND_UNIT} stands for 1`;
      }
      if (entry !== 0 && !inBand(theta, row, column)) {
        return `${place}, outside the band of --theta ${theta}; it needs --theta ${leastTheta(adjustment)}`;
      }
    }
  }
  return undefined;
}

/** Ŝ. With the orthonormal DCT-II (the default) it has scale 1; with VVC's, scale 64·√N. */
export function approximateDst7(
  adjustment: Matrix,
  dct2 = sinusoidMatrix('dct2', adjustment.length),
): Matrix {
  return scale(multiply(coreMatrix('dst7', dct2, true), adjustment), 1 / BAND_UNIT);
}

/** How much an error in each basis function counts: the low frequencies hold the energy. */
export function errorWeights(size: number): number[] {
  return range(size).map((k) => 2 + 2 * Math.cos((2 * Math.PI * (k + 1)) / (2 * size + 1)));
}

/** The covariance (QᵀQ)⁻¹ of a first-order Markov signal predicted from a known sample before it. */
export function residualCovariance(size: number): Matrix {
  const inverseQ = tabulate(size, size, (row, column) => (row < column ? 0 : CORRELATION ** (row - column)));
  return multiply(inverseQ, transpose(inverseQ));
}

/** The variance of each coefficient of an intra residual. */
export function coefficientVariances(transform: Matrix): number[] {
  return multiply(transform, residualCovariance(transform.length)).map((row, k) => dot(row, transform[k]));
}

const decibels = (power: number): number => 10 * Math.log10(power);

/** The coding gain on intra residuals in dB, for a transform that need not be orthogonal; −∞ if singular. */
export function intraCodingGain(transform: Matrix): number {
  const size = transform.length;
  const factors = new LuDecomposition(transform);
  if (factors.isSingular()) return -Infinity;
  const synthesis = transpose(factors.solve(DenseMatrix.eye(size)).to2DArray());
  const noise = coefficientVariances(transform).map((variance, k) =>
    decibels(variance * dot(synthesis[k], synthesis[k])),
  );
  return decibels(sum(coefficientVariances(identity(size))) / size) - sum(noise) / size;
}

export interface BandMeasures {
  /** E, in dB: the weighted squared distance from the true DST-VII, per entry. Lower is better. */
  error: number;
  /** O, in dB: the squared distance of A·Aᵀ/128² from I, per entry; −∞ if A is exactly orthogonal. */
  orthogonality: number;
  /** In dB, on intra residuals. Higher is better. */
  codingGain: number;
  /** The non-zero canonical signed digits of A: a proxy for its adders. */
  digits: number;
}

/** The weighted mean square of left − right, in dB. */
function distance(left: Matrix, right: Matrix, weights?: number[]): number {
  const rows = left.map(
    (row, i) => (weights?.[i] ?? 1) * sum(row.map((entry, j) => (entry - right[i][j]) ** 2)),
  );
  return decibels(sum(rows) / left.length ** 2);
}

/** E, in dB, of any matrix of scale 1 that stands in for the DST-VII. */
export function dst7Error(transform: Matrix): number {
  return distance(transform, sinusoidMatrix('dst7', transform.length), errorWeights(transform.length));
}

export function bandMeasures(adjustment: Matrix): BandMeasures {
  const approximation = approximateDst7(adjustment);
  const gram = scale(multiply(adjustment, transpose(adjustment)), 1 / BAND_UNIT ** 2);
  return {
    error: dst7Error(approximation),
    orthogonality: distance(gram, identity(adjustment.length)),
    codingGain: intraCodingGain(approximation),
    digits: sum(adjustment.flat().map(digitCount)),
  };
}
