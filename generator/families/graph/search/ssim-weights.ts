import type { Plane } from '../../../formats/images/plane.js';
import { type Matrix, range, sum } from '../../../math/matrix.js';

const REACH = 5;
/** SSIM's window: 11 taps of a Gaussian with σ = 1.5. */
const WINDOW = range(2 * REACH + 1).map((tap) => Math.exp(-((tap - REACH) ** 2) / (2 * 1.5 ** 2)));
/** SSIM's c₂ for samples from 0 to 255. */
const C2 = (0.03 * 255) ** 2;
/** A weight of zero would leave the transform without an inverse. */
export const LEAST_WEIGHT = 0.01;

/** Smooths each row of `length` values, and transposes. Near an edge, the window covers the samples that exist. */
function smoothedAndTurned(values: Float64Array, length: number): Float64Array {
  const rows = values.length / length;
  const result = new Float64Array(values.length);
  for (let row = 0; row < rows; row++) {
    for (let x = 0; x < length; x++) {
      let total = 0;
      let mass = 0;
      for (let at = Math.max(0, x - REACH); at <= Math.min(length - 1, x + REACH); at++) {
        total += WINDOW[at - x + REACH] * values[row * length + at];
        mass += WINDOW[at - x + REACH];
      }
      result[x * rows + row] = total / mass;
    }
  }
  return result;
}

/** The mean in SSIM's window around each pixel of a picture. */
export function localMeans(values: Float64Array, width: number): Float64Array {
  return smoothedAndTurned(smoothedAndTurned(values, width), values.length / width);
}

/** Around each pixel, with white at 255. */
export function localVariance({ width, peak, samples }: Plane): Float64Array {
  const levels = new Float64Array(samples).map((sample) => (sample * 255) / peak);
  const means = localMeans(levels, width);
  return localMeans(
    levels.map((level) => level * level),
    width,
  ).map((square, at) => Math.max(0, square - means[at] ** 2));
}

/** γ = step² / (12·(2σ² + c₂)) for each pixel: its quantisation noise against what masks it. */
export function noiseRatios(plane: Plane, step: number): Float64Array {
  return localVariance(plane).map((variance) => step ** 2 / (12 * (2 * variance + C2)));
}

/** The mean of q / (q + γ) (Lu, 2020, equation 6.6). */
export function expectedSsim(weights: number[], ratios: number[]): number {
  return sum(weights.map((weight, at) => weight / (weight + ratios[at]))) / weights.length;
}

/** The blocks of a picture, each row after row. The last row and column are repeated to fill them. */
export function blocksOf(values: ArrayLike<number>, across: number, width: number, height: number): Matrix {
  const down = values.length / across;
  const columns = Math.ceil(across / width);
  return range(columns * Math.ceil(down / height)).map((block) =>
    range(width * height).map((at) => {
      const x = Math.min((block % columns) * width + (at % width), across - 1);
      const y = Math.min(Math.floor(block / columns) * height + Math.floor(at / width), down - 1);
      return values[y * across + x];
    }),
  );
}

/**
 * The weight of each pixel that maximises the expected SSIM at a quantiser step, with a mean weight of 1
 * (Lu, 2020, equation 6.7): q = level·√γ − γ.
 */
export function ssimWeights(plane: Plane, step: number): Float64Array {
  return weightsForRatios(noiseRatios(plane, step));
}

/** The same from each pixel's γ. */
export function weightsForRatios(gammas: Float64Array): Float64Array {
  // Water-filling: pixels that the formula takes below the least weight stay there, and the rest share what is left.
  for (let free = gammas; ;) {
    const budget = free.reduce(
      (total, gamma) => total + gamma,
      gammas.length - LEAST_WEIGHT * (gammas.length - free.length),
    );
    const level = budget / free.reduce((total, gamma) => total + Math.sqrt(gamma), 0);
    const weight = (gamma: number): number => level * Math.sqrt(gamma) - gamma;
    const above = free.filter((gamma) => weight(gamma) > LEAST_WEIGHT);
    if (above.length === free.length) return gammas.map((gamma) => Math.max(LEAST_WEIGHT, weight(gamma)));
    free = above;
  }
}
