import { outputVariance } from '../../../math/coding-gain.js';
import { minBy, range, sum } from '../../../math/matrix.js';
import {
  applyStep,
  beatsOf,
  coefficientsOf,
  type Form,
  inner,
  isFree,
  type Ladder,
  unitForms,
  withCoefficients,
} from '../../../quantise/lifting/ladder.js';
import { finestFor, nearestSopot, termCount } from '../../../quantise/sopot.js';

/** What a coefficient's error is weighed by: the distance it moves the filters, or its harm to coding gain. */
export type Criterion = 'distance' | 'coding-gain';

const energy = (form: Form): number => inner(form, form);

/**
 * An error δ in a step adds δ times its source to its target. Each channel's variance then grows, relatively, by
 * δ² · (the source's variance) · (the target's gain to that channel)² / (the channel's variance).
 */
function sensitivities(ladder: Ladder, variance: (form: Form) => number): number[] {
  const [size, beats] = [ladder.outputs.length, beatsOf(ladder)];
  const forms = unitForms(size, beats);
  const sources = ladder.steps.map((step) => {
    applyStep(forms, step);
    return isFree(step) ? variance(forms[step.source]) : 0;
  });

  const gains: Form[] = [];
  unitForms(size, beats).forEach((unit, k) => {
    const { lane } = ladder.outputs[k];
    const deviation = Math.sqrt(variance(forms[lane]));
    gains[lane] = unit.map((gain) => gain / deviation);
  });
  const weights: number[] = [];
  for (const index of range(ladder.steps.length).reverse()) {
    const step = ladder.steps[index];
    if (isFree(step)) weights.push(sources[index] * energy(gains[step.target]));
    applyStep(gains, step, true);
  }
  return weights.reverse();
}

/** Beyond this, a term is worth less than the rounding of a double. */
const MOST_TERMS = 12;

/** The ladder with SOPOT coefficients of at most `budget` terms in all, each term where it does most good. */
export function allocateTerms(ladder: Ladder, budget: number, criterion: Criterion): Ladder {
  const real = coefficientsOf(ladder);
  const distance = sensitivities(ladder, energy);
  const harm = criterion === 'coding-gain' ? sensitivities(ladder, outputVariance) : distance;
  const finest = finestFor(Math.ceil(budget / Math.max(real.length, 1)));
  const options = real.map((value, index) =>
    range(MOST_TERMS + 1).map((terms) => {
      const rounded = nearestSopot(value, terms, finest);
      return {
        rounded,
        terms: termCount(rounded),
        loss: (distance[index] + harm[index]) * (rounded - value) ** 2,
      };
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
  const chosen = chosenAt(2 ** dear).map(({ rounded }) => rounded);
  return withCoefficients(ladder, chosen);
}
