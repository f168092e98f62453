import { pseudoInverse } from 'ml-matrix';
import { apply, dot, minBy, range, strided } from '../../../math/matrix.js';

// A symmetric prototype reconstructs if each of its N polyphase components, the taps n, n + N, n + 2N…, has unit
// energy and is orthogonal to itself moved by any even number of places. For a window of 2N taps that is the
// Princen-Bradley condition.

const PROJECTIONS = 20;

/** Σⱼ g[j] · g[j + 2s] for s = 0, 1, … */
function correlations(taps: readonly number[]): number[] {
  return range(taps.length / 2).map((lag) => dot(taps.slice(2 * lag), taps));
}

export interface Violation {
  phase: number;
  /** In taps of the prototype. */
  lag: number;
  /** The correlation, which should be 1 at lag 0, and 0 elsewhere. */
  value: number;
  error: number;
}

/** The condition that the prototype misses by most. */
export function worstViolation(prototype: readonly number[], size: number): Violation {
  const violations = range(size / 2).flatMap((phase) =>
    correlations(strided(prototype, size, phase)).map((value, lag) => ({
      phase,
      lag: 2 * lag * size,
      value,
      error: Math.abs(value - Number(lag === 0)),
    })),
  );
  return minBy(violations, ({ error }) => -error);
}

/** A symmetric prototype that meets the conditions, near one that almost does: Newton's shortest steps. */
export function nearestReconstructing(prototype: readonly number[], size: number): number[] {
  const last = prototype.length - 1;
  const result = prototype.map((tap, n) => (tap + prototype[last - n]) / 2);
  for (let phase = 0; phase < size / 2; phase++) {
    let taps = strided(result, size, phase);
    for (let step = 0; step < PROJECTIONS; step++) {
      const excess = correlations(taps).map((value, lag) => value - Number(lag === 0));
      if (excess.every((value) => Math.abs(value) < 1e-15)) break;
      const slopes = excess.map((_, lag) =>
        taps.map((_, j) => (taps[j + 2 * lag] ?? 0) + (taps[j - 2 * lag] ?? 0)),
      );
      const move = apply(pseudoInverse(slopes, 1e-12).to2DArray(), excess);
      taps = taps.map((tap, j) => tap - move[j]);
    }
    taps.forEach((tap, j) => (result[phase + j * size] = result[last - phase - j * size] = tap));
  }
  return result;
}
