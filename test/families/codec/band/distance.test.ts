import { describe, expect, test } from 'vitest';
import { dot, identity, largest, range, scale } from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { blockTransform } from '../../../../generator/plan/engine/transform.js';
import { distance, modelOf, partingInputs, probed, trueModel } from '../../../support/approximation.js';
import { savedDesign } from '../../../support/saved-design.js';

const README = { transform: 'dst7', size: 32, theta: 5, inverse: true, shift: 7, outputWidth: 16 };

const exactOf = (request) => ({
  ...request,
  theta: undefined,
  guardBits: undefined,
  adjustment: undefined,
  standard: 'vvc',
});
const rms = (values) => Math.sqrt(dot(values, values) / values.length);

function noise(count, samples, { low, high }) {
  const random = new Random(7);
  return range(count).map(() => range(samples).map(() => random.integer(low, high)));
}

/** The core and what a user would compare it with, for each approximated type. */
function modelPairs(request) {
  const types = request.transform === 'mts' ? ['dst7', 'dct8'] : [request.transform];
  return Promise.all(
    types.map(async (type, at) => {
      const mode = request.transform === 'mts' ? at + 1 : 0;
      const reference =
        request.size === 64 ? trueModel(request, type) : await modelOf(exactOf(request), mode);
      return [await modelOf(request, mode), reference];
    }),
  );
}

describe('a 1-D core', () => {
  test("is 998 LSB from the exact one on the README's input, within its bound", async () => {
    const [[core, exact]] = await modelPairs(README);
    const ramp = range(32).map((lane) => 100 * (lane + 1));
    const { details, errorBound } = await savedDesign(README);
    expect(distance(core, exact, ramp)).toBe(998);
    expect(details.approximationBound).toBeGreaterThan(998);
    expect(errorBound).toBeLessThan(2);
  });

  test.each([
    README,
    { transform: 'dst7', size: 4, theta: 3, inputWidth: 9 },
    { transform: 'dct8', size: 8, theta: 5, inputWidth: 11, shift: 4, guardBits: 2 },
    { transform: 'dct8', size: 16, theta: 7, inverse: true, shift: 10, outputWidth: 11 },
    { transform: 'dst7', size: 8, theta: 5, outputWidth: 8 },
    { transform: 'mts', size: 32, theta: 5, zeroOut: true, inputWidth: 11, shift: 6 },
    { transform: 'mts', size: 16, theta: 4, inverse: true, inputWidth: 32 },
    { transform: 'dst7', size: 8, theta: 1, adjustment: scale(identity(8), -100), inputWidth: 8 },
    { transform: 'dst7', size: 8, theta: 5, inputWidth: 8, inputFormat: 'unsigned' },
    {
      transform: 'mts',
      size: 16,
      theta: 5,
      inputWidth: 10,
      inputFormat: 'unsigned',
      shift: 4,
      outputWidth: 15,
    },
    { transform: 'dct8', size: 8, theta: 5, inputWidth: 8, inputFormat: 'offset' },
    { transform: 'dst7', size: 64, theta: 5, inputWidth: 11, shift: 7 },
    { transform: 'dct8', size: 64, theta: 5, inverse: true, zeroOut: true, shift: 7, outputWidth: 16 },
  ])('keeps its bound, and nearly reaches it: %j', async (request) => {
    const { size, inputWidth = 16, inputFormat, outputWidth = Infinity } = request;
    const { details } = await savedDesign(request);
    const low = inputFormat === 'unsigned' ? 0 : -(2 ** (inputWidth - 1));
    const span = { low, high: low + 2 ** inputWidth - 1 };
    const linear = await modelPairs({ ...request, outputWidth: undefined });
    const distances = (await modelPairs(request)).flatMap(([core, reference], at) => {
      const [own, wanted] = linear[at].map((model) => probed(model, size));
      const parting = own.flatMap((row, k) => partingInputs(row, wanted[k], span, 2 ** (outputWidth - 1)));
      return [...parting, ...noise(50, size, span)].map((input) => distance(core, reference, input));
    });
    expect(details.approximation.reference).toBe(size === 64 ? 'true' : 'vvc');
    expect(largest(distances)).toBeLessThanOrEqual(details.approximationBound);
    expect(largest(distances)).toBeGreaterThan(0.95 * details.approximationBound);
  });

  test.each([
    README,
    { transform: 'dct8', size: 32, theta: 3, zeroOut: true, inputWidth: 9 },
    { transform: 'dst7', size: 32, theta: 5, inputWidth: 8, inputFormat: 'unsigned' },
  ])('has its typical error on other noise of the stated range: %j', async (request) => {
    const { approximation } = (await savedDesign(request)).details;
    const live = request.zeroOut ? 16 : 32;
    const inputs = noise(300, 32, approximation.noise);
    const [got, wanted] = (await modelPairs(request))[0].map((model) =>
      inputs.flatMap((input) => model(input).slice(0, live)),
    );
    const error = rms(got.map((value, at) => value - wanted[at]));
    expect(error / approximation.rms).toBeCloseTo(1, 1);
    expect(error / rms(wanted) / approximation.relativeRms).toBeCloseTo(1, 1);
  });

  test('that is exact has no such bound', async () => {
    expect((await savedDesign(exactOf(README))).details).toEqual({ bitExactTo: 'VVC' });
  });
});

describe.each([false, true])('the 2-D engine, inverse %s,', (inverse) => {
  test('keeps its bound and its typical error against the exact engine', async () => {
    const request = { transform: 'mts2d', theta: 5, maxSize: 16, inverse };
    const [design, exactDesign] = await Promise.all([request, exactOf(request)].map(savedDesign));
    const { approximationBound, approximation } = design.details;
    const [core, exact] = [design, exactDesign].map(({ arithmetic }) => blockTransform(arithmetic));
    const modelsOf = (shape) => [core, exact].map((model) => (block) => model(shape, block));
    const limit = 2 ** (design.arithmetic.inputWidth - 1);
    const span = { low: -limit, high: limit - 1 };

    const square = modelsOf({ width: 16, height: 16, horizontal: 'dst7', vertical: 'dst7' });
    const [own, wanted] = square.map((model) => probed(model, 256, limit - 1));
    const parted = own.flatMap((row, k) => partingInputs(row, wanted[k], span));
    const worst = largest(parted.map((block) => distance(...square, block)));
    const random = exactDesign.shapes.flatMap((shape) =>
      noise(2, shape.width * shape.height, span).map((block) => distance(...modelsOf(shape), block)),
    );
    expect(largest(random, worst)).toBeLessThanOrEqual(approximationBound);
    expect(worst).toBeGreaterThan((inverse ? 0.4 : 0.75) * approximationBound);

    const [got, aimed] = square.map((model) => noise(40, 256, approximation.noise).flatMap(model));
    expect(rms(got.map((value, at) => value - aimed[at])) / approximation.rms).toBeCloseTo(1, 1);
  });
});
