import { expect, test } from 'vitest';
import { range } from '../../generator/math/matrix.js';
import { problemsOfRandomCore } from '../support/plan-rtl.js';

test.each(range(400).map((index) => 1000 + index))(
  'random plan %i is lint-clean and matches the model',
  async (seed) => {
    expect(await problemsOfRandomCore(seed)).toEqual([]);
  },
);
