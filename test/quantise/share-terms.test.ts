import { expect, test } from 'vitest';
import { rotationPlan } from '../../generator/algorithms/index.js';
import { largest, maxDifference, sum } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { mapOf, wiringOf } from '../../generator/plan/flow.js';
import { findCoefficients } from '../../generator/quantise/fixed-point/coefficients.js';
import { ladderOf } from '../../generator/quantise/lifting/factor.js';
import { ladderPlan } from '../../generator/quantise/lifting/ladder.js';
import { searchTerms } from '../../generator/quantise/search-terms.js';
import { termBudget } from '../../generator/quantise/share-terms.js';
import { termCount } from '../../generator/quantise/sopot.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designFor } from '../support/defaults.js';

const real = ladderPlan(ladderOf([rotationPlan('dct4', 16)]), { fused: true });

function searched(terms: number): { counts: number[]; error: number } {
  const plan = searchTerms(real, { terms });
  const { weights } = wiringOf(plan);
  return {
    counts: findCoefficients(wiringOf(real)).free.map(({ edges }) => termCount(weights[edges[0]])),
    error: maxDifference(mapOf(plan), sinusoidMatrix('dct4', 16)),
  };
}

test('a whole number limits each coefficient, and a fraction their average', () => {
  const [two, between, three] = [2, 2.5, 3].map(searched);
  expect([two, three].map(({ counts }) => largest(counts))).toEqual([2, 3]);
  const average = sum(between.counts) / between.counts.length;
  expect(average).toBeLessThanOrEqual(2.5);
  expect(average).toBeGreaterThan(2.3);
  expect(between.error).toBeLessThan(two.error / 2);
});

test('a budget is not lost to floating point', () => {
  expect([termBudget(2.3, 50), termBudget(2.81, 27)]).toEqual([115, 75]);
});

test.each([
  [8, 2.81, 9.2135],
  [16, 2.86, 9.7556],
  [32, 3.02, 9.9408],
])("a LOT of %i channels at Chan and Yiu's %d terms has their coding gain", async (size, terms, gain) => {
  const { details } = await designFor({ transform: 'lot', size, terms });
  expect(details.sopot.terms / details.sopot.coefficients).toBeLessThanOrEqual(terms);
  expect(details.codingGain).toBeGreaterThanOrEqual(gain);
});

test.each([
  { transform: 'dct2', size: '4x4' },
  { transform: 'dst7', size: 4 },
  { transform: 'dct2', size: 5, joint: true },
  { transform: 'dct4', size: 8, reversible: true },
  { transform: 'mdct', size: 4 },
  { transform: 'cmfb', size: 4, rounds: 5 },
])('%o takes a fraction', async (request) => {
  const [coarse, fine] = await Promise.all([1.2, 4.8].map((terms) => designFor({ ...request, terms })));
  const quality = ({ details }) => (request.transform === 'cmfb' ? details.sopot.terms : details.snr);
  expect(quality(fine)).toBeGreaterThan(quality(coarse));
});

test('less than one term is refused', async () => {
  await expect(resolveRequest({ transform: 'lot', size: 8, terms: 0.9 })).rejects.toThrow(
    '--terms must be at least 1, not 0.9.',
  );
});
