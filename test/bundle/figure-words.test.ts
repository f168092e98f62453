import { expect, test } from 'vitest';
import { accuracyRows, costText, memoryRows } from '../../generator/bundle/figure-words.js';
import { coreSummary } from '../../generator/cli/core-summary.js';
import { buildCore } from '../../generator/library/generate.js';

const BAND = { transform: 'dst7', size: 4, theta: 3, inverse: true, shift: 7 };
const FILTER = { transform: 'filter', response: [1, 1, 0, 0], inputWidth: 6 };

const manifestFor = async (request) => (await buildCore({ effort: 0, ...request })).manifest;
const named = (manifest) => Object.fromEntries(accuracyRows(manifest).map(({ name, text }) => [name, text]));

test('the summary of a band core names both errors, and its saturation', async () => {
  const manifest = await manifestFor({ ...BAND, outputWidth: 16 });
  const summary = coreSummary({ dir: 'out', manifest });
  expect(summary).toMatch(
    `at most ${manifest.approximationBound?.toLocaleString('en-US')} LSB from VVC's exact transform`,
  );
  expect(summary).toMatch(/typical +[\d.,]+ LSB RMS from it, or [\d.]+% .* on white noise in -[\d,]+…[\d,]+/);
  expect(summary).toMatch(
    /rounding +at most [\d.]+ LSB from the band approximation's own matrix, unless it sat/,
  );
  expect(summary).toMatch(/saturation +possible: an output beyond 16 bits/);
  expect(summary).toMatch(/0 multipliers, [\d,]+ register bits, 0 memory bits/);
});

test('an --output-width that holds every output is no saturation', async () => {
  const manifest = await manifestFor({ ...BAND, outputWidth: 24 });
  expect(manifest.canSaturate).toBe(false);
  expect(coreSummary({ dir: 'out', manifest })).not.toMatch('saturat');
});

test.each([
  [
    { transform: 'dct2', size: 4, standard: 'hevc' },
    /^none: bit-exact to HEVC's integer transform$/,
    undefined,
  ],
  [
    { transform: 'dct2', size: 4, standard: 'vvc', outputWidth: 8 },
    /bit-exact.*, unless it saturates$/,
    undefined,
  ],
  [
    { transform: 'dct2', size: 4, standard: 'vvc', shift: 2 },
    /bit-exact to VVC's/,
    'at most 0.5 LSB from the unrounded product',
  ],
  [{ transform: 'dct4', size: 3 }, /^at most [\d.]+ LSB from the core's formula/, undefined],
  [{ transform: 'gft', graph: 'path:5' }, /from the core's formula/, undefined],
  [{ transform: 'gft', graph: 'path:5', givens: 1 }, /not the true eigenvectors$/, undefined],
  [{ transform: 'dctplus', size: 4, update: 'loop:0:1', keep: 2 }, /--keep pruned, not the exact/, undefined],
  [{ ...FILTER, algorithm: 'sparse', maxTerms: 2 }, /the fitted response, not the one asked for$/, undefined],
  [{ ...FILTER, algorithm: 'transform' }, /from the core's formula/, undefined],
])('%j says what its error is against', async (request, error, rounding) => {
  const rows = named(await manifestFor(request));
  expect(rows.error).toMatch(error);
  expect(rows.rounding).toBe(rounding);
});

test("an engine's clip is the codec's own, so it stays bit-exact", async () => {
  const manifest = await manifestFor({ transform: 'dct2', size: 4, standard: 'vvc', outputWidth: 8 });
  expect(named({ ...manifest, transform: 'mts2d' }).error).toBe("none: bit-exact to VVC's integer transform");
});

test('the summary counts the memories of an 8 × 8 core', async () => {
  const manifest = await manifestFor({ transform: 'dct2', size: '8x8', inputWidth: 8 });
  expect(coreSummary({ dir: 'out', manifest })).toMatch(
    /memory +\d,\d{3} bits in 16 memories; each memory may take whole block RAMs/,
  );
  const older = { ...manifest, cost: { ...manifest.cost, memories: undefined } };
  expect(memoryRows(older)[0].text).toMatch(/^[\d,]+ memory bits; each/);
});

test('a released manifest gets no figure that it lacks', async () => {
  const old = {
    ...(await manifestFor(BAND)),
    approximationBound: undefined,
    approximation: undefined,
    canSaturate: undefined,
  };
  old.cost = { adders: 9, depth: 2, registerBits: 40 };
  expect(named(old).error).toMatch('not recorded');
  expect(named({ ...old, transform: 'mts2d', errorBound: 0 }).error).toMatch('not recorded');
  expect(costText(old)).toBe('9 adders, 2 deep, 40 register bits');
  expect(memoryRows(old)).toEqual([]);
});
