import { range } from '../../../math/matrix.js';
import { modalPlan } from '../../../plan/modes.js';
import type { IntegerPlan } from '../../../plan/plan.js';

// A weight that changes every clock is written in base 4. Each place has the digits 0, 1, −1 and either 2
// or −2, so one bit of a partial product depends on two bits of the sample and two of the digit: one LUT4.

/** The fourth digit of each place, lowest place first. */
export type DigitSystem = (2 | -2)[];

/** The digits of a weight, lowest first, or undefined if it is out of the system's range. */
export function digitsOf(weight: number, system: DigitSystem): number[] | undefined {
  let rest = weight;
  const digits = system.map((two) => {
    const digit = [0, 1, two, -1][rest & 3];
    rest = (rest - digit) / 4;
    return digit;
  });
  return rest === 0 ? digits : undefined;
}

/** A system with the fewest places that holds all the weights. */
export function digitSystem(weights: number[]): DigitSystem {
  const extremes = [Math.min(...weights), Math.max(...weights)];
  for (let places = 0; ; places++) {
    const found = range(2 ** places)
      .map((signs): DigitSystem => range(places).map((place) => ((signs >> place) & 1 ? -2 : 2)))
      .find((system) => extremes.every((weight) => digitsOf(weight, system)));
    if (found) return found;
  }
}

/** Σ 4^places[i] · input[i], plus one more input. Terms of one place are added first, while they are narrow. */
export function partialProductPlan(places: number[]): IntegerPlan {
  return modalPlan(places.length + 1, [], (builder, inputs) => {
    const distinct = [...new Set(places)];
    const sums = distinct.map((place) => {
      const terms = inputs.filter((_, term) => places[term] === place);
      return builder.combine(
        `place${place}`,
        terms.map(() => 1),
        terms,
      );
    });
    const weights = [...distinct.map((place) => 4 ** place), 1];
    return [builder.combine('total', weights, [...sums, inputs[places.length]])];
  });
}
