import { expect, test } from 'vitest';
import { goldenModel } from '../../generator/library/golden-model.js';
import { digestOf, gridCases, gridInput } from './grid.js';

const cases = gridCases();

test.each(['dct2', 'dst7', 'dct8', 'mts', 'mts2d', 'txcost'])(
  'every saved %s spec of the grid computes its saved outputs',
  (transform) => {
    const own = cases.filter(({ spec }) => spec.transform === transform);
    const changed = own.filter(({ spec, digest }) => digestOf(goldenModel(spec)(gridInput(spec))) !== digest);
    expect(own.length).toBeGreaterThan(30);
    expect(changed.map(({ top }) => top)).toEqual([]);
  },
);
