import {
  alternatingSign,
  dot,
  type Matrix,
  multiply,
  range,
  tabulate,
  transpose,
} from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';

// A bank is a matrix with a row per channel and a column per sample of its window, oldest first.

/** X[k] = √(2/N) · Σₙ w[n] · x[n] · cos(π/N · (n + ½ + N/2) · (k + ½)), for a window of 2N samples. */
export function mdctBank(window: readonly number[]): Matrix {
  const size = window.length / 2;
  const cosines = range(8 * size).map((phase) => Math.cos((Math.PI * phase) / (4 * size)));
  const scale = Math.sqrt(2 / size);
  return tabulate(
    size,
    2 * size,
    (k, n) => scale * window[n] * cosines[((2 * n + 1 + size) * (2 * k + 1)) % (8 * size)],
  );
}

/** X[k] = √(2/N) · Σₙ h[n] · x[n] · cos(π/N · (n − (L − 1)/2) · (k + ½) − (−1)^k · π/4), for L taps. */
export function cosineBank(prototype: readonly number[], size: number): Matrix {
  return tabulate(size, prototype.length, (k, n) => {
    const phase = ((2 * n + 1 - prototype.length) * (2 * k + 1) - alternatingSign(k) * size) % (8 * size);
    return Math.sqrt(2 / size) * prototype[n] * Math.cos((Math.PI * phase) / (4 * size));
  });
}

/**
 * Malvar's fast LOT. With D the even rows of the DCT-II less its odd rows, and J a reversal, the even channels
 * are ½·[D, D·J] and the odd ones DST-IV · DCT-IIᵀ · ½·[D, −D·J].
 */
export function lotBank(size: number): Matrix {
  const half = size / 2;
  const dct = sinusoidMatrix('dct2', size);
  const mirrored = (sign: number): Matrix =>
    tabulate(half, 2 * size, (k, n) => {
      const column = Math.min(n, 2 * size - 1 - n);
      return ((n < size ? 1 : sign) * (dct[2 * k][column] - dct[2 * k + 1][column])) / 2;
    });
  const even = mirrored(1);
  const odd = multiply(sinusoidMatrix('dst4', half), transpose(sinusoidMatrix('dct2', half)), mirrored(-1));
  return range(size).map((k) => (k % 2 === 0 ? even : odd)[k >> 1]);
}

/** The prototype whose `cosineBank` is nearest to the filters. */
export function prototypeOf(filters: Matrix): number[] {
  // Each column of the cosines has unit norm.
  const ones = filters[0].map(() => 1);
  const cosines = transpose(cosineBank(ones, filters.length));
  return transpose(filters).map((column, n) => dot(column, cosines[n]));
}
