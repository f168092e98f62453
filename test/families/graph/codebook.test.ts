import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import { gftPlan } from '../../../generator/families/graph/plans/gft.js';
import { trainCodebook } from '../../../generator/families/graph/search/codebook.js';
import { designCodebook } from '../../../generator/library/design-codebook.js';
import { designWeights } from '../../../generator/library/design-weights.js';
import { gridGraph, laplacian } from '../../../generator/math/graph.js';
import {
  apply,
  identity,
  mapEntries,
  maxDifference,
  minBy,
  multiply,
  range,
  tabulate,
  transpose,
} from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { operationCount } from '../../../generator/plan/operation-count.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { dctgen } from '../../support/cli.js';
import { cosimulate } from '../../support/cosimulate.js';
import { checkFolded } from '../../support/folded.js';
import { diagonal } from '../../support/linear-algebra.js';
import { pgmOf } from '../../support/pictures.js';
import { savedDesign } from '../../support/saved-design.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const grid = (width, height) => laplacian(gridGraph(width, height, { horizontal: 1, vertical: 1 }));

const SHAPE = [1.6, 1.5, 0.4, 1.2, 0.7, 0.3];
const codebook = [
  SHAPE,
  [1, 1, 1, 1, 1, 1],
  SHAPE.toReversed().map((weight) => 0.3 * weight),
  [2, 2, 2, 2, 2, 2],
  [0.4, 1.5, 1.6, 0.3, 0.7, 1.2],
  [0.4, 1.5, 1.6, 0.3, 0.7, 1.21],
  [3, 1, 0.2, 0.5, 2, 1],
];
const request = { transform: 'gft', graph: 'grid:3x2', codebook, inputWidth: 8 };

test.each([false, true])(
  'in RTL each in_type is the transform of its weights (inverse: %s)',
  async (inverse) => {
    const spec = await resolveRequest({ ...request, inverse });
    const { matrices, groups } = spec.coefficients;
    expect(groups).toEqual([[0, 2, 4], [1, 3], [5], [6]]);
    const random = new Random(1);
    const vectors = range(4 * codebook.length).map(() => range(6).map(() => random.signed(8)));
    const input = vectors.map((lanes, at) => ({ lanes, user: at % codebook.length }));
    const outputs = await cosimulate({ spec }, { runs: [{ name: 'types', input }] });
    const wanted = input.map(({ lanes, user }) => apply(matrices[user], lanes.map(Number)));
    expect(maxDifference(mapEntries(outputs, Number), wanted)).toBeLessThanOrEqual(1);

    codebook.forEach((weights, type) => {
      const q = diagonal(weights);
      const u = inverse
        ? matrices[type]
        : multiply(diagonal(weights.map((one) => 1 / one)), transpose(matrices[type]));
      const spectrum = multiply(transpose(u), grid(3, 2), u);
      const values = spectrum.map((row, k) => row[k]).sort((a, b) => a - b);
      expect(maxDifference(multiply(transpose(u), q, u), identity(6))).toBeLessThan(1e-12);
      expect(maxDifference(spectrum, diagonal(values))).toBeLessThan(1e-12);
    });
  },
);

test('a pattern has the basis that --weights gives it, and spec.json keeps the core', async () => {
  const { coefficients } = await resolveRequest(request);
  const alone = await savedDesign({ transform: 'gft', graph: 'grid:3x2', weights: codebook[3] });
  expect(coefficients.matrices[3]).toEqual(alone.ideal);
  expect((await savedDesign(request)).errorBound).toBeLessThanOrEqual(1);
});

test.each([{ lanes: 2 }, { lanes: 1, interval: 64, inverse: true }])('it folds to %j', (rate) =>
  checkFolded({ ...request, codebook: codebook.slice(0, 3), ...rate }),
);

test('weights that change along one side take a pass along each', () => {
  const weights = range(64).map((at) => 0.3 + 0.17 * (at % 8));
  expect(operationCount(gftPlan(grid(8, 8), { weights }).plan).multiplications).toBeLessThanOrEqual(64 * 16);
});

describe('training', () => {
  const ramp = [1.6, 1, 0.4];
  const planted = [
    tabulate(3, 3, () => 1.44),
    tabulate(3, 3, () => 0.36),
    tabulate(3, 3, (_, x) => ramp[x]),
    tabulate(3, 3, (y) => ramp[2 - y]),
  ].map((block) => block.flat());
  const random = new Random(8);
  const blocks = range(800).map((at) =>
    planted[[0, 0, 0, 0, 1, 1, 2, 3][at % 8]].map((weight) => weight + 0.1 * (random.next() - 0.5)),
  );
  const training = { width: 3, height: 3, patterns: 4, shapes: 1, lambda: 0, seed: 1 };

  test.each(['free', 'mirrored', 'ramps'])('%s finds the planted patterns, the commonest first', (model) => {
    const patterns = trainCodebook(blocks, { ...training, model });
    const nearest = planted.map((block) => minBy(patterns, (pattern) => maxDifference([pattern], [block])));
    expect(maxDifference(nearest, planted)).toBeLessThan(0.02);
    expect(patterns.slice(0, 2)).toEqual(nearest.slice(0, 2));
  });

  test('a price on bits drops the rare patterns', () => {
    expect(trainCodebook(blocks, { ...training, model: 'free', lambda: 0.5 }).length).toBeLessThan(4);
  });
});

describe('design codebook', () => {
  const random = new Random(4);
  // A noisy rectangle on grey, in a picture that is no whole number of blocks.
  const pixels = tabulate(45, 62, (y, x) =>
    x > 17 && x < 46 && y > 9 && y < 38 ? random.integer(0, 255) : 100,
  );
  const image = saved(pgmOf({ width: 62, height: 45, peak: 255, samples: pixels.flat() }));

  test('its files give generate the shared transforms, and each block its nearest pattern', async () => {
    const [out, types] = [saved(''), saved('')];
    const design = await designCodebook({ image, size: '4x4', patterns: 6, out, types });
    const { dct, codebook: reached, unquantised } = design.expectedSsim;
    expect([dct < reached, reached < unquantised]).toEqual([true, true]);
    expect([design.types.length, design.types[0].length, design.groups.length]).toEqual([12, 16, 2]);
    expect(readFileSync(types, 'utf8')).toBe(design.types.map((row) => `${row.join()}\n`).join(''));
    for (const [column, row] of [
      [0, 0],
      [3, 5],
      [7, 1],
      [8, 6],
      [12, 5],
    ]) {
      const weights = (await designWeights({ image, size: '4x4', at: [4 * column, 4 * row] })).weights.flat();
      const nearest = minBy(design.patterns, (pattern) =>
        Math.hypot(...pattern.map((one, at) => one - weights[at])),
      );
      expect(design.patterns[design.types[row][column]]).toBe(nearest);
    }
    const spec = await resolveRequest({ transform: 'gft', graph: 'grid:4x4', codebook: out, inputWidth: 4 });
    expect(spec.coefficients.groups).toEqual(design.groups);
    const again = await dctgen('design codebook --size 4x4 --json --image', image, '--codebook', out);
    expect(JSON.parse(again.stdout)).toMatchObject({ types: design.types, patterns: design.patterns });
  });

  test.each([
    [
      { image: saved(pgmOf({ width: 8, height: 8, peak: 255, samples: range(64).fill(9) })) },
      'only one pattern',
    ],
    [{ codebook: saved(codebook) }, 'has 6 weights, but a block of --size 8x8 has 64 pixels'],
    [{ codebook: saved(codebook), patterns: 3 }, '--patterns is for training'],
    [{ model: 'free', shapes: 2 }, 'Leave out --shapes'],
    [{ out: image }, 'this run needs that file'],
  ])('refuses request %#', (options, message) =>
    expect(designCodebook({ image, ...options })).rejects.toThrow(message),
  );
});

test.each([
  [{ graph: 'grid:2x2' }, 'has 6 weights, but the graph has 4 nodes'],
  [{ codebook: saved([SHAPE]) }, 'For one pattern, use --weights'],
  [{ codebook: saved(range(17).map(() => SHAPE)) }, '2 to 16 patterns'],
  [{ codebook: saved([SHAPE, SHAPE.with(2, 0)]) }, 'row 2, column 3: the weight 0'],
  [{ weights: SHAPE }, '--weights does not apply to gft with --codebook'],
])('generate refuses request %#', async (options, message) => {
  const refusal = await resolveRequest({ ...request, ...options }).catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toContain(message);
});
