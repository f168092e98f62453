import { exponentOf } from '../../../math/dyadic.js';
import { minimumOf } from './descend.js';
import type { Model } from './soft-peak.js';

export interface BeamOptions {
  /** Added to the model's curvature, to keep near the point where it holds. */
  ridge: number;
  /** What one term costs, in the model's units. */
  price: number;
  /** No term is below 2^−finest. */
  finest: number;
  width: number;
}

/** Some coefficients chosen, from the last one down. */
interface Path {
  cost: number;
  values: number[];
}

/**
 * SOPOT values near `current` that minimise a quadratic model plus the price of their terms, the best first.
 * The model's Cholesky factor splits it into one square a coefficient, given the later ones, so each choice
 * makes up for the errors of those before it; only the cheapest `width` partial choices are kept.
 */
export function beamSearch(model: Model, current: readonly number[], options: BeamOptions): number[][] {
  const { ridge, price, finest, width } = options;
  const { move, lower } = minimumOf(model, ridge);
  const best = current.map((value, index) => value + move[index]);
  let paths: Path[] = [{ cost: 0, values: [] }];
  for (let index = current.length - 1; index >= 0; index--) {
    const stiffness = lower[index][index] ** 2 / 2;
    const branches: { cost: number; value: number; from: Path }[] = [];
    for (const from of paths) {
      let wanted = best[index];
      for (let chosen = 0, other = current.length - 1; other > index; chosen++, other--)
        wanted -= (lower[other][index] / lower[index][index]) * (from.values[chosen] - best[other]);
      const seen: number[] = [];
      const offer = (value: number, terms: number): void => {
        if (seen.includes(value)) return;
        seen.push(value);
        branches.push({ cost: from.cost + stiffness * (value - wanted) ** 2 + price * terms, value, from });
      };
      // Each further term is the power of two just under or just over what is left.
      offer(0, 0);
      for (let value = 0, terms = 1; stiffness * (wanted - value) ** 2 > price / 2; terms++) {
        const rest = wanted - value;
        if (Math.abs(rest) <= 2 ** -finest / 2) break;
        const power = Math.sign(rest) * 2 ** Math.max(exponentOf(rest), -finest);
        offer(value + power, terms);
        offer(value + 2 * power, terms);
        value += rest / power > 1.5 ? 2 * power : power;
      }
    }
    const costs = Float64Array.from(branches, ({ cost }) => cost).sort();
    const limit = costs[Math.min(width, costs.length) - 1];
    paths = branches
      .filter(({ cost }) => cost <= limit)
      .map(({ cost, value, from }) => ({ cost, values: [...from.values, value] }));
  }
  return paths.sort((a, b) => a.cost - b.cost).map(({ values }) => values.reverse());
}
