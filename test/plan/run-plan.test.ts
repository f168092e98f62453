import { expect, test } from 'vitest';
import { matrixPlan } from '../../generator/plan/builder.js';
import { integerPlan } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';

test('a matrix is exact on both sides of what a double holds', () => {
  const run = planRunner(
    integerPlan(
      matrixPlan('product', [
        [1001, -999],
        [0, 0],
      ]),
    ),
  );
  for (const bits of [1n, 40n, 41n, 42n, 43n, 44n, 53n, 54n, 2000n]) {
    const [a, b] = [(1n << bits) - 1n, 2n - (1n << bits)];
    expect(run([a, b])).toEqual([1001n * a - 999n * b, 0n]);
  }
});
