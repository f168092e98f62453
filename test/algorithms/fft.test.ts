import { describe, expect, test } from 'vitest';
import { hasFft, mdctLoops, sinusoidLoops } from '../../generator/algorithms/fft/index.js';
import { maxDifference, range } from '../../generator/math/matrix.js';
import { mapOf } from '../../generator/plan/flow.js';
import { unrollLoops } from '../../generator/plan/loops.js';
import { unshifted } from '../../generator/quantise/loops.js';
import { definitionOf, LONG_KINDS, LONG_SIZES, vorbisWindow, windowOf } from '../support/long.js';
import { attack } from '../support/sinusoid-checks.js';

const mapOfLoops = (real) =>
  mapOf(unrollLoops(unshifted(real)).plan).map((row) => row.map((entry) => entry * 2 ** real.exponent));

// Each radix comes first in one of these, and later in another.
describe.each([16, 24, 40, 64, 72, 120, 200])('the loops of %i points', (size) => {
  test.each(LONG_KINDS)('are the %s', (transform) => {
    const map = mapOfLoops(sinusoidLoops(transform, size));
    expect(maxDifference(map, definitionOf({ transform, size }))).toBeLessThan(1e-12);
  });

  test.each([false, true])('are the MDCT with each window, inverse %s', (inverse) => {
    for (const window of ['sine', 'kbd', vorbisWindow(size)]) {
      const request = { transform: 'mdct', size, inverse, window };
      const map = mapOfLoops(mdctLoops(windowOf(request).slice(0, size), inverse));
      expect(maxDifference(map, definitionOf(request))).toBeLessThan(1e-12);
    }
  });
});

test('the tables grow as N, and the sums as log N', () => {
  for (const size of LONG_SIZES) {
    const { tables, passes } = sinusoidLoops('dct4', size);
    expect(tables.flat().length).toBeLessThanOrEqual(1.5 * size);
    expect(passes.flatMap(({ sums }) => sums).length).toBeLessThanOrEqual(8 * Math.log2(size));
  }
});

test('the sizes are the multiples of 8 with factors 2, 3 and 5', () => {
  expect(range(130).filter((size) => hasFft('dst3', size))).toEqual([
    16, 24, 32, 40, 48, 64, 72, 80, 96, 120, 128,
  ]);
  expect([hasFft('dct2', 4320), hasFft('dct1', 64), hasFft('dht', 64)]).toEqual([false, false, false]);
});

test.each([
  { transform: 'dct2', size: 40 },
  { transform: 'dct2', size: 32, inverse: true, inputWidth: 40, maxError: 3 },
  { transform: 'dst3', size: 24, inputWidth: 2 },
  { transform: 'dct4', size: 64, shift: 7, maxError: 0.52 },
  { transform: 'dst4', size: 16, inputWidth: 32, shift: 30 },
  { transform: 'dst2', size: 16, maxError: 5000 },
])('the integer loops of %o keep their bound under attack', async (request) => {
  const { design, found } = await attack({ ...request, algorithm: 'fft' });
  expect(design.loops).toBeDefined();
  expect(found).toBeGreaterThan(0.4);
});
