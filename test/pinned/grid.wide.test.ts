import { expect, test } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { goldenModel } from '../../generator/library/golden-model.js';
import { simulate } from '../../generator/library/simulate.js';
import { withBundle } from '../support/cosimulate.js';
import { digestOf, gridCases, gridInput } from './grid.js';

const cases = gridCases();

test('every spec of the grid keeps its ports', async () => {
  for (const { spec, top, ports } of cases) {
    const { manifest } = await buildCore({ spec });
    expect([manifest.top, manifest.ports.map(({ name, width }) => [name, width])]).toEqual([top, ports]);
  }
});

test.each(cases.filter(({ spec }, index) => spec.transform !== 'mts2d' && index % 11 === 0))(
  'the RTL of $top computes its saved outputs',
  async ({ spec, digest }) => {
    const input = gridInput(spec);
    const expected = goldenModel(spec)(input);
    expect(digestOf(expected)).toBe(digest);
    await withBundle({ spec }, async (dir) => {
      expect(await simulate(dir, { simulator: 'icarus', runs: [{ input, expected }] })).toMatchObject({
        passed: true,
      });
    });
  },
);
