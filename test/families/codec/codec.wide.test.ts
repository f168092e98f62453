import { expect, test } from 'vitest';
import { BAND_SIZES, MAX_THETA } from '../../../generator/families/codec/band/matrix.js';
import { KERNEL_SIZES } from '../../../generator/families/codec/kernels.js';
import { range } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { KERNEL_TYPES } from '../../../generator/plan/engine/factors.js';
import { cosimulate } from '../../support/cosimulate.js';

const random = new Random(1);
const exact = [...KERNEL_TYPES, 'mts'].flatMap((transform) =>
  KERNEL_SIZES.vvc[transform === 'mts' ? 'dst7' : transform].flatMap((size) =>
    [false, true].map((inverse) => ({ transform, size, standard: 'vvc', inverse })),
  ),
);
const band = BAND_SIZES.flatMap((size) =>
  range(MAX_THETA)
    .filter((index) => size <= 16 || index % 5 === 0)
    .map((index) => ({
      transform: random.pick(['dst7', 'dct8', 'mts']),
      size,
      theta: index + 1,
      inverse: random.next() < 0.5,
      guardBits: random.integer(0, 7),
    })),
);
const requests = [...exact, ...band].map((request) => ({
  ...request,
  inputWidth: random.integer(2, 32),
  shift: random.pick([0, 0, 1, 7, 12]),
  outputWidth: random.pick([undefined, undefined, 8, 16, 48]),
  zeroOut: random.next() < 0.3,
  pipeline: random.pick([0, 1, 2, 3, 8]),
  target: random.pick(['ice40', 'ice40', 'xilinx7', 'gates']),
  effort: 0,
}));

test.each(requests)('%j matches the model', async (request) => {
  expect((await cosimulate(request)).length).toBeGreaterThan(100);
});
