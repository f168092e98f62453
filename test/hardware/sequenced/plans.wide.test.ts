import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildCore } from '../../../generator/library/generate.js';
import { simulate } from '../../../generator/library/simulate.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { range, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { cellModels, cosimulate, withBundle } from '../../support/cosimulate.js';
import { checkFolded } from '../../support/folded.js';
import { problemsOfRandomCore } from '../../support/plan-rtl.js';

const random = new Random(13);
const verilator = { simulator: 'verilator' };

test.each([
  ['the filter bank of 16 channels', { transform: 'cmfb', size: 16 }, [64, 16]],
  ['its reversible synthesis side', { transform: 'cmfb', size: 16, reversible: true, inverse: true }, [64]],
  ['a graph of 64 nodes', { transform: 'gft', graph: 'grid:8x8' }, [64, 16]],
  ['an MDCT of 18 points', { transform: 'mdct', size: 18 }, [64]],
])('%s gives the outputs of its parallel RTL', async (_, request, intervals) => {
  const { spec, manifest } = await buildCore({ ...request, effort: 0 });
  const input = tabulate(8, manifest.input.lanes, () =>
    random.pick([-32768, 32767, Number(random.signed(16))]),
  );
  const parallel = await cosimulate({ spec }, { input, runs: [] });
  for (const interval of intervals) {
    const folded = await checkFolded({ spec, lanes: 1, interval }, { ...verilator, input });
    expect(folded.manifest.rate.sequencers).toHaveLength(1);
    expect(folded.report.outputs).toEqual(parallel);
  }
});

test.each([
  ['integers', () => random.integer(-128, 127), 512],
  ['reals', () => (random.next() - 0.5) / 8, 512],
  ['integers, in several units', () => random.integer(-128, 127), 128],
])('a 256 x 256 matrix of %s runs as a program', async (_, entry, interval) => {
  const matrix = tabulate(256, 256, entry);
  const { manifest } = await checkFolded({ transform: 'matrix', matrix, lanes: 1, interval }, verilator);
  expect(manifest.rate.sequencers[0].units > 1).toBe(interval < 256);
});

test.each([false, true])('a 2-D block has a program for each pass, inverse %s', async (inverse) => {
  const { manifest } = await checkFolded(
    { transform: 'dct2', size: '16x16', inverse, lanes: 1, interval: 64 },
    verilator,
  );
  expect(manifest.rate.sequencers).toHaveLength(2);
});

// Yosys has no model of AMD's block RAM, so the core is too short to take one. Word and weight are both split.
test('the xilinx7 netlist keeps the signs of its hard multipliers', () =>
  withBundle(
    {
      transform: 'mdct',
      size: 16,
      algorithm: 'fft',
      inputWidth: 24,
      lanes: 1,
      interval: 20,
      dsp: true,
      target: 'xilinx7',
    },
    async (dir, { cost }) => {
      const netlist = join(dir, 'netlist.v');
      expect(cost.multipliers).toBe(4);
      expect(await synthesize(dir, { netlist })).toMatchObject({ dsps: 4, rams: 0 });
      const cells = await cellModels(dir, 'xilinx');
      const input = tabulate(12, 16, () => random.pick([-(2 ** 23), 2 ** 23 - 1, Number(random.signed(24))]));
      const report = await simulate(dir, { simulator: 'icarus', rtl: [cells, netlist], input, runs: [] });
      expect(report.passed).toBe(true);
    },
  ));

// The quick tests have the first 16.
test.concurrent.each(range(400).slice(16))('random plan %i as a program', async (seed) => {
  expect(await problemsOfRandomCore(seed, 'sequenced')).toEqual([]);
});
