import { describe, expect, it } from 'vitest';
import {
  adjustmentFault,
  bandMeasures,
  inBand,
  intraCodingGain,
  leastTheta,
} from '../../../../generator/families/codec/band/matrix.js';
import {
  identity,
  maxDifference,
  multiply,
  range,
  scale,
  transpose,
} from '../../../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../../../generator/math/sinusoids.js';
import { coreMatrix } from '../../../../generator/plan/engine/factors.js';

const withEntry = (row, column, value) => {
  const matrix = scale(identity(4), 128);
  matrix[row][column] = value;
  return matrix;
};

describe('the band', () => {
  it('has θ taps a row, and the odd one out above the diagonal', () => {
    const columns = (theta) => range(12).filter((column) => inBand(theta, 5, column));
    expect([1, 2, 4, 5].map(columns)).toEqual([[5], [5, 6], [4, 5, 6, 7], [3, 4, 5, 6, 7]]);
    const tables = [withEntry(0, 0, 1), withEntry(0, 1, 1), withEntry(1, 0, 1), withEntry(3, 0, 1)];
    expect(tables.map(leastTheta)).toEqual([1, 2, 3, 7]);
  });

  it('is followed by a DST-III', () => {
    expect(
      maxDifference(coreMatrix('dst7', sinusoidMatrix('dct2', 8), true), sinusoidMatrix('dst3', 8)),
    ).toBeLessThan(1e-12);
  });

  it('names what is wrong with a table', () => {
    expect(adjustmentFault(withEntry(0, 1, -127), 4, 2)).toBeUndefined();
    expect(adjustmentFault(withEntry(0, 1, 3), 8, 2)).toBe('it is 4 × 4, not 8 × 8');
    expect(adjustmentFault(withEntry(2, 0, 3), 4, 3)).toMatch(/row 3, column 1 is 3.*needs --theta 5/);
    for (const value of [-128, 129, 0.5])
      expect(adjustmentFault(withEntry(1, 1, value), 4, 1)).toMatch(/from -127 to 128/);
  });
});

describe('the measures', () => {
  it('match a case worked by hand', () => {
    // A·Aᵀ/128² − I is 1/4 − 1 in one place; 96 = 128 − 32 has two digits.
    expect(bandMeasures(withEntry(2, 2, 64)).orthogonality).toBeCloseTo(10 * Math.log10(0.75 ** 2 / 16), 10);
    expect(bandMeasures(withEntry(2, 2, 96)).digits).toBe(5);
  });

  it('find almost no error in the exact adjustment, rounded', () => {
    const exact = multiply(transpose(sinusoidMatrix('dst3', 8)), sinusoidMatrix('dst7', 8));
    const measures = bandMeasures(exact.map((row) => row.map((entry) => Math.round(128 * entry))));
    expect(measures.error).toBeLessThan(-48);
    expect(measures.codingGain).toBeCloseTo(intraCodingGain(sinusoidMatrix('dst7', 8)), 2);
  });

  it('give no coding gain for scaling, and none at all to a singular matrix', () => {
    const dst7 = sinusoidMatrix('dst7', 16);
    expect(intraCodingGain(dst7)).toBeCloseTo(7.3702, 4);
    expect(intraCodingGain(dst7.map((row, k) => row.map((entry) => entry * (k + 1))))).toBeCloseTo(7.3702, 4);
    expect(bandMeasures(withEntry(1, 1, 0)).codingGain).toBe(-Infinity);
  });
});
