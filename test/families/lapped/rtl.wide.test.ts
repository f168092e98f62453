import { expect, test } from 'vitest';
import { PRESET_SEARCH, searchBank } from '../../../generator/families/lapped/search/cosine-search.js';
import { PRESET } from '../../../generator/families/lapped/search/preset.js';
import { expectRoundTrip } from '../../support/lapped-rtl.js';

test.each([
  { transform: 'lot', size: 8 },
  { transform: 'lot', size: 16, reversible: true, terms: 3 },
  { transform: 'mdct', size: 18, window: 'kbd' },
  { transform: 'mdct', size: 6, reversible: true, inputWidth: 32 },
  { transform: 'cmfb', size: 16 },
  { transform: 'cmfb', size: 6, overlap: 4, rounds: 20, inputWidth: 24 },
])('$transform $size reconstructs in RTL, under stalls', (request) => expectRoundTrip(request));

test('the search gives the preset again', () => {
  expect(searchBank(PRESET_SEARCH, () => undefined)).toEqual(PRESET);
});
