import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bandMeasures, leastTheta } from '../../../../generator/families/codec/band/matrix.js';
import { readAdjustment } from '../../../../generator/families/codec/band/read-adjustment.js';
import { PUBLISHED_MEASURES } from '../../../support/published-bands.js';

it.each([16, 32])('measures the published matrix of size %i as known', (size) => {
  const adjustment = readAdjustment(join(process.env.DCTGEN_VECTORS, `published-band-${size}.csv`));
  const [measures, known] = [bandMeasures(adjustment), PUBLISHED_MEASURES[size]];
  expect(leastTheta(adjustment)).toBe(5);
  expect(measures.error).toBeCloseTo(known.error, 2);
  expect(measures.orthogonality).toBeCloseTo(known.orthogonality, 2);
  expect(measures.codingGain).toBeCloseTo(known.codingGain, 4);
  expect(measures.digits).toBe(known.digits);
});
