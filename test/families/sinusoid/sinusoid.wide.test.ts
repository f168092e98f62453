import { expect, it } from 'vitest';
import { algorithmsFor, fastPlan } from '../../../generator/algorithms/index.js';
import { maxDifference, range } from '../../../generator/math/matrix.js';
import { SINUSOIDS } from '../../../generator/math/sinusoids.js';
import { mapOf } from '../../../generator/plan/flow.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { attack, textbookMatrix } from '../../support/sinusoid-checks.js';

const SIZES = range(63).map((index) => index + 2);

function expectDefinition(kind, size) {
  const matrix = textbookMatrix(kind, size);
  expect(algorithmsFor(kind, size)).not.toEqual([]);
  for (const algorithm of algorithmsFor(kind, size)) {
    const error = maxDifference(mapOf(fastPlan(kind, size, algorithm)), matrix);
    expect(error, `${size} by ${algorithm}`).toBeLessThan(1e-11);
  }
}

it.each(SINUSOIDS)('%s equals its definition by every algorithm at every size to 64', (kind) => {
  for (const size of SIZES) expectDefinition(kind, size);
});

it.each([
  ['dct1', 257],
  ['dct2', 243],
  ['dst3', 254],
  ['dct4', 1024],
  ['dst4', 480],
  ['dct6', 172],
  ['dst7', 121],
  ['dht', 360],
])('%s %i equals its definition by every algorithm', expectDefinition);

it.each(SIZES)('the default core of size %i is within 1 LSB', async (size) => {
  await attack({ transform: SINUSOIDS[size % SINUSOIDS.length], size, inverse: size % 4 < 2 });
});

it.each([
  { transform: 'dct4', size: 18 },
  { transform: 'dct8', size: 8, algorithm: 'winograd' },
  { transform: 'dct2', size: 15, joint: true },
  { transform: 'dht', size: 16, reversible: true },
])('RTL matches the model on the whole stimulus: %o', async (request) => {
  expect((await cosimulateReport(request)).passed).toBe(true);
});
