import { type Matrix, tabulate } from '../../math/matrix.js';
import { coreMatrix, type KernelType } from '../../plan/engine/factors.js';

export const STANDARDS = ['vvc', 'hevc'] as const;
export type Standard = (typeof STANDARDS)[number];

export const KERNEL_SIZES: Record<Standard, Record<KernelType, number[]>> = {
  vvc: { dct2: [2, 4, 8, 16, 32, 64], dst7: [4, 8, 16, 32], dct8: [4, 8, 16, 32] },
  hevc: { dct2: [4, 8, 16, 32], dst7: [4], dct8: [] },
};

// The standards tuned these by hand: rounding the cosines gives other values.
const QUARTER_COSINE = [
  64, 91, 90, 90, 90, 90, 90, 90, 89, 88, 88, 87, 87, 86, 85, 84, 83, 83, 82, 81, 80, 79, 78, 77, 75, 73, 73,
  71, 70, 69, 67, 65, 64, 62, 61, 59, 57, 56, 54, 52, 50, 48, 46, 44, 43, 41, 38, 37, 36, 33, 31, 28, 25, 24,
  22, 20, 18, 15, 13, 11, 9, 7, 4, 2,
];

const QUARTER_SINES: Record<number, number[]> = {
  4: [0, 29, 55, 74, 84],
  8: [0, 17, 32, 46, 60, 71, 78, 85, 86],
  16: [0, 8, 17, 25, 33, 40, 48, 55, 62, 68, 73, 77, 81, 85, 87, 88, 88],
  32: [
    0, 4, 9, 13, 17, 21, 26, 30, 34, 38, 42, 46, 50, 53, 56, 60, 63, 66, 68, 72, 74, 77, 78, 80, 82, 84, 85,
    86, 87, 88, 89, 90, 90,
  ],
};

function dct2Entry(size: number, k: number, n: number): number {
  const turn = (k * (64 / size) * (2 * n + 1)) % 256;
  const phase = Math.min(turn, 256 - turn);
  return phase < 64 ? QUARTER_COSINE[phase] : -QUARTER_COSINE[128 - phase];
}

function dst7Entry(size: number, k: number, n: number): number {
  const halfPeriod = 2 * size + 1;
  const turn = ((2 * k + 1) * (n + 1)) % (2 * halfPeriod);
  const phase = turn % halfPeriod;
  return (turn < halfPeriod ? 1 : -1) * QUARTER_SINES[size][Math.min(phase, halfPeriod - phase)];
}

/** The forward integer matrix of VVC, scale 64·√N. HEVC's are the same. The inverse is the transpose. */
export function codecMatrix(type: KernelType, size: number): Matrix {
  const matrix = tabulate(size, size, (k, n) => (type === 'dct2' ? dct2Entry : dst7Entry)(size, k, n));
  return coreMatrix(type, matrix, false);
}

/** How many low-frequency coefficients survive zero-out. VVC has no 64-point DST-VII; ours keeps half too. */
export function keptCoefficients(type: KernelType, size: number): number {
  return size >= (type === 'dct2' ? 64 : 32) ? size / 2 : size;
}
