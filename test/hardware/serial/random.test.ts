import { expect, test } from 'vitest';
import { range } from '../../../generator/math/matrix.js';
import { problemsOfRandomCore } from '../../support/plan-rtl.js';

test.each(range(40))(
  'random plan %i, at a random rate, is lint-clean and matches the model',
  async (seed) => {
    expect(await problemsOfRandomCore(seed, true)).toEqual([]);
  },
);
