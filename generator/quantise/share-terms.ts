import { minBy, range, sum } from '../math/matrix.js';
import { nearestSopot, termCount } from './sopot.js';

/** Beyond this, a term is worth less than the rounding of a double. */
export const MOST_TERMS = 12;

export interface Weighed {
  value: number;
  /** No term is below 2^−finest. */
  finest: number;
  /** What its squared error costs. */
  weight: number;
}

/** The terms of `count` coefficients at an average. In floating point 2.3 · 50 falls short of 115. */
export function termBudget(average: number, count: number): number {
  return Math.floor(average * count + 1e-9);
}

/** SOPOT values of at most `budget` terms in all, each term where it does most good. Each may have `least`. */
export function shareTerms(coefficients: Weighed[], budget: number, least = 0): number[] {
  const options = coefficients.map(({ value, finest, weight }) =>
    range(MOST_TERMS + 1)
      .slice(least)
      .map((terms) => {
        const rounded = nearestSopot(value, terms, finest);
        return { rounded, terms: Math.max(termCount(rounded), least), loss: weight * (rounded - value) ** 2 };
      }),
  );
  // At the right price for a term, each coefficient's own best choice makes the best total within the budget.
  const chosenAt = (price: number): (typeof options)[number] =>
    options.map((choices) => minBy(choices, ({ loss, terms }) => loss + price * terms));
  let [cheap, dear] = [-120, 40];
  while (dear - cheap > 1e-6) {
    const middle = (cheap + dear) / 2;
    if (sum(chosenAt(2 ** middle).map(({ terms }) => terms)) <= budget) dear = middle;
    else cheap = middle;
  }
  return chosenAt(2 ** dear).map(({ rounded }) => rounded);
}
