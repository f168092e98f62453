import { outputVariance } from '../../../math/coding-gain.js';
import { range } from '../../../math/matrix.js';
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
import { shareTerms } from '../../../quantise/share-terms.js';
import { finestFor } from '../../../quantise/sopot.js';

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

/** The ladder with SOPOT coefficients of at most `budget` terms in all, each term where it does most good. */
export function allocateTerms(ladder: Ladder, budget: number, criterion: Criterion): Ladder {
  const real = coefficientsOf(ladder);
  const distance = sensitivities(ladder, energy);
  const harm = criterion === 'coding-gain' ? sensitivities(ladder, outputVariance) : distance;
  const finest = finestFor(Math.ceil(budget / Math.max(real.length, 1)));
  const chosen = shareTerms(
    real.map((value, index) => ({ value, finest, weight: distance[index] + harm[index] })),
    budget,
  );
  return withCoefficients(ladder, chosen);
}
