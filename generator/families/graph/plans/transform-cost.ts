import { range, sum } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import type { Plan, Signal } from '../../../plan/plan.js';
import { leastSquaresFit } from '../search/sparse-fit.js';
import { frequencies, sparseOperator, termResponses } from './filter.js';

// Lu (2020), section 5.4.2: the cost of a transform is Σ qₖ·(coefficient k)², computed without the transform.
// The qₖ are the eigenvalues of the ADST's Laplacian, so its cost is exactly Σ (x[n] − x[n+1])² + 2·x[0]².

/** Integer weights, in units of 2^−bits. */
export interface CostWeights {
  /** The DCT's cost is energy · Σ x² + Σ weight · xᵀ(2·I − Z(lag))x. */
  energy: number;
  differences: { lag: number; weight: number }[];
  /** The identity's cost is Σ identity[n] · x[n]². */
  identity: number[];
}

export function costWeights(size: number, terms: number, bits: number): CostWeights {
  const target = frequencies('dst4', size).map((omega) => 2 - 2 * Math.cos(omega));
  const fit = leastSquaresFit({
    atoms: termResponses('dct2', size),
    target,
    weights: target.map(() => 1),
    terms,
  });
  const fixed = (value: number): number => Math.round(value * 2 ** bits) + 0;
  return {
    energy: fixed(sum(fit.map(({ atom, gain }) => (atom === 0 ? gain : 2 * gain)))),
    differences: fit
      .map(({ atom, gain }) => ({ lag: atom, weight: fixed(-gain) }))
      .filter(({ lag, weight }) => lag > 0 && weight !== 0),
    identity: target.map(fixed),
  };
}

/** The weight that the DCT's cost gives each DCT-II coefficient, in the same units. */
export function dctCostResponse({ energy, differences, identity }: CostWeights): number[] {
  return frequencies('dct2', identity.length).map(
    (omega) => energy + sum(differences.map(({ lag, weight }) => weight * (2 - 2 * Math.cos(lag * omega)))),
  );
}

/** The costs of DCT, ADST, flipped ADST and identity, times 2^bits. Every multiplier is a squarer. */
export function transformCostPlan({ energy, differences, identity }: CostWeights, bits: number): Plan {
  const size = identity.length;
  return buildPlan(size, (builder, inputs) => {
    const squares = inputs.map((input) => builder.product('square', input, input));
    const gaps = new Map<string, Signal>();
    const squaredGap = (a: number, b: number): Signal => {
      const known = gaps.get(`${a} ${b}`);
      if (known !== undefined) return known;
      const gap = builder.combine('gap', [1, -1], [inputs[a], inputs[b]]);
      const square = builder.product('gap_square', gap, gap);
      gaps.set(`${a} ${b}`, square);
      return square;
    };
    const variation = (lag: number): Signal => {
      const operator = sparseOperator('dct2', size, lag);
      const edges = range(size).flatMap((b) => range(b).flatMap((a) => (operator[a][b] ? [[a, b]] : [])));
      return builder.combine(
        'variation',
        edges.map(([a, b]) => operator[a][b]),
        edges.map(([a, b]) => squaredGap(a, b)),
      );
    };

    const steps = variation(1);
    const total = builder.combine('energy', new Array<number>(size).fill(1), squares);
    const dct = builder.combine(
      'dct',
      [energy, ...differences.map(({ weight }) => weight)],
      [total, ...differences.map(({ lag }) => (lag === 1 ? steps : variation(lag)))],
    );
    const adst = [0, size - 1].map((end) =>
      builder.combine('adst', [2 ** bits, 2 ** (bits + 1)], [steps, squares[end]]),
    );
    return [dct, ...adst, builder.combine('identity', identity, squares)];
  });
}
