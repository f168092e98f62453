import type { DotProduct } from '../../../adders/weights/steps.js';
import { largest, range } from '../../../math/matrix.js';
import type { Rescaling } from '../../../plan/engine/factors.js';
import { beatsFor, type Pass } from '../pass.js';

/** The band stage as a filter that slides along each vector, with new weights on every beat. */
export interface BandProgram {
  /** Lane i reads the samples from i − behind to i + ahead. */
  behind: number;
  ahead: number;
  steps: DotProduct[][];
  /** Each kernel's first step. The exact kernels share steps that pass samples on. */
  starts: number[];
}

export function bandProgram({ kernels, lanes, maxSize }: Pass, bypass: Rescaling): BandProgram {
  const offsets = kernels.flatMap(({ band = [] }) =>
    band.flatMap((entries, row) => entries.flatMap((entry, column) => (entry === 0 ? [] : [column - row]))),
  );
  const [behind, ahead] = [largest(offsets.map((offset) => -offset)), largest(offsets)];
  const taps = range(behind + 1 + ahead);
  const stepsOf = (size: number, entry: (row: number, column: number) => number): DotProduct[][] =>
    range(beatsFor(size, lanes)).map((beat) =>
      range(lanes).map((lane) => {
        const row = beat * lanes + lane;
        return {
          taps: taps.map((tap) => ({ sample: lane + tap })),
          weights: taps.map((tap) => entry(row, row + tap - behind)),
        };
      }),
    );
  const steps = stepsOf(maxSize, (row, column) => (row === column ? 2 ** bypass.shift : 0));
  const starts = kernels.map(({ size, band }) => {
    if (!band) return 0;
    const start = steps.length;
    steps.push(...stepsOf(size, (row, column) => band[row]?.[column] ?? 0));
    return start;
  });
  return { behind, ahead, steps, starts };
}
