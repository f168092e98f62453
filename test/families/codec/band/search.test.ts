import { describe, expect, it } from 'vitest';
import { defaultAdjustment } from '../../../../generator/families/codec/band/default.js';
import {
  adjustmentFault,
  approximateDst7,
  BAND_SIZES,
  bandMeasures,
  coefficientVariances,
  intraCodingGain,
} from '../../../../generator/families/codec/band/matrix.js';
import { BandObjective } from '../../../../generator/families/codec/band/objective.js';
import { defaultSearch, searchBand } from '../../../../generator/families/codec/band/search.js';
import { dot, range, sum } from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { sinusoidMatrix } from '../../../../generator/math/sinusoids.js';
import { PUBLISHED_MEASURES } from '../../../support/published-bands.js';

const THETAS = range(16).map((index) => index + 1);

/** The objective from its definition. */
function cost(adjustment, { lambda, mu, gamma }) {
  const size = adjustment.length;
  const { error, orthogonality, digits } = bandMeasures(adjustment);
  const linear = (decibels) => 10 ** (decibels / 10) * size ** 2;
  const ideal = coefficientVariances(sinusoidMatrix('dst7', size));
  const rows = approximateDst7(adjustment);
  const loss = sum(
    coefficientVariances(rows).map((variance, k) => variance / ideal[k] - dot(rows[k], rows[k])),
  );
  return linear(error) + lambda * linear(orthogonality) + mu * digits + gamma * loss;
}

describe('the default matrices', () => {
  it.each([16, 32])('beat the published one of size %i on all four measures', (size) => {
    const [ours, theirs] = [bandMeasures(defaultAdjustment(size, 5)), PUBLISHED_MEASURES[size]];
    expect(ours.error).toBeLessThan(theirs.error - 0.005);
    expect(ours.orthogonality).toBeLessThan(theirs.orthogonality - 0.005);
    expect(ours.codingGain).toBeGreaterThan(theirs.codingGain + 0.00005);
    expect(ours.digits).toBeLessThan(theirs.digits);
  });

  it.each([16, 32, 64])(
    'of size %i come within 0.02 dB of the DST-VII, with O under −50 dB, from θ = 4',
    (size) => {
      const ideal = intraCodingGain(sinusoidMatrix('dst7', size));
      for (const theta of THETAS.slice(3)) {
        const { codingGain, orthogonality } = bandMeasures(defaultAdjustment(size, theta));
        expect(Math.abs(codingGain - ideal), `θ = ${theta}`).toBeLessThan(0.02);
        expect(orthogonality, `θ = ${theta}`).toBeLessThan(-50);
      }
    },
  );

  it.each(BAND_SIZES)('of size %i keep to their bands', (size) => {
    for (const theta of THETAS)
      expect(adjustmentFault(defaultAdjustment(size, theta), size, theta)).toBeUndefined();
  });

  it('stop changing once the band covers the matrix', () => {
    expect(defaultAdjustment(4, 16)).toEqual(defaultAdjustment(4, 7));
    expect(defaultAdjustment(4, 7)).not.toEqual(defaultAdjustment(4, 4));
  });

  it.each([
    [4, 16],
    [8, 4],
    [16, 5],
    [32, 2],
  ])('are what the search finds at size %i, θ = %i', (size, theta) => {
    expect(searchBand(defaultSearch(size, theta))).toEqual(defaultAdjustment(size, theta));
  });
});

describe('the search', () => {
  it('prices each move as the definition does', () => {
    const weights = { lambda: 70, mu: 0.01, gamma: 3 };
    const objective = new BandObjective(7, 4, weights);
    objective.exact.forEach((value, tap) => objective.add(tap, Math.round(value)));
    const random = new Random(5);
    for (let move = 0; move < 100; move++) {
      const before = objective.matrix(objective.values);
      const taps = new Int32Array(4).map(() => random.integer(0, 7));
      const steps = new Int32Array(4).map(() => random.integer(-2, 2));
      const refuse = move % 3 === 0;
      const rise = objective.attempt(taps, steps, 4, refuse ? -Infinity : Infinity);
      const after = objective.matrix(objective.values);
      if (refuse) expect(after).toEqual(before);
      expect(rise).toBeCloseTo(cost(after, weights) - cost(before, weights), 5);
    }
  });

  const quick = { ...defaultSearch(11, 5), moves: 3000 };
  const measured = (settings) => bandMeasures(searchBand({ ...quick, ...settings }));

  it('follows each weight', () => {
    const base = measured({});
    expect(measured({ lambda: 1 }).error).toBeLessThan(base.error - 1);
    expect(measured({ lambda: 1 }).orthogonality).toBeGreaterThan(base.orthogonality + 5);
    expect(measured({ mu: 0.05 }).digits).toBeLessThan(base.digits - 10);
    expect(measured({ gamma: 0 }).codingGain).toBeLessThan(base.codingGain - 0.01);
  });

  it('improves on the rounded real solution, differently for each seed', () => {
    expect(cost(searchBand(quick), quick)).toBeLessThan(cost(searchBand({ ...quick, moves: 0 }), quick));
    expect(searchBand({ ...quick, seed: 2 })).not.toEqual(searchBand(quick));
  });

  it.each([{ lambda: 0, mu: 0, gamma: 0 }, { lambda: 0, gamma: 1e6 }, { lambda: 1e6 }, { mu: 1e6 }])(
    'gives a legal matrix with the weights %o',
    (weights) => {
      expect(adjustmentFault(searchBand({ ...quick, ...weights, moves: 300 }), 11, 5)).toBeUndefined();
    },
  );
});
