import { expect, test } from 'vitest';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan } from '../../generator/plan/builder.js';
import { modeCount } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { signalRanges } from '../../generator/plan/signal-ranges.js';
import { randomPlan } from '../support/random-plans.js';

test('every signal of a random plan stays in its range', () => {
  for (const seed of range(200)) {
    const [plan, random] = [randomPlan(seed), new Random(seed)];
    const ranges = signalRanges(plan, 4);
    const run = planRunner({ ...plan, outputs: range(ranges.length) });
    const strays = range(100).flatMap(() => {
      const lanes = range(plan.inputs).map(() => random.pick([-8n, 7n, random.signed(4)]));
      const values = run(lanes, random.integer(0, modeCount(plan) - 1));
      return values.filter((value, signal) => value < ranges[signal].low || value > ranges[signal].high);
    });
    expect(strays, `seed ${seed}`).toEqual([]);
  }
});

test('what cancels takes no range', () => {
  const plan = buildPlan(2, (builder, [a, b]) =>
    builder.butterfly('back', ...builder.butterfly('there', a, b)),
  );
  expect(signalRanges(plan, 8).slice(2)).toEqual([
    { low: -256n, high: 254n },
    { low: -255n, high: 255n },
    { low: -256n, high: 254n },
    { low: -256n, high: 254n },
  ]);
});
