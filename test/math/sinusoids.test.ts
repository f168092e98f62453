import { expect, test } from 'vitest';
import { codecMatrix, KERNEL_SIZES } from '../../generator/families/codec/kernels.js';
import { identity, maxDifference, multiply, scale, transpose } from '../../generator/math/matrix.js';
import { sinusoidMatrix, SINUSOIDS } from '../../generator/math/sinusoids.js';
import { KERNEL_TYPES } from '../../generator/plan/engine/factors.js';

test.each(SINUSOIDS)('%s is orthonormal', (kind) => {
  for (const size of [2, 3, 8, 17]) {
    const matrix = sinusoidMatrix(kind, size);
    expect(maxDifference(multiply(matrix, transpose(matrix)), identity(size))).toBeLessThan(1e-14);
  }
});

test.each(KERNEL_TYPES)("VVC's %s is within 1.5 of the real transform at scale 64·√N", (type) => {
  for (const size of KERNEL_SIZES.vvc[type]) {
    expect(
      maxDifference(codecMatrix(type, size), scale(sinusoidMatrix(type, size), 64 * Math.sqrt(size))),
    ).toBeLessThan(1.5);
  }
});

test('the 4-point matrices are those of the standards', () => {
  expect(codecMatrix('dct2', 4)).toEqual([
    [64, 64, 64, 64],
    [83, 36, -36, -83],
    [64, -64, -64, 64],
    [36, -83, 83, -36],
  ]);
  expect(codecMatrix('dst7', 4)).toEqual([
    [29, 55, 74, 84],
    [74, 74, 0, -74],
    [84, -29, -74, 55],
    [55, -84, 74, -29],
  ]);
  expect(codecMatrix('dct8', 4)[0]).toEqual([84, 74, 55, 29]);
});
