import { describe, expect, it } from 'vitest';
import { algorithmsFor, fastPlan, rotationPlan, unnormalisedPlan } from '../../generator/algorithms/index.js';
import { maxDifference } from '../../generator/math/matrix.js';
import { sinusoidMatrix, SINUSOIDS, unnormalisedMatrix } from '../../generator/math/sinusoids.js';
import { mapOf } from '../../generator/plan/flow.js';
import { operationCount } from '../../generator/plan/operation-count.js';

describe.each(SINUSOIDS)('%s', (kind) => {
  it('equals its definition by every algorithm, at small sizes', () => {
    for (const size of [2, 3, 4, 5, 6, 7, 8, 9, 12, 14]) {
      for (const algorithm of algorithmsFor(kind, size)) {
        const error = maxDifference(mapOf(fastPlan(kind, size, algorithm)), sinusoidMatrix(kind, size));
        expect(error, `${size} by ${algorithm}`).toBeLessThan(1e-12);
      }
    }
  });

  it('is a product of plane rotations and negations', () => {
    for (const size of [2, 3, 4, 6, 9, 16, 18]) {
      const plan = rotationPlan(kind, size);
      expect(maxDifference(mapOf(plan), sinusoidMatrix(kind, size))).toBeLessThan(1e-12);
      for (const { matrix } of plan.stages) {
        const [cos, sin] = [matrix[0][0], matrix[1]?.[0] ?? 0];
        expect(Math.hypot(cos, sin)).toBeCloseTo(1, 14);
        expect(matrix).toEqual(
          matrix.length === 1
            ? [[-1]]
            : [
                [cos, -sin],
                [sin, cos],
              ],
        );
      }
    }
  });
});

it.each([
  // Park 1987. For type I, DST-III and Hartley these are the additions that its recursion gives, not its tables.
  ['dct2', 16, 'lee', 32, 81],
  ['dct3', 16, 'lee', 32, 81],
  ['dct4', 16, 'lee', 48, 96],
  ['dst4', 16, 'lee', 48, 96],
  ['dct4', 64, 'lee', 256, 576],
  ['dct1', 17, 'lee', 17, 72],
  ['dst1', 15, 'lee', 17, 62],
  ['dst3', 8, 'lee', 12, 29],
  ['dst3', 16, 'lee', 32, 81],
  ['dst3', 32, 'lee', 80, 209],
  ['dst3', 64, 'lee', 192, 513],
  ['dht', 8, 'lee', 2, 26],
  ['dht', 16, 'lee', 10, 74],
  ['dht', 32, 'lee', 34, 194],
  ['dht', 64, 'lee', 98, 482],
  // Hsu and Liu 2008
  ['dct4', 3, 'radix', 3, 6],
  ['dct4', 5, 'radix', 11, 21],
  ['dct4', 7, 'radix', 28, 36],
  ['dct4', 9, 'radix', 16, 40],
  ['dct4', 25, 'radix', 110, 210],
  ['dct4', 27, 'radix', 79, 190],
  // Reznik 2013, whose additions are those of Winograd's 9-point module
  ['dst7', 4, 'winograd', 5, 11],
  ['dct6', 5, 'winograd', 3, 15],
  ['dct2', 9, 'winograd', 8, 34],
  // Masera, Martina and Masera 2017
  ['dct5', 4, 'winograd', 4, 13],
  ['dct5', 8, 'winograd', 16, 36],
  ['dct5', 8, 'prime-factor', 16, 36],
  ['dct8', 4, 'winograd', 5, 11],
  ['dct8', 8, 'winograd', 21, 77],
])(
  '%s %i by %s takes at most %i multiplications and %i additions',
  (kind, size, algorithm, multiplications, additions) => {
    const plan = unnormalisedPlan(kind, size, algorithm);
    expect(maxDifference(mapOf(plan), unnormalisedMatrix(kind, size))).toBeLessThan(1e-11);
    expect(operationCount(plan).multiplications).toBeLessThanOrEqual(multiplications);
    expect(operationCount(plan).additions).toBeLessThanOrEqual(additions);
  },
);
