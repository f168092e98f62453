import { describe, expect, test } from 'vitest';
import {
  productResponses,
  sparseFilterPlan,
  sparseOperator,
  termResponses,
} from '../../../../generator/families/graph/plans/filter.js';
import { gainDigits, shortGains } from '../../../../generator/families/graph/search/short-gains.js';
import {
  fitted,
  leastSquaresFit,
  minimaxFit,
} from '../../../../generator/families/graph/search/sparse-fit.js';
import {
  dot,
  largest,
  maxDifference,
  multiply,
  range,
  transpose,
} from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { sinusoidMatrix, SINUSOIDS } from '../../../../generator/math/sinusoids.js';
import { mapOf } from '../../../../generator/plan/flow.js';
import { blockMatrix } from '../../../../generator/plan/separable.js';
import { diagonal } from '../../../support/linear-algebra.js';

describe.each(SINUSOIDS.filter((kind) => kind !== 'dht'))('%s', (basis) => {
  const responseOf = (size, terms) => {
    const rows = sinusoidMatrix(basis, size);
    return multiply(
      rows,
      mapOf(
        sparseFilterPlan(
          [{ basis, size }],
          terms.map(({ atom, gain }) => ({ lags: [atom ? [atom] : []], gain })),
        ),
      ),
      transpose(rows),
    );
  };

  test.each([2, 5, 8])('size %i: every operator is sparse and has its stated response', (size) => {
    termResponses(basis, size).forEach((response, lag) => {
      expect(sparseOperator(basis, size, lag).every((row) => row.filter(Boolean).length <= 2)).toBe(true);
      expect(maxDifference(responseOf(size, [{ atom: lag, gain: 1 }]), diagonal(response))).toBeLessThan(
        1e-12,
      );
    });
  });

  test('a product of operators along both sides of a block has the product of their responses', () => {
    const sides = [
      { basis, size: 3 },
      { basis: 'dct1', size: 4 },
    ];
    const lags = [
      [1, 2],
      [1, 1, 3],
    ];
    const rows = blockMatrix(sinusoidMatrix(basis, 3), sinusoidMatrix('dct1', 4));
    const plan = sparseFilterPlan(sides, [{ lags, gain: 1 }]);
    const [response] = productResponses(sides, [lags]);
    expect(maxDifference(multiply(rows, mapOf(plan), transpose(rows)), diagonal(response))).toBeLessThan(
      1e-12,
    );
  });

  test('N terms meet any response', () => {
    const random = new Random(5);
    const target = range(7).map(() => random.next());
    const terms = leastSquaresFit({
      atoms: termResponses(basis, 7),
      target,
      weights: target.map(() => 1),
      terms: 32,
    });
    expect(terms.length).toBeLessThanOrEqual(7);
    expect(maxDifference(responseOf(7, terms), diagonal(target))).toBeLessThan(1e-9);
  });
});

test('a response made of three operators is found as those three', () => {
  const atoms = termResponses('dst7', 64);
  const target = fitted(atoms, [
    { atom: 0, gain: 0.5 },
    { atom: 9, gain: -0.25 },
    { atom: 40, gain: 0.1 },
  ]);
  const terms = leastSquaresFit({ atoms, target, weights: target.map(() => 1), terms: 6 });
  expect(terms.map(({ atom }) => atom)).toEqual([0, 9, 40]);
});

test.each([8, 24])('size %i: each fit wins by its own measure, and the weights count', async (size) => {
  const atoms = termResponses('dct2', size);
  const target = range(size).map((k) => Number(k < size / 2));
  const weights = range(size).map((k) => (k === size / 2 ? 0 : k < size / 2 ? 2 : 1));
  const problem = { atoms, target, weights, terms: 4 };
  const errorsOf = (terms) => fitted(atoms, terms).map((gain, k) => Math.abs(gain - target[k]) * weights[k]);
  const [leastTerms, minimaxTerms] = [leastSquaresFit(problem), await minimaxFit(problem)];
  const [least, minimax] = [errorsOf(leastTerms), errorsOf(minimaxTerms)];
  const unweighted = errorsOf(leastSquaresFit({ ...problem, weights: target.map(() => 1) }));
  expect(Math.max(leastTerms.length, minimaxTerms.length)).toBeLessThanOrEqual(4);
  expect(dot(least, least)).toBeLessThan(Math.min(dot(minimax, minimax), dot(unweighted, unweighted)));
  expect(largest(minimax)).toBeLessThan(largest(least));
  // An optimal minimax fit reaches its peak at one point more than it has terms.
  expect(minimax.filter((error) => error > largest(minimax) - 1e-7).length).toBeGreaterThan(
    minimaxTerms.length,
  );
});

test.each([0.02, 0.05])('short gains within %f have as few digits as any on a grid of 1/64', (limit) => {
  const atoms = termResponses('dct2', 8).slice(0, 3);
  const target = range(8).map((k) => 1 / (1.7 - 0.7 * Math.cos((Math.PI * k) / 8)));
  const problem = { atoms, target, weights: target.map(() => 1), terms: 3 };
  const rmsOf = (terms) =>
    Math.hypot(...fitted(atoms, terms).map((gain, k) => gain - target[k])) / Math.sqrt(8);
  const best = leastSquaresFit(problem);
  const grid = range(9 ** 3).map((at) =>
    best.map(({ atom, gain }) => ({
      atom,
      gain: (Math.round(64 * gain) + (Math.floor(at / 9 ** atom) % 9) - 4) / 64,
    })),
  );
  const digitsOf = (terms) => gainDigits(terms.map(({ gain }) => gain));
  const fewest = Math.min(...grid.filter((terms) => rmsOf(terms) <= limit).map(digitsOf));
  const short = shortGains(problem, 'least-squares', best, limit);
  expect(rmsOf(short)).toBeLessThanOrEqual(limit);
  expect(fewest).toBeLessThan(10);
  expect(digitsOf(short)).toBeLessThanOrEqual(fewest);
  expect(shortGains(problem, 'least-squares', best, 0.99 * rmsOf(best))).toBeUndefined();
});
