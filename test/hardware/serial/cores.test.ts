import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { buildCore } from '../../../generator/library/generate.js';
import { goldenModel } from '../../../generator/library/golden-model.js';
import { simulate } from '../../../generator/library/simulate.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { range } from '../../../generator/math/matrix.js';
import { problemsOf } from '../../../sim/transcript.js';
import { dctgen, emptyFolder } from '../../support/cli.js';
import { withBundle } from '../../support/cosimulate.js';
import { behaviourOf, checkFolded, pinned } from '../../support/folded.js';

const small = { transform: 'dct2', size: 8, standard: 'vvc', effort: 0 };

describe('a folded core', () => {
  test.each([
    ['vvc', { lanes: 1 }],
    ['band-inverse', { lanes: 3, target: 'xilinx7' }],
    ['mts-band', { lanes: 2, interval: 3 }],
    ['reversible', { interval: 40, target: 'gates' }],
    ['mdct', { lanes: 1, interval: 8 }],
    ['lgft-switching', { lanes: 1, interval: 4, target: 'ecp5' }],
    ['matrix', { lanes: 2 }],
    ['txcost', { lanes: 1 }],
    ['separable', { lanes: 1 }],
    ['separable', { lanes: 3 }],
  ])('from the saved %s with %j gives the outputs of the released parallel core', async (name, rate) => {
    const { input, output } = behaviourOf(name);
    const rows = input.map(({ lanes, user }) => (/mts|lgft/.test(name) ? [user, ...lanes] : lanes));
    const { report } = await checkFolded({ spec: pinned(name), ...rate }, { input: rows });
    expect(report.outputs).toEqual(output.beats.map(({ lanes }) => lanes));
  });

  test('has no multiplier, and keeps its long delays and its buffer in block RAM', async () => {
    await withBundle({ transform: 'txcost', size: 4, inputWidth: 4, lanes: 2 }, (dir, { files }) => {
      for (const file of files) expect(readFileSync(join(dir, file), 'utf8')).not.toMatch(/^[^/]* \* /m);
    });
    const reversal = range(32).map((row) => range(32).map((column) => Number(row + column === 31)));
    await withBundle({ transform: 'matrix', matrix: reversal, lanes: 1 }, async (dir, { cost }) => {
      const { rams, flipFlops } = await synthesize(dir);
      expect(rams).toBeGreaterThan(1);
      expect(flipFlops).toBeLessThanOrEqual(cost.registerBits);
    });
  });

  test('is digit-serial at one lane, and parallel where that is smaller', async () => {
    const rateAt = async (lanes) => (await buildCore({ ...small, lanes })).manifest.rate;
    expect(await rateAt(1)).toMatchObject({ clocks: 8, digits: [4], input: { samples: 8, beats: 8 } });
    expect(await rateAt(8)).toMatchObject({ clocks: 1, digits: [] });
  });

  test('says how its ports are packed, and names the lanes that need no repacking', async () => {
    const { manifest } = await buildCore({ spec: pinned('separable'), lanes: 3 });
    expect(manifest.description.order).toMatch(
      /A block is 2 rows of 4 elements.*lane i mod 3 of beat floor\(i \/ 3\)/,
    );
    expect(manifest.description.notes.join()).toContain('--lanes 2 and 4 need no repacking');
    expect(manifest).toMatchObject({ top: expect.stringContaining('_x3'), beatsSpanned: 3 });
  });

  test('has a golden model for the beats of its ports, and for whole vectors', async () => {
    const model = goldenModel((await buildCore({ transform: 'matrix', matrix: [[1, 2, 3]], lanes: 2 })).spec);
    expect(model([{ lanes: [1n, 10n], user: 1 }, { lanes: [100n, 7n] }]).beats).toEqual([
      { lanes: [321n, 0n], user: 1, last: true },
    ]);
    expect(model([{ lanes: [1n, 10n, 100n] }]).beats).toMatchObject([{ lanes: [321n] }]);
  });

  test('and the plain core come from each other by their specs', async () => {
    const plain = await buildCore({ ...small, interface: 'plain' });
    const folded = await buildCore({ spec: plain.spec, lanes: 2 });
    expect(folded.manifest.rate.clocks).toBe(4);
    expect((await buildCore({ spec: folded.spec, interface: 'plain' })).files).toEqual(plain.files);
  });

  test.each([
    [{ transform: 'mdct', size: 6, inverse: true, interval: 4 }, 6],
    [{ transform: 'dct2', size: 4, interval: 7 }, 4],
    [{ transform: 'mdct', size: 18, interval: 24 }, 18],
    [{ transform: 'dct2', size: '4x4', inverse: true, interval: 3 }, 16],
  ])('%j keeps its rate into a sink that is no faster than the interval', (request, beats) =>
    withBundle({ ...request, inputWidth: 8, lanes: 1, effort: 0, name: 'core' }, async (cwd, { files }) => {
      await execa(
        'iverilog',
        [`-DINTERVAL=${request.interval}`, ...files, join(import.meta.dirname, 'paced-sink.v')],
        { cwd },
      );
      expect((await execa('vvp', ['-n', 'a.out'], { cwd })).stdout).toBe(
        String(20 * beats * request.interval),
      );
    }),
  );

  test('whose algorithm was chosen for another rate has a name of its own, and is made again from its spec', async () => {
    const request = { transform: 'dct2', size: 4, effort: 0 };
    const fresh = await buildCore({ ...request, lanes: 1 });
    const moved = await buildCore({ spec: (await buildCore(request)).spec, lanes: 1 });
    const command = ({ files, manifest }) => /dctgen generate .*/.exec(files[manifest.files[0]])[0];
    expect(moved.manifest.top).not.toBe(fresh.manifest.top);
    expect([fresh, moved].map(command)).toEqual([
      'dctgen generate dct2 --size 4 --effort 0 --lanes 1',
      'dctgen generate --spec spec.json',
    ]);
    expect((await buildCore({ spec: fresh.spec })).files).toEqual(fresh.files);
    expect(
      (await buildCore({ ...request, algorithm: 'wang', lanes: 1 })).spec.clocksPerSample,
    ).toBeUndefined();
  });

  test('fails its testbench if it is slower than its manifest says', async () => {
    await withBundle({ ...small, size: 4, lanes: 1 }, async (dir, manifest) => {
      writeFileSync(
        join(dir, 'manifest.json'),
        JSON.stringify({ ...manifest, rate: { ...manifest.rate, clocks: 3 } }),
      );
      expect(problemsOf(await simulate(dir, { simulator: 'icarus' })).join()).toContain(
        'slower than its rate',
      );
    });
  });
});

test("the engine's lanes may change with a saved spec", async () => {
  const { manifest } = await buildCore({ spec: pinned('mts2d'), lanes: 4, interval: 2 });
  expect(manifest).toMatchObject({ top: 'mts2d_vvc_8_x4_b10_i2', input: { lanes: 4 } });
  expect(manifest.description.notes.join()).toContain('no smaller');
});

test.each([
  ['dct2 --size 8 --lanes 9', 'Use --lanes 8'],
  ['dct2 --size 4x8 --lanes 8', 'whole row, which has 4 samples. Use --lanes 4'],
  ['dct2 --size 8 --lanes 0', 'Use --lanes 1'],
  ['dct2 --size 8 --lanes 2.6', 'Use --lanes 3'],
  ['dct2 --size 8 --interval 0', 'Use --interval 1'],
  ['dct2 --size 8 --interval 2.5', 'Use --interval 2'],
  ['dct2 --size 8 --interval 2 --interface plain', 'Leave out --interface plain'],
  ['mts2d --lanes 7', 'Try --lanes 8'],
])('generate %s is refused with the nearest rate', async (line, remedy) => {
  expect(await dctgen(`generate ${line} --out`, emptyFolder())).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(remedy),
  });
});
