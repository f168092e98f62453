import { describe, expect, test } from 'vitest';
import { codecMatrix } from '../../../generator/families/codec/kernels.js';
import { buildCore } from '../../../generator/library/generate.js';
import { apply, dot, range, scale, sum, transpose } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { sinusoidMatrix } from '../../../generator/math/sinusoids.js';
import { KERNEL_TYPES } from '../../../generator/plan/engine/factors.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { cosimulate } from '../../support/cosimulate.js';

const design = async (request) => designOf(await resolveRequest(request));
const model = async (request) => {
  const run = planRunner((await design(request)).plan);
  return (vector, mode = 0) => run(vector.map(BigInt), mode).map(Number);
};
const vectors = (size, count, width = 16) => {
  const random = new Random(size);
  return range(count).map(() => range(size).map(() => Number(random.signed(width))));
};
const adders = async (request) => (await buildCore({ pipeline: 0, ...request })).manifest.cost.adders;

describe('exact kernels', () => {
  test.each(KERNEL_TYPES)('%s is the matrix product, rounded half up and clipped', async (transform) => {
    for (const inverse of [false, true]) {
      const matrix = inverse ? transpose(codecMatrix(transform, 16)) : codecMatrix(transform, 16);
      const run = await model({ transform, size: 16, standard: 'vvc', inverse, shift: 7, outputWidth: 16 });
      for (const vector of vectors(16, 20)) {
        expect(run(vector)).toEqual(
          apply(matrix, vector).map((value) =>
            Math.max(-32768, Math.min(32767, Math.floor((value + 64) / 128))),
          ),
        );
      }
    }
  });

  test('zero-out drops outputs forward and ignores inputs in the inverse', async () => {
    const request = { transform: 'dst7', size: 32, standard: 'vvc' };
    const [vector] = vectors(32, 1);
    const lowHalf = (lanes) => lanes.map((value, lane) => (lane < 16 ? value : 0));
    expect((await model({ ...request, zeroOut: true }))(vector)).toEqual(
      lowHalf((await model(request))(vector)),
    );
    expect((await model({ ...request, zeroOut: true, inverse: true }))(vector)).toEqual(
      (await model({ ...request, inverse: true }))(lowHalf(vector)),
    );
  });
});

describe('the band approximation', () => {
  test.each(['dst7', 'dct8'])(
    "%s has the exact kernel's scale, and its inverse is its transpose",
    async (transform) => {
      for (const size of [16, 32, 64]) {
        const [forward, inverse] = await Promise.all(
          [false, true].map((side) => design({ transform, size, theta: 5, inverse: side })),
        );
        const unit = scale(forward.ideal, 1 / (64 * Math.sqrt(size)));
        const projections = sinusoidMatrix(transform, size).map((basis, k) => dot(basis, unit[k]));
        for (const projection of projections.slice(0, size / 4)) expect(projection).toBeCloseTo(1, 1);
        expect(inverse.ideal).toEqual(transpose(forward.ideal));
      }
    },
  );

  test('stays within its bound, with no bias', async () => {
    for (const [inverse, guardBits, shift] of [
      [false, 0, 0],
      [false, 2, 5],
      [true, 0, 7],
      [true, 3, 12],
      [true, 0, 0],
    ]) {
      const request = { transform: 'dst7', size: 8, theta: 4, inverse, guardBits, shift };
      const [{ ideal, errorBound }, run] = [await design(request), await model(request)];
      const errors = vectors(8, 2000).map((vector) =>
        run(vector).map((value, k) => value - apply(ideal, vector)[k] / 2 ** shift),
      );
      const worst = Math.max(...errors.flat().map(Math.abs));
      expect(worst).toBeLessThanOrEqual(errorBound);
      expect(worst).toBeGreaterThan(errorBound / 2);
      for (const lane of transpose(errors))
        expect(Math.abs(sum(lane) / lane.length)).toBeLessThan(errorBound / 25);
    }
  });

  test('with 7 guard bits has only the last rounding', async () => {
    expect((await design({ transform: 'dct8', size: 16, theta: 5, guardBits: 7 })).errorBound).toBeCloseTo(
      0.5,
      6,
    );
  });
});

describe('mts', () => {
  const cases = [false, true].flatMap((inverse) => [
    { size: 8, inverse },
    { size: 32, inverse, zeroOut: true, shift: 6 },
    { size: 16, inverse, theta: 5 },
    { size: 4, inverse, theta: 3, guardBits: 2, shift: 3 },
    { size: 64, inverse, theta: 4, zeroOut: true, shift: 12, outputWidth: 12 },
  ]);

  test.each(cases)('%o equals the three separate cores', async (request) => {
    const run = await model({ transform: 'mts', ...request });
    for (const [mode, transform] of KERNEL_TYPES.entries()) {
      const exact =
        transform === 'dct2' || !request.theta
          ? { standard: 'vvc', theta: undefined, guardBits: undefined }
          : {};
      const single = await model({ ...request, transform, ...exact });
      for (const vector of vectors(request.size, 10)) expect(run(vector, mode)).toEqual(single(vector));
    }
  });

  test('with θ = 5 takes fewer adders than the exact core at N = 32', async () => {
    expect(await adders({ transform: 'mts', size: 32, theta: 5 })).toBeLessThan(
      await adders({ transform: 'mts', size: 32 }),
    );
  });
});

describe('in RTL', () => {
  test.each([
    { transform: 'dct2', size: 2, standard: 'vvc', inputWidth: 2, pipeline: 0 },
    { transform: 'dct2', size: 8, standard: 'hevc', inverse: true, shift: 7, outputWidth: 16, pipeline: 1 },
    { transform: 'dst7', size: 4, standard: 'hevc', inputWidth: 32, outputWidth: 64, pipeline: 9 },
    { transform: 'dct8', size: 8, standard: 'vvc', shift: 30, optimize: 'delay', target: 'gates' },
    { transform: 'dct8', size: 8, theta: 16, inverse: true, shift: 7, guardBits: 1, pipeline: 3 },
    { transform: 'dst7', size: 4, theta: 1, inputWidth: 9, target: 'xilinx7' },
    { transform: 'mts', size: 4, inverse: true, pipeline: 0 },
    { transform: 'mts', size: 8, theta: 5, shift: 2, inputWidth: 9, pipeline: 1 },
    { transform: 'mts', size: 8, theta: 4, inverse: true, shift: 12, outputWidth: 9 },
  ])('%o matches the model', async (request) => {
    expect((await cosimulate(request)).length).toBeGreaterThan(100);
  });
});

test.each([
  [{ transform: 'dct2', size: '8x8', standard: 'vvc' }, /generate mts2d/],
  [{ transform: 'dct2', size: 8, theta: 5 }, /does not apply to dct2/],
  [{ transform: 'dst7', size: 64, standard: 'vvc' }, /only 4, 8, 16 or 32. Try --size 32, or --theta/],
  [{ transform: 'dst7', size: 8, standard: 'hevc' }, /Try --size 4, or --standard vvc/],
  [{ transform: 'dct8', size: 4, standard: 'hevc' }, /HEVC has no DCT-VIII/],
  [{ transform: 'dst7', size: 12, theta: 5 }, /Try --size 8/],
  [{ transform: 'dst7', size: 16, theta: 17 }, /--theta must be at most 16, not 17/],
  [{ transform: 'dst7', size: 16, theta: 5, standard: 'vvc' }, /one of the two/],
  [{ transform: 'dst7', size: 16, standard: 'vvc', guardBits: 2 }, /Add --theta/],
  [{ transform: 'dct2', size: 32, standard: 'hevc', zeroOut: true }, /HEVC zeroes out no/],
  [
    {
      transform: 'dst7',
      size: 4,
      theta: 1,
      adjustment: [
        [128, 1],
        [0, 128],
      ],
    },
    /does not fit --size 4/,
  ],
])('%o is refused', async (request, message) => {
  await expect(design(request)).rejects.toThrow(message);
});
