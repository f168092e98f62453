import { describe, expect, test } from 'vitest';
import { PUBLISHED_EDGE, publishedBank, publishedPrototype } from '../../../bench/published-cmfb.js';
import { cosineBank, lotBank } from '../../../generator/families/lapped/maths/banks.js';
import { latticePrototype } from '../../../generator/families/lapped/maths/lattice.js';
import { bankAttenuation, filterAttenuation } from '../../../generator/families/lapped/maths/stop-band.js';
import { lotRotations } from '../../../generator/families/lapped/plans/lot.js';
import { allocateTerms } from '../../../generator/families/lapped/search/allocate-terms.js';
import { cosineLadder } from '../../../generator/families/lapped/search/cosine-search.js';
import { codingGain } from '../../../generator/math/coding-gain.js';
import { maxDifference, tabulate } from '../../../generator/math/matrix.js';
import { mapOf, overlapAdd } from '../../../generator/plan/flow.js';
import { ladderOf } from '../../../generator/quantise/lifting/factor.js';
import {
  butterflyAdders,
  coefficientsOf,
  ladderFilters,
  ladderPlan,
  totalTerms,
} from '../../../generator/quantise/lifting/ladder.js';
import { anyLattice, reconstructionError } from '../../support/lapped.js';

describe('a ladder with real coefficients', () => {
  test.each([4, 6, 8, 12, 32])('is the LOT of %i channels', (size) => {
    const ladder = ladderOf(lotRotations(size));
    expect(maxDifference(ladderFilters(ladder, 'analysis'), lotBank(size))).toBeLessThan(1e-12);
    expect(maxDifference(ladderFilters(ladder, 'synthesis'), lotBank(size))).toBeLessThan(1e-12);
    for (const fused of [false, true])
      expect(maxDifference(mapOf(ladderPlan(ladder, { fused })), lotBank(size))).toBeLessThan(1e-12);
  });

  test.each([2, 4, 6, 8, 16])('is any cosine-modulated bank of %i channels', (size) => {
    for (const overlap of [1, 2, 3, 4]) {
      // Multiples of 45° are wires or butterflies, not rotations.
      const special = [1, 2, 3].map((stride) =>
        tabulate(size / 2, overlap, (pair, stage) => ((pair + stride * stage) % 5) * (Math.PI / 4) || 0.3),
      );
      for (const lattice of [anyLattice(size, overlap), ...special]) {
        const expected = cosineBank(latticePrototype(lattice), size);
        expect(maxDifference(ladderFilters(cosineLadder(lattice), 'analysis'), expected)).toBeLessThan(1e-11);
      }
    }
  });

  test('keeps the butterflies of a DCT-IV exact, and shares a step between rotations in a row', () => {
    const ladder = cosineLadder(anyLattice(16, 2));
    expect([butterflyAdders(ladder), coefficientsOf(ladder).length]).toEqual([48, 83]);
  });
});

describe('SOPOT coefficients', () => {
  test.each([
    [8, 9.2135],
    [16, 9.7556],
    [32, 9.9408],
    [64, 10.0501],
    [128, 10.0819],
  ])("of three terms give a LOT of %i channels Chan and Yiu's coding gain", (size, gain) => {
    const real = ladderOf(lotRotations(size));
    const budget = 3 * coefficientsOf(real).length;
    const ladder = allocateTerms(real, budget, 'coding-gain');
    expect(totalTerms(coefficientsOf(ladder))).toBeLessThanOrEqual(budget);
    expect(codingGain(ladderFilters(ladder, 'analysis'), ladderFilters(ladder, 'synthesis'))).toBeGreaterThan(
      gain,
    );
  });

  test('of one term still reconstruct', () => {
    const real = cosineLadder(anyLattice(8, 3));
    const ladder = allocateTerms(real, coefficientsOf(real).length, 'distance');
    const [analysis, synthesis] = [ladderFilters(ladder, 'analysis'), ladderFilters(ladder, 'synthesis')];
    expect(maxDifference(analysis, synthesis)).toBeGreaterThan(0.01);
    expect(reconstructionError(analysis, overlapAdd(synthesis))).toBeLessThan(1e-12);
  });
});

test("Chan, Liu and Ho's tables give about the attenuations that they report", () => {
  const filters = mapOf(publishedBank({ scaled: true }));
  expect(maxDifference(filters, cosineBank(publishedPrototype(), 16))).toBeLessThan(0.02);
  expect(filterAttenuation(publishedPrototype(), 0, PUBLISHED_EDGE)).toBeCloseTo(37, 0);
  expect(Math.abs(bankAttenuation(filters, PUBLISHED_EDGE) - 33.6)).toBeLessThan(0.2);
});
