import { describe, expect, test } from 'vitest';
import { designCost } from '../../../generator/quantise/design-cost.js';
import { Refusal } from '../../../generator/errors.js';
import { goalOf } from '../../../generator/families/graph/filter-request.js';
import { fitsOf } from '../../../generator/families/graph/search/filter-fits.js';
import { eigenbasis } from '../../../generator/math/eigen.js';
import { gridGraph, laplacian, normalisedLaplacian, skeletonGraph } from '../../../generator/math/graph.js';
import {
  apply,
  identity,
  mapEntries,
  maxDifference,
  multiply,
  range,
  scale,
  subtract,
  tabulate,
} from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { cosimulate } from '../../support/cosimulate.js';
import { checkFolded } from '../../support/folded.js';
import { savedDesign } from '../../support/saved-design.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const filter = (options) => savedDesign({ transform: 'filter', inputWidth: 8, ...options });
const grid = (width, height, loops = []) => {
  const { nodes, edges } = gridGraph(width, height, { horizontal: 1, vertical: 1 });
  return laplacian({ nodes, edges: [...edges, ...loops] });
};
const plus = (a, b) => subtract(a, scale(b, -1));

/** exp(−time · L), by its series. */
function heat(operator, time) {
  let [term, total] = [identity(operator.length), identity(operator.length)];
  for (let k = 1; k < 60; k++) total = plus(total, (term = scale(multiply(term, operator), -time / k)));
  return total;
}

/** Of the gains of two filters with one basis. */
const rmsBetween = (a, b) => Math.hypot(...subtract(a, b).flat()) / Math.sqrt(a.length);
const peakBetween = (a, b) => Math.max(...eigenbasis(subtract(a, b)).values.map(Math.abs));

describe('a block', () => {
  // The DST-VII's graph has a self-loop of 1 on its first node, here the top row; the DCT-IV's one of 2 on its last.
  const loops = [...range(4).map((x) => [x, x, 1 + 2 * Number(x === 3)]), [7, 7, 2], [11, 11, 2]];
  const block = { size: '4x3', basis: 'dct4', verticalBasis: 'dst7' };

  test.each(['transform', 'direct'])(
    '%s is the heat kernel of its grid, row by row, in RTL',
    async (algorithm) => {
      const request = { ...block, response: 'heat:0.5', algorithm };
      const wanted = heat(grid(4, 3, loops), 0.5);
      expect(maxDifference((await filter(request)).ideal, wanted)).toBeLessThan(1e-12);
      const random = new Random(3);
      const input = tabulate(10, 12, () => Number(random.signed(8)));
      const outputs = await cosimulate({ transform: 'filter', inputWidth: 8, ...request }, { input });
      expect(
        maxDifference(
          mapEntries(outputs, Number),
          input.map((x) => apply(wanted, x)),
        ),
      ).toBeLessThanOrEqual(1);
    },
  );

  test('six operators reach an RMS error of 0.031 on 4x4', async () => {
    const core = await filter({ size: '4x4', response: 'heat:0.5', maxTerms: 6, algorithm: 'sparse' });
    const error = rmsBetween(core.ideal, heat(grid(4, 4), 0.5));
    expect(error).toBeCloseTo(0.031, 3);
    expect(core.details.comparison.sparse.rmsError).toBeCloseTo(error, 10);
    expect([core.name, core.details.operators.length]).toEqual(['filter_dct2_4x4', 6]);
  });

  test('a file gives the gains as the block, and lowpass:0.5 ends at half the top eigenvalue', async () => {
    const response = saved('1,1\n1,1\n1,0');
    const [fromFile, builtIn] = await Promise.all(
      [response, 'lowpass:0.5'].map((one) => filter({ size: '2x3', response: one, algorithm: 'direct' })),
    );
    expect(builtIn.details.eigenvalues).toEqual([0, 2, 1, 3, 3, 5]);
    expect(fromFile.ideal).toEqual(builtIn.ideal);
  });
});

describe('products of operators', () => {
  test('a response that is one product is found as that', async () => {
    const response = range(12).map(
      (k) => Math.cos((2 * k * Math.PI) / 12) * Math.cos((5 * k * Math.PI) / 12),
    );
    const { details } = await filter({ response, maxTerms: 1, degree: 2, algorithm: 'sparse' });
    expect(details.operators).toEqual([{ lags: [[2, 5]], gain: expect.closeTo(0.25, 12) }]);
  });

  test.each(['least-squares', 'minimax'])(
    'by %s they fit a sharp edge better than as many single operators',
    async (fit) => {
      const request = { transform: 'filter', size: 32, response: 'lowpass:0.5', fit, maxTerms: 4 };
      const responseWeights = range(32).map((k) => Number(Math.abs(k - 16) > 1));
      const [[single], [products]] = await Promise.all(
        [1, 3].map((degree) =>
          fitsOf('sparse', goalOf({ ...request, basis: 'dct2', responseWeights, degree })),
        ),
      );
      expect(products.error).toBeLessThan(0.9 * single.error);
    },
  );
});

describe('a graph', () => {
  const skeleton = laplacian(skeletonGraph(15));
  const request = { graph: 'skeleton:15', response: 'heat:1', algorithm: 'polynomial', degree: 3 };

  test.each([false, true])(
    'the fit is the nearest polynomial of its Laplacian (normalised: %s)',
    async (normalised) => {
      const operator = normalised ? normalisedLaplacian(skeleton) : skeleton;
      const { ideal, details } = await filter({ ...request, normalised });
      const { recurrence, centre, scale: factor, gains } = details.polynomial;
      const shift = scale(subtract(scale(identity(15), centre), operator), factor);
      const powers = [identity(15), shift, multiply(shift, shift), multiply(shift, shift, shift)];
      const terms =
        recurrence === 'powers'
          ? powers
          : [
              ...powers.slice(0, 2),
              subtract(powers[2], scale(powers[0], 2)),
              subtract(powers[3], scale(shift, 3)),
            ];
      expect(maxDifference(ideal, terms.map((term, k) => scale(term, gains[k])).reduce(plus))).toBeLessThan(
        1e-11,
      );
      // A least-squares residual is orthogonal to every power.
      const residual = subtract(ideal, heat(operator, 1));
      for (const power of powers)
        expect(multiply(residual, power).reduce((trace, row, at) => trace + row[at], 0)).toBeCloseTo(0, 9);
    },
  );

  test('the minimax error alternates at two more eigenvalues than the degree', async () => {
    const { details } = await filter({ ...request, fit: 'minimax' });
    const errors = details.response.map((gain, k) => gain - Math.exp(-details.eigenvalues[k]));
    const signs = errors
      .filter((error) => Math.abs(error) > details.comparison.polynomial.peakError - 1e-7)
      .map(Math.sign);
    expect(signs.filter((sign, at) => sign !== signs[at - 1]).length).toBeGreaterThanOrEqual(5);
  });

  test.each(['transform', 'direct', 'polynomial'])(
    '%s can be exact where eigenvalues repeat',
    async (algorithm) => {
      const { ideal } = await filter({ graph: 'grid:3', response: 'tikhonov:2', degree: 20, algorithm });
      expect(
        maxDifference(multiply(ideal, plus(identity(9), scale(grid(3, 3), 2))), identity(9)),
      ).toBeLessThan(1e-8);
    },
  );
});

test('on a line too, the default takes a polynomial that is as accurate and smaller', async () => {
  const request = { size: 32, response: 'tikhonov:0.25', maxTerms: 3, inputWidth: 16 };
  const { algorithm, comparison } = (await filter(request)).details;
  expect(comparison.polynomial.rmsError).toBeCloseTo(comparison.sparse.rmsError, 9);
  expect([algorithm, comparison.polynomial.adders < comparison.sparse.adders]).toEqual(['polynomial', true]);
});

describe('--response-error', () => {
  test.each([
    ['least-squares', rmsBetween],
    ['minimax', peakBetween],
  ])('holds by %s, with fewer adders than the best fit that is as close', async (fit, between) => {
    const request = { size: 12, response: 'heat:1', fit, inputWidth: 16 };
    const wanted = heat(grid(12, 1), 1);
    const best = await filter({ ...request, algorithm: 'sparse' });
    const responseError = between(best.ideal, wanted);
    const core = await filter({ ...request, responseError });
    expect(between(core.ideal, wanted)).toBeLessThanOrEqual(responseError + 1e-12);
    expect(designCost(core).adders).toBeLessThan(0.85 * designCost(best).adders);
  });

  test('gives an exact form where no fit is that close, and says so', async () => {
    const core = await filter({ size: 8, response: 'lowpass:0.3', responseError: 1e-4, maxTerms: 2 });
    expect(core.details.response).toEqual([1, 1, 1, 0, 0, 0, 0, 0]);
    expect(core.description.notes.join()).toContain('No fit was found in 2 terms');
  });
});

test.each([
  {
    size: '3x2',
    basis: 'dct1',
    verticalBasis: 'dst3',
    response: 'highpass:0.4',
    degree: 2,
    algorithm: 'sparse',
    lanes: 2,
  },
  {
    graph: 'zgrid:3',
    response: 'gaussian:3:0.1',
    responseError: 0.05,
    algorithm: 'polynomial',
    lanes: 1,
    interval: 32,
  },
])('%j folds', (request) => checkFolded({ transform: 'filter', inputWidth: 8, ...request }));

test.each([
  [{ size: '4x1' }, 'sides from 2'],
  [{ size: '32x16' }, 'at most 256 samples'],
  [{ size: 8, verticalBasis: 'dst7' }, 'needs a block'],
  [{ size: '2x3', response: saved('1,1,0\n1,0,0') }, 'has 2 rows of 3, but --size 2x3 has 3 rows of 2'],
  [{ size: 8, normalised: true }, 'needs a --graph'],
  [{ size: 8, degree: 9 }, 'Use 1 to 8'],
  [{ size: 16, responseError: 1e-6, maxTerms: 3, algorithm: 'sparse' }, 'its least error is 0.04'],
  [{ graph: 'path:4', basis: 'dst7' }, 'basis of its own'],
  [{ graph: 'path:4', algorithm: 'sparse' }, 'use --algorithm polynomial'],
  [{ graph: 'path:8', degree: 3, maxTerms: 3 }, 'has 4 terms'],
  [{ graph: 'cycle:4', response: [1, 0.5, 0.4, 0] }, 'values 2 and 3'],
  [{ graph: { nodes: 2, edges: [[0, 1, -1]], signed: true }, response: 'tikhonov:0.5' }, 'eigenvalue -2'],
])('refuses %j', async (request, message) => {
  const refusal = await resolveRequest({ transform: 'filter', response: 'heat:1', ...request }).catch(
    (error) => error,
  );
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toContain(message);
});
