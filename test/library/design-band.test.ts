import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { designBand } from '../../generator/library/design-band.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { savedDesign } from '../support/saved-design.js';
import { scratchFiles } from '../support/scratch-files.js';

const save = scratchFiles();

it('writes a table that --adjustment takes, and measures it the same again', async () => {
  const out = save('');
  const found = designBand({ size: 8, theta: 3, lambda: 20, moves: 500, out });
  expect(found.search).toMatchObject({ lambda: 20, gamma: 1.5 });
  expect(designBand({ adjustment: out })).toEqual({ ...found, search: undefined });
  const spec = await resolveRequest({ transform: 'dst7', size: 8, theta: 3, adjustment: out });
  expect(spec.coefficients.adjustment).toEqual(found.adjustment);
});

it('gives the matrix of generate by default, and designs for sizes that have no core', async () => {
  const { coefficients } = await resolveRequest({ transform: 'dct8', size: 32, theta: 5 });
  expect(designBand({ size: 32, theta: 5 })).toMatchObject({
    adjustment: coefficients.adjustment,
    buildable: true,
  });
  const odd = designBand({ size: 7, theta: 5, moves: 2000 });
  expect(odd.buildable).toBe(false);
  expect(odd.codingGains.dst7 - odd.measures.codingGain).toBeLessThan(0.03);
});

it('gives the error on white noise that a core of the matrix shows', async () => {
  const { approximation } = (await savedDesign({ transform: 'dst7', size: 64, theta: 5 })).details;
  expect(designBand({ size: 64, theta: 5 }).relativeRms / approximation.relativeRms).toBeCloseTo(1, 1);
});

const table = save([
  [128, 4],
  [-4, 128],
]);
it.each([
  [{ size: 16 }, /Give --size and --theta/],
  [{ size: 16, theta: 0 }, /--theta must be at least 1/],
  [{ size: 16, theta: 5, lambda: -1 }, /--lambda must be at least 0/],
  [{ adjustment: table, seed: 2 }, /--seed steers a search/],
  [{ adjustment: table, theta: 2 }, /needs --theta 3/],
  [{ adjustment: table, out: table }, /needs that file/],
])('refuses bad request %#', (request, message) => {
  expect(() => designBand(request)).toThrow(Refusal);
  expect(() => designBand(request)).toThrow(message);
  expect(readFileSync(table, 'utf8')).toBe('128,4\n-4,128\n');
});
