import { largest, type Matrix, range, tabulate } from '../../../math/matrix.js';
import type { Rescaling } from '../../../plan/engine/factors.js';
import { beatsFor, type Pass } from '../pass.js';

/** The band stage as a filter that slides along each vector, with new weights on every beat. */
export interface BandProgram {
  /** Lane i reads the samples from i − behind to i + ahead. */
  behind: number;
  ahead: number;
  /** For each step, a row per lane and a column per tap. */
  weights: Matrix[];
  /** Each kernel's first step. The exact kernels share steps that pass samples on. */
  starts: number[];
}

export function bandProgram({ kernels, lanes, maxSize }: Pass, bypass: Rescaling): BandProgram {
  const offsets = kernels.flatMap(({ band = [] }) =>
    band.flatMap((entries, row) => entries.flatMap((entry, column) => (entry === 0 ? [] : [column - row]))),
  );
  const [behind, ahead] = [largest(offsets.map((offset) => -offset)), largest(offsets)];
  const stepsOf = (size: number, entry: (row: number, column: number) => number): Matrix[] =>
    range(beatsFor(size, lanes)).map((beat) =>
      tabulate(lanes, behind + 1 + ahead, (lane, tap) => {
        const row = beat * lanes + lane;
        return entry(row, row + tap - behind);
      }),
    );
  const weights = stepsOf(maxSize, (row, column) => (row === column ? 2 ** bypass.shift : 0));
  const starts = kernels.map(({ size, band }) => {
    if (!band) return 0;
    const start = weights.length;
    weights.push(...stepsOf(size, (row, column) => band[row]?.[column] ?? 0));
    return start;
  });
  return { behind, ahead, weights, starts };
}
