import { describe, expect, it } from 'vitest';
import { ENGINE_LANES } from '../../../generator/families/codec/engine-options.js';
import { beatsFor, passesOf } from '../../../generator/hardware/engine/pass.js';
import { parallelCore } from '../../../generator/hardware/engine/plans/parallel.js';
import { apply, range } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { engineFor } from '../../support/engines.js';

const FORMS = [{ maxSize: 64 }, { maxSize: 16 }, { standard: 'hevc' }, { theta: 5 }].flatMap((form) =>
  [false, true].map((inverse) => ({ ...form, inverse })),
);
const passesFor = (form) => ENGINE_LANES.map((lanes) => passesOf(engineFor({ ...form, lanes }))[0]);
const noise = (random, length) => range(length).map(() => random.integer(-32768, 32767));

describe.each(FORMS)('the parallel core of %j', (form) => {
  it('equals each matrix within its beats, whatever came before', () => {
    const random = new Random(1);
    for (const pass of passesFor(form)) {
      const { plan, steps, gainBits } = parallelCore(pass);
      const run = planRunner(plan);
      const firstModes = steps.map((_, index) => steps.slice(0, index).reduce((a, b) => a + b, 0));
      for (const index of random.shuffled([...steps.keys(), ...steps.keys()])) {
        const kernel = pass.kernels[index];
        const vector = noise(random, 64);
        const results = range(steps[index]).map((step) =>
          run(vector.slice(0, plan.inputs).map(BigInt), firstModes[index] + step),
        );
        const actual = range(kernel.size).map(
          (lane) => Number(results[steps[index] - 1][lane] ?? 0n) / 2 ** gainBits(kernel),
        );
        expect(actual).toEqual(apply(kernel.core, vector));
        expect(steps[index]).toBeLessThanOrEqual(beatsFor(kernel.size, pass.lanes));
      }
    }
  });
});
