import { expect, test } from 'vitest';
import { range } from '../../../generator/math/matrix.js';
import { problemsOfRandomCore } from '../../support/plan-rtl.js';

test.each(range(16))('random plan %i, as a program, equals the golden model', async (seed) => {
  expect(await problemsOfRandomCore(seed, 'sequenced')).toEqual([]);
});
