import { range } from '../../math/matrix.js';
import { modalPlan } from '../../plan/modes.js';
import type { IntegerPlan } from '../../plan/plan.js';

/** What one multiplier takes: an input, plus or minus its mirror if it has one. */
export interface Tap {
  sample: number;
  mirror?: { sample: number; sign: 1 | -1 };
}

/** Σ weights[t] · taps[t] */
export interface DotProduct {
  taps: Tap[];
  weights: number[];
}

/** A matrix that changes on every clock: for each step, a dot product a lane, all of one length. */
export interface SteppedMatrix {
  inputs: number;
  steps: DotProduct[][];
}

/** What the steps mean, as a plan with a mode for each. */
export function steppedPlan({ inputs, steps }: SteppedMatrix): IntegerPlan {
  const rowOf = ({ taps, weights }: DotProduct): number[] => {
    const row = range(inputs).map(() => 0);
    taps.forEach(({ sample, mirror }, tap) => {
      row[sample] += weights[tap];
      if (mirror) row[mirror.sample] += mirror.sign * weights[tap];
    });
    return row;
  };
  const names = steps.map((_, step) => `step ${step}`);
  return modalPlan(inputs, names, (builder, samples) =>
    builder.select(
      'step',
      steps.map((lanes) => builder.matrix('weights', lanes.map(rowOf), samples)),
    ),
  );
}
