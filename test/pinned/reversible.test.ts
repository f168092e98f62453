import { expect, test } from 'vitest';
import { goldenModel } from '../../generator/library/golden-model.js';
import { range } from '../../generator/math/matrix.js';
import { resolveRequest } from '../../generator/spec/request.js';

const inputOf = (size: number) => range(size).map((n) => BigInt((((n + 1) * 40503) % 65536) - 32768));

// What released forward cores gave for that input. It stands for users' coded data, so it is never regenerated.
test.each([
  [{ transform: 'dht', size: 8 }, [5769, 8993, -21877, -15470, -10939, 39935, 1, 15470]],
  [{ transform: 'dct1', size: 5 }, [-4722, 9563, -25971, 25033, 14404]],
  [
    { transform: 'dct1', size: 9, terms: 3 },
    [6045, -10719, 17390, -12708, -15137, -9235, 17939, 38005, -10550],
  ],
  [
    { transform: 'dct3', size: 16 },
    [
      -651, 3511, -10345, 5871, 17790, -9045, 600, -31713, -3186, 6327, -12659, -15682, 55446, 10372, 18551,
      -4248,
    ],
  ],
  [
    { transform: 'dst1', size: 15 },
    [-1540, 6498, -15847, 12718, 9167, 1934, -13161, -21878, 10525, 864, -12277, 56473, 11194, 257, -11713],
  ],
])('a new inverse undoes the released reversible %j', async (request, coded) => {
  const spec = await resolveRequest({ ...request, reversible: true, inverse: true, inputWidth: 20 });
  expect(goldenModel(spec)([{ lanes: coded.map(BigInt) }]).beats[0].lanes).toEqual(inputOf(request.size));
});
