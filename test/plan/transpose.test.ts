import { expect, test } from 'vitest';
import { range } from '../../generator/math/matrix.js';
import { withOutputStages } from '../../generator/plan/builder.js';
import { modeCount } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { transposePlan } from '../../generator/plan/transpose.js';
import { LINEAR_KINDS, randomPlan } from '../support/random-plans.js';

/** responses[input][beat][output] */
function impulseResponses(plan, mode) {
  return range(plan.inputs).map((lane) => {
    const run = planRunner(plan);
    return range(5).map((beat) =>
      run(
        range(plan.inputs).map((input) => BigInt(beat === 0 && input === lane)),
        mode,
      ),
    );
  });
}

test('a transposed plan swaps inputs and outputs in every mode and at every lag', () => {
  for (const seed of range(100)) {
    const plan = randomPlan(seed, LINEAR_KINDS);
    for (const mode of range(modeCount(plan))) {
      const forward = impulseResponses(plan, mode);
      const swapped = range(plan.outputs.length).map((output) =>
        range(5).map((beat) => forward.map((response) => response[beat][output])),
      );
      expect(impulseResponses(transposePlan(plan), mode), `seed ${seed}`).toEqual(swapped);
    }
  }
});

test('a rounding has no transpose', () => {
  expect(() => transposePlan(withOutputStages(randomPlan(1, LINEAR_KINDS), 1))).toThrow(/no transpose/);
});
