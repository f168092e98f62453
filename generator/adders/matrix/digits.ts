import { digitCount } from '../../math/integers.js';
import { largest, type Matrix } from '../../math/matrix.js';

export function rowDigits(row: readonly number[]): number {
  let total = 0;
  for (const entry of row) total += digitCount(entry);
  return total;
}

export function matrixDigits(matrix: Matrix): number {
  return matrix.reduce((total, row) => total + rowDigits(row), 0);
}

/** No network is shallower: d levels of adders sum at most 2^d digits. */
export function leastDepth(matrix: Matrix): number {
  return Math.ceil(Math.log2(largest(matrix.map(rowDigits), 1)));
}

/** The exponent of the largest power of two that divides every entry; 0 for a row of zeros. */
export function commonTwos(row: readonly number[]): number {
  let bits = 0;
  for (const entry of row) bits |= entry;
  if (bits !== 0) return 31 - Math.clz32(bits & -bits);
  return row.some((entry) => entry !== 0) ? 32 + commonTwos(row.map((entry) => entry / 2 ** 32)) : 0;
}

/** Bits of a magnitude. */
export function bitsOf(size: number): number {
  return size < 2 ** 32 ? 32 - Math.clz32(size) : 64 - Math.clz32(size / 2 ** 32);
}
