import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readNumberTable } from '../../../generator/formats/table.js';
import { simulate } from '../../../generator/library/simulate.js';
import { cosimulate, withBundle } from '../../support/cosimulate.js';

const vectors = (name) => join(process.env.DCTGEN_VECTORS ?? '', name);

test.each([{ theta: 5 }, { standard: 'vvc' }])(
  'the inverse 32-point DST-VII %o runs real coefficients in both simulators',
  async (form) => {
    await withBundle(
      { transform: 'dst7', size: 32, inverse: true, shift: 7, outputWidth: 16, ...form },
      async (dir) => {
        for (const simulator of ['verilator', 'icarus'] as const) {
          const report = await simulate(dir, { simulator, input: vectors('dst7-32-columns.csv') });
          expect(report.mismatches).toEqual([]);
          expect(report.passed).toBe(true);
          expect(report.outputs).toHaveLength(777);
        }
      },
    );
  },
);

test.each([16, 32])('the published %i-point band matrix makes a core', async (size) => {
  const adjustment = vectors(`published-band-${size}.csv`);
  const request = { transform: 'dst7', size, theta: 5, adjustment };
  await withBundle(request, (_, manifest) =>
    expect(manifest.adjustment).toEqual(readNumberTable(adjustment)),
  );
  expect((await cosimulate(request)).length).toBeGreaterThan(100);
});
