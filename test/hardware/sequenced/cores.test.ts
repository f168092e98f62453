import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { buildCore } from '../../../generator/library/generate.js';
import { simulate } from '../../../generator/library/simulate.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { dot, range, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { regenerateCommand, topModule } from '../../../generator/spec/identity.js';
import { resolveRequest, retargeted } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { cellModels, withBundle } from '../../support/cosimulate.js';
import { behaviourOf, checkFolded, pinned } from '../../support/folded.js';
import { checkLong, vorbisWindow } from '../../support/long.js';

const onlyInput = { simulator: 'icarus', runs: [] };
const logicOf = ({ files, manifest }) =>
  manifest.files.map((file) => files[file].replace(/\/\/.*|\/\*[^]*?\*\//g, '')).join('');

describe('a sequenced core', () => {
  test.each([
    ['lot', { lanes: 1, interval: 64 }],
    ['lot', { lanes: 3, interval: 100, dsp: true, target: 'xilinx7' }],
    ['mdct-fft', { lanes: 1, interval: 40 }],
    ['dst2-fft', { interval: 2000, target: 'ecp5' }],
  ])('from the saved %s with %j gives the outputs of the parallel core', async (name, rate) => {
    const { input, output } = behaviourOf(name);
    const rows = input.slice(0, 9).map(({ lanes }) => lanes);
    const { report, manifest } = await checkFolded(
      { spec: pinned(name), ...rate },
      { input: rows, runs: [] },
    );
    expect(manifest.rate).toMatchObject({ digits: [], sequencers: [{ units: 1 }] });
    expect(report.outputs).toEqual(output.beats.slice(0, 9).map(({ lanes }) => lanes));
  });

  test('has more units at a higher rate, and gives way to the adder graph at the highest', async () => {
    const { spec } = await buildCore({ transform: 'cmfb', size: 16, effort: 0 });
    const rateAt = async (interval) => (await buildCore({ spec, lanes: 1, interval })).manifest.rate;
    expect(await rateAt(64)).toMatchObject({ sequencers: [{ units: 1 }] });
    expect(await rateAt(16)).toMatchObject({ sequencers: [{ units: 2 }] });
    expect(await rateAt(2)).not.toHaveProperty('sequencers');
  });

  test('of a dense matrix holds little but the weights', async () => {
    const random = new Random(3);
    const matrix = tabulate(24, 40, () => random.integer(-100, 100));
    const input = tabulate(3, 40, () => random.pick([-128, 127, random.integer(-128, 127)]));
    const request = {
      transform: 'matrix',
      matrix,
      inputWidth: 8,
      shift: 3,
      outputWidth: 13,
      lanes: 1,
      interval: 30,
    };
    const { manifest, report } = await checkFolded(request, { input, runs: [] });
    const expected = (row, x) => Math.max(-4096, Math.min(4095, (dot(row, x) + 4) >> 3));
    expect(report.outputs).toEqual(input.map((x) => matrix.map((row) => BigInt(expected(row, x)))));
    expect(manifest.cost.memoryBits).toBeLessThan(14 * 24 * 40);
  });

  test.each([
    { transform: 'mdct', size: 18, interval: 24 },
    { transform: 'mdct', size: 64, interval: 24 },
    { transform: 'dct4', size: 64, interval: 9 },
    { transform: 'lot', size: 16, interval: 200 },
  ])('%j keeps up with converters that cannot wait', (request) =>
    withBundle(
      { ...request, inputWidth: 8, lanes: 1, effort: 0, name: 'core' },
      async (cwd, { files, rate }) => {
        expect(rate.sequencers).toHaveLength(1);
        const macros = [`-DINTERVAL=${request.interval}`, `-DCLOCKS=${12 * request.size * request.interval}`];
        await execa('iverilog', [...macros, ...files, join(import.meta.dirname, 'converters.v')], { cwd });
        expect((await execa('vvp', ['-n', 'a.out'], { cwd })).stdout).toBe('started 1, lost 0, missed 0');
      },
    ),
  );

  test('an MDCT has its released name, whichever rate chose its algorithm', async () => {
    const request = { transform: 'mdct', size: 64, inputWidth: 8 };
    const rate = { lanes: 1, interval: 8 };
    const specs = [
      retargeted(await resolveRequest(request), rate),
      await resolveRequest({ ...request, ...rate }),
    ];
    expect(specs.map((spec) => [topModule(spec, designOf(spec)), regenerateCommand(spec)])).toEqual([
      ['mdct_64_w8_x1_i8', 'dctgen generate --spec spec.json'],
      ['mdct_64_w8_x1_i8', 'dctgen generate mdct --size 64 --input-width 8 --lanes 1 --interval 8'],
    ]);
  });

  test('has a multiplier only with --dsp, reads no file, and says where --dsp is idle', async () => {
    const request = { spec: pinned('mdct-fft'), lanes: 1, interval: 32, target: 'xilinx7' };
    const [soft, hard] = [await buildCore(request), await buildCore({ ...request, dsp: true })];
    expect(logicOf(soft)).not.toMatch(/[^(]\*[^)]|\$readmem/);
    expect(logicOf(hard).match(/ \* /g)).toHaveLength(hard.manifest.cost.multipliers);
    expect(hard.manifest.top).toBe(soft.manifest.top.replace('_i32', '_i32_dsp'));
    expect((await buildCore({ spec: hard.spec, dsp: false })).files).toEqual(soft.files);
    const parallel = await buildCore({ spec: pinned('vvc'), dsp: true });
    expect(parallel.manifest.description.notes.join()).toContain('--dsp changes nothing');
  });

  test('maps to block RAM and to the multipliers of an UP5K, and that netlist is right', () =>
    withBundle(
      { transform: 'dct4', size: 16, algorithm: 'fft', lanes: 1, interval: 32, dsp: true },
      async (dir, { cost }) => {
        const netlist = join(dir, 'netlist.v');
        const { dsps, rams, placement } = await synthesize(dir, { device: 'up5k', place: true, netlist });
        expect(placement).toMatchObject({
          device: 'iCE40 UP5K',
          fits: true,
          dsps: { used: cost.multipliers, available: 8 },
        });
        expect([dsps > 0, rams > 0]).toEqual([true, true]);
        const cells = await cellModels(dir, 'ice40');
        const input = [
          range(16).map((n) => (n % 3 === 0 ? 32767 : -32768)),
          range(16).map((n) => 999 * n - 7000),
        ];
        expect(await simulate(dir, { ...onlyInput, input, rtl: [cells, netlist] })).toMatchObject({
          passed: true,
        });
        await expect(synthesize(dir, { device: 'up5k', target: 'ecp5' })).rejects.toThrow(/is an iCE40/);
        expect(readdirSync(join(dir, 'reports'))).toContain('synth-ice40.json');
        const saved = JSON.parse(readFileSync(join(dir, 'reports', 'synth-ice40.json'), 'utf8'));
        expect(saved.placement).toEqual(placement);
        const said = [];
        await synthesize(dir, { progress: (line) => said.push(line) });
        expect(said.join()).toContain('multipliers became logic');
      },
    ));
});

test.each([
  { transform: 'mdct', size: 64, interval: 32 },
  {
    transform: 'mdct',
    size: 24,
    window: vorbisWindow(24),
    inverse: true,
    outputWidth: 16,
    algorithm: 'fft',
    interval: 64,
  },
  { transform: 'dct2', size: 64, interval: 12, dsp: true, target: 'xilinx7' },
  { transform: 'dst3', size: 40, inputWidth: 32, shift: 2, algorithm: 'fft', interval: 64 },
])('the RTL of $transform $size is within its bound of the definition', (request) =>
  checkLong(request, onlyInput),
);
