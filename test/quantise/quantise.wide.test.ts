import { expect, it } from 'vitest';
import { savedPlan } from '../../generator/families/plan-schema.js';
import { range, tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan } from '../../generator/plan/builder.js';
import { errorBound, provenWidth } from '../../generator/plan/error-bound.js';
import { mapOf } from '../../generator/plan/flow.js';
import { type Plan, ZERO } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { beatsSpanned } from '../../generator/plan/span.js';
import { quantise } from '../../generator/quantise/quantise.js';
import { lastBeatError } from './plans.js';

/** Two lanes through matrices of every kind of entry, a select and a delay, with fan-out and dead signals. */
function randomReal(random: Random): Plan {
  const entry = () =>
    random.pick([
      0,
      1,
      -1,
      3,
      0.375,
      Math.SQRT1_2,
      random.next() - 0.5,
      20 * random.next(),
      random.next() / 300,
    ]);
  return buildPlan(
    2,
    (builder, inputs) => {
      const signals = [ZERO, ...inputs];
      const some = (count: number) => range(count).map(() => random.pick(signals.slice(-5)));
      const [delayAt, selectAt] = [random.integer(0, 7), random.integer(0, 7)];
      for (const step of range(5)) {
        if (step === delayAt) signals.push(...builder.delay('held', some(1)));
        if (step === selectAt) signals.push(...builder.select('chosen', [some(2), some(2)]));
        const columns = random.integer(1, 3);
        signals.push(...builder.matrix('mix', tabulate(random.integer(1, 3), columns, entry), some(columns)));
      }
      return some(3);
    },
    ['one', 'other'],
  );
}

it.each(range(300))('holds the bound and the width for every input of random plan %i', (seed) => {
  const random = new Random(seed);
  const real = randomReal(random);
  const beats = beatsSpanned(real);
  const inputWidth = beats > 1 ? 2 : random.integer(2, 5);
  const options = {
    inputWidth,
    shift: random.pick([0, 0, 2, 9]),
    maxError: random.pick([0.51, 1, 1.2, 3, 50]),
  };
  const plan = savedPlan.shape.plan.parse(quantise(real, options));
  const inputs = range(2 ** (2 * beats * inputWidth)).map((code) =>
    range(beats).map((beat) =>
      [0, 1].map((lane) => BigInt.asIntN(inputWidth, BigInt(code >> ((2 * beat + lane) * inputWidth)))),
    ),
  );
  for (const mode of [0, 1]) {
    const ideal = mapOf(real, mode);
    const bound = errorBound(plan, ideal, { ...options, mode });
    expect(bound).toBeLessThanOrEqual(options.maxError);
    const worst = Math.max(...inputs.map((input) => lastBeatError(plan, ideal, input, options.shift, mode)));
    expect(worst).toBeLessThanOrEqual(bound + 1e-9);
  }
  const [run, width] = [planRunner(plan), provenWidth(plan, inputWidth)];
  expect(
    inputs.flat().every((lanes) => run(lanes).every((value) => BigInt.asIntN(width, value) === value)),
  ).toBe(true);
});
