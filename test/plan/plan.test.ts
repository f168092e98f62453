import { expect, test } from 'vitest';
import { matrixPlan } from '../../generator/plan/builder.js';
import { integerPlan } from '../../generator/plan/plan.js';

test('only a plan of whole numbers is an integer plan', () => {
  expect(integerPlan(matrixPlan('whole', [[3, -1]])).stages).toHaveLength(1);
  expect(() => integerPlan(matrixPlan('real', [[3, 0.5]]))).toThrow('real');
});
