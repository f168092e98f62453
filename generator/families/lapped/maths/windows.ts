import { besselI0 } from '../../../math/bessel.js';
import { range, sum } from '../../../math/matrix.js';

/** The first half, then its mirror image. */
export function mirror(half: readonly number[]): number[] {
  return [...half, ...[...half].reverse()];
}

/** w[n] = sin(π · (n + ½) / 2N), for 2N samples. */
export function sineWindow(size: number): number[] {
  return mirror(range(size).map((n) => Math.sin((Math.PI * (n + 0.5)) / (2 * size))));
}

/** The Kaiser-Bessel-derived window of 2N samples. AAC has α = 4 and 6, and AC-3 has 5. */
export function kbdWindow(size: number, alpha: number): number[] {
  const kaiser = range(size + 1).map((n) =>
    besselI0(Math.PI * alpha * Math.sqrt(1 - ((2 * n) / size - 1) ** 2)),
  );
  const total = sum(kaiser);
  let running = 0;
  return mirror(range(size).map((n) => Math.sqrt((running += kaiser[n]) / total)));
}
