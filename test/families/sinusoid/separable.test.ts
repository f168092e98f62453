import { describe, expect, it } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import { buildCore } from '../../../generator/library/generate.js';
import { simulate } from '../../../generator/library/simulate.js';
import { readUserInput } from '../../../generator/library/simulation-input.js';
import { apply, range } from '../../../generator/math/matrix.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { ieee1180Blocks, ieee1180Errors, ieee1180Failures, IEEE_1180_CASES } from '../../../tb/ieee1180.js';
import { randomBeats } from '../../quantise/plans.js';
import { checkCModel } from '../../support/c-model.js';
import { cosimulate, lint, withBundle } from '../../support/cosimulate.js';
import {
  asBlocks,
  asRows,
  type BlockRequest,
  designFor,
  distanceFromDefinition,
  modelRows,
  stimulusRows,
} from './blocks.js';

describe('the 2-D model', () => {
  it.each<BlockRequest>([
    { transform: 'dct2', size: '4x4', inputWidth: 32 },
    { transform: 'dht', size: '4x2', inputWidth: 2 },
    { transform: 'dct2', size: '2x2', maxError: 0.501 },
    { transform: 'dst7', size: '3x4', inverse: true, shift: 11, maxError: 3 },
    { transform: 'dct1', size: '5x3', inputWidth: 6, shift: 30 },
    { transform: 'dct4', size: '2x4', maxError: 1e6 },
  ])('keeps its promise: %j', async (request) => {
    const design = await designFor(request);
    const input = stimulusRows(design);
    expect(design.errorBound).toBeLessThanOrEqual(Number(request.maxError ?? 1));
    expect(distanceFromDefinition(request, input, modelRows(design, input))).toBeLessThan(
      design.errorBound + 1e-5,
    );
  });

  it('proves a bound with --terms, and lays matrix.csv out row after row', async () => {
    const request: BlockRequest = { transform: 'dct2', size: '4x3', terms: 3, inverse: true, inputWidth: 10 };
    const design = await designFor(request);
    const input = stimulusRows(design);
    const distance = distanceFromDefinition(request, input, modelRows(design, input));
    expect(distance).toBeLessThanOrEqual(design.errorBound);
    expect(distance).toBeGreaterThan(design.errorBound / 2);
    const block = input.slice(0, 3);
    const byMatrix = apply(design.ideal ?? [], block.flat().map(Number)).map((value) =>
      BigInt(Math.round(value)),
    );
    const rows = range(3).map((row) => byMatrix.slice(4 * row, 4 * row + 4));
    expect(distanceFromDefinition(request, block, rows)).toBeLessThanOrEqual(0.5);
  });

  it('passes IEEE 1180 on the first blocks of each range, which a looser core fails', async () => {
    const request: BlockRequest = {
      transform: 'dct2',
      size: '8x8',
      inverse: true,
      inputWidth: 12,
      algorithm: 'wang',
    };
    const [design, loose] = [await designFor(request), await designFor({ ...request, maxError: 1.4 })];
    for (const range of IEEE_1180_CASES.filter(({ sign }) => sign > 0)) {
      const blocks = ieee1180Blocks(range, 1000);
      expect(ieee1180Failures(ieee1180Errors(blocks, asBlocks(modelRows(design, asRows(blocks)))))).toEqual(
        [],
      );
    }
    const blocks = ieee1180Blocks(IEEE_1180_CASES[0], 100);
    expect(ieee1180Failures(ieee1180Errors(blocks, asBlocks(modelRows(loose, asRows(blocks)))))).toContain(
      'meanSquare',
    );
  });
});

describe('the 2-D RTL', () => {
  it.each<BlockRequest>([
    { transform: 'dct2', size: '4x4', inputWidth: 6, outputWidth: 7 },
    { transform: 'dst7', size: '2x5', inputWidth: 5, inverse: true, pipeline: 0 },
    { transform: 'dct4', size: '7x3', inputWidth: 4, algorithm: 'direct' },
  ])('matches both models at a row a clock: %j', (request) =>
    withBundle({ ...request, effort: 0 }, async (dir, manifest) => {
      await lint(dir, manifest);
      const report = await simulate(dir, { simulator: 'icarus' });
      expect(report.passed).toBe(true);
      const steady = report.runs.find(({ name }) => name === 'steady');
      expect(steady?.latency).toBe(manifest.latency);
      expect(steady?.clocks).toBe(manifest.latency + Number(steady?.inputBeats));
      expect(await checkCModel(dir, manifest.top)).toMatch(/^PASS/);
    }),
  );

  it('gives back every input with --reversible, whatever the two cores’ widths and pipelining', async () => {
    const request = { transform: 'dct2', size: '4x2', reversible: true, effort: 0 };
    const [low, high] = [-(2n ** 31n), 2n ** 31n - 1n];
    const input = [
      ...randomBeats(1, 40, 4, 32),
      ...[low, low, high, high].map((value) => range(4).map(() => value)),
    ];
    const coefficients = await cosimulate({ ...request, inputWidth: 32 }, { input, runs: [] });
    const inverse = { ...request, inverse: true, inputWidth: 34, pipeline: 5 };
    expect(await cosimulate(inverse, { input: coefficients, runs: [] })).toEqual(input);
  });
});

describe('2-D refusals', () => {
  it.each([
    [{ size: '64x64' }, 'Use --size 32x32.'],
    [{ size: '100x2' }, 'Use --size 64x2.'],
    [{ size: '8x1' }, 'use --size 8.'],
    [{ size: '8x8x8' }, 'such as --size 8x8'],
    [{ size: '8x7', reversible: true }, 'Use --size 8x8'],
    [{ size: '4x4', maxError: 0.5 }, '--max-error 0.501'],
    [{ size: '4x4', reversible: true, shift: 1 }, '--shift 1'],
    [{ size: '4x4', inputWidth: 33 }, '2 to 32'],
  ])('%j names the nearest request', async (options, remedy) => {
    const attempt = resolveRequest({ transform: 'dct2', ...options });
    await expect(attempt).rejects.toThrow(Refusal);
    await expect(attempt).rejects.toThrow(remedy);
  });

  it('refuses half a block, and a saved plan that no longer fits or holds', async () => {
    const spec = await resolveRequest({ transform: 'dct4', size: '2 X 3', inputWidth: 8 });
    const core = await buildCore({ spec });
    expect(() => readUserInput([[1n, 2n]], core, {})).toThrow('Add 2');
    expect(() => designOf({ ...spec, size: '3x2' })).toThrow('does not fit');
    expect(() => designOf({ ...spec, inputWidth: 16 })).toThrow('more than --max-error 1');
  });
});
