import { describe, expect, test } from 'vitest';
import { networkDepth } from '../../../generator/adders/matrix/cost.js';
import { countNegations } from '../../../generator/adders/matrix/negations.js';
import { codecMatrix, keptCoefficients } from '../../../generator/families/codec/kernels.js';
import { transpose } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { disguised, solved } from './support.js';

const cost = (network) => network.adders.length + countNegations(network);
const bothWays = (matrix) => [matrix, transpose(matrix)];

describe("VVC's kernels, forward and inverse", () => {
  test.each([
    ['dct2', 4, 14],
    ['dct2', 8, 51],
    ['dct2', 16, 165],
    ['dct2', 32, 495],
    ['dct2', 64, 1500],
    ...['dst7', 'dct8'].flatMap((type) => [
      [type, 4, 22],
      [type, 8, 93],
      [type, 16, 190],
      [type, 32, 500],
    ]),
  ])('%s %i takes at most %i adders', (type, size, most) => {
    for (const matrix of bothWays(codecMatrix(type, size)))
      expect(cost(solved(matrix))).toBeLessThanOrEqual(most);
  });

  test.each([
    ['dct2', 64, [1157, 1132]],
    ['dst7', 32, [604, 561]],
  ])('%s %i with zero-out beats da4ml and the full kernel', (type, size, peer) => {
    const full = bothWays(codecMatrix(type, size));
    bothWays(full[0].slice(0, keptCoefficients(type, size))).forEach((matrix, way) => {
      expect(cost(solved(matrix))).toBeLessThan(Math.min(peer[way], cost(solved(full[way]))));
    });
  });

  test.each([
    ['dct2', 4, [15, 17], [4, 3]],
    ['dct2', 8, [58, 58], [5, 5]],
    ['dct2', 16, [191, 192], [6, 6]],
    ['dct2', 32, [629, 629], [7, 7]],
    ['dct2', 64, [2183, 2183], [8, 8]],
    ['dst7', 4, [31, 31], [4, 4]],
    ['dst7', 8, [114, 116], [5, 5]],
    ['dst7', 16, [308, 305], [6, 6]],
    ['dst7', 32, [1097, 1091], [7, 7]],
  ])("%s %i reaches da4ml's least depth with no more adders", (type, size, adders, depths) => {
    bothWays(codecMatrix(type, size)).forEach((matrix, way) => {
      const network = solved(matrix, { objective: 'delay' });
      expect(networkDepth(network)).toBeLessThanOrEqual(depths[way]);
      expect(cost(network)).toBeLessThanOrEqual(adders[way]);
    });
  });

  test('a shuffled and sign-flipped DST-VII 32 takes at most 10% more', () => {
    const matrix = codecMatrix('dst7', 32);
    expect(cost(solved(disguised(new Random(1), matrix)))).toBeLessThanOrEqual(1.1 * cost(solved(matrix)));
  });
});
