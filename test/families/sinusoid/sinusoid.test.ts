import { describe, expect, it } from 'vitest';
import { DEFAULT_EFFORT, estimateCost } from '../../../generator/adders/estimate.js';
import { algorithmsFor } from '../../../generator/algorithms/index.js';
import { Refusal } from '../../../generator/errors.js';
import { family } from '../../../generator/families/sinusoid/sinusoid.js';
import { dot, identity, maxDifference, multiply, range, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { SINUSOIDS } from '../../../generator/math/sinusoids.js';
import { mapOf } from '../../../generator/plan/flow.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { openSpec } from '../../../generator/spec/open.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { asVersion1 } from '../../support/saved-design.js';
import { attack, designFor, idealOf, textbookMatrix } from '../../support/sinusoid-checks.js';

/** The matrix that a description's formula gives to someone who has nothing else. */
function matrixFromWords(formula, size) {
  const [entry, ...edges] = formula.match(/C\[k\]\[n\] = (.*)\.$/)[1].split(', times sqrt(1/2) if ');
  const code = entry
    .replace(/(?<=[\w)]) (?=[\w(])/g, '*')
    .replace(/sqrt|cos|sin/g, 'Math.$&')
    .replace(/pi/g, 'Math.PI');
  const value = new Function('k', 'n', `return ${code}`);
  return tabulate(size, size, (k, n) => {
    const holding = edges.filter((edge) => edge.match(/\d+/g).map(Number).includes({ k, n }[edge[0]]));
    return value(k, n) * Math.SQRT1_2 ** holding.length;
  });
}

describe('accuracy', () => {
  it.each(SINUSOIDS)('%s is within 1 LSB both ways, and says what it computes', async (transform) => {
    const index = SINUSOIDS.indexOf(transform);
    await attack({ transform, size: 2, inverse: index % 2 === 0, algorithm: algorithmsFor(transform, 2)[0] });
    await attack({ transform, size: 7, inverse: true, algorithm: algorithmsFor(transform, 7)[0] });
    const size = 3 + (index % 3);
    const { design } = await attack({ transform, size });
    expect(maxDifference(design.ideal, textbookMatrix(transform, size))).toBeLessThan(1e-13);
    expect(maxDifference(matrixFromWords(design.description.formula, size), design.ideal)).toBeLessThan(
      1e-13,
    );
  });

  it.each([
    { inputWidth: 2 },
    { inputWidth: 32 },
    { inputWidth: 35, inverse: true },
    { shift: 7 },
    { maxError: 0.51 },
    { terms: 2, algorithm: 'lee' },
  ])('holds with %o', async (options) => {
    await attack({ transform: 'dct4', size: 6, algorithm: 'radix', ...options });
  });

  it('spends --max-error on area, and the attack comes close to the bound', async () => {
    const request = { transform: 'dct2', size: 8, algorithm: 'wang' };
    const [tight, loose] = [await attack(request), await attack({ ...request, maxError: 16 })];
    expect(loose.found).toBeGreaterThan(0.6 * loose.design.errorBound);
    expect(loose.found).toBeGreaterThan(4);
    expect(estimateCost(loose.design.plan, 16).luts).toBeLessThan(
      0.9 * estimateCost(tight.design.plan, 16).luts,
    );
    expect(loose.design.details.snr).toBeLessThan(tight.design.details.snr);
  });

  it.each([
    { transform: 'dct2', size: 16, algorithm: 'lee' },
    { transform: 'dct2', size: 4, shift: 1 },
    { transform: 'dst7', size: 8, algorithm: 'winograd', inverse: true },
    { transform: 'dht', size: 4 },
  ])('has no bias: %o', async (request) => {
    const run = planRunner((await designFor(request)).plan);
    const ideal = idealOf(request);
    const random = new Random(1);
    const trials = 2000;
    const means = ideal.map(() => 0);
    for (let trial = 0; trial < trials; trial++) {
      const x = ideal.map(() => random.signed(16));
      run(x).forEach(
        (y, k) =>
          (means[k] += (Number(y) - dot(ideal[k], x.map(Number)) / 2 ** (request.shift ?? 0)) / trials),
      );
    }
    // Four standard deviations of the mean; rounding halves up would be 0.125 or more on the exact rows.
    for (const mean of means) expect(Math.abs(mean)).toBeLessThan(0.035);
  });

  it("lifts Wang's rotations with --terms: the inverse undoes them, and three terms keep the coding gain", async () => {
    const request = { transform: 'dct2', size: 8, terms: 3 };
    const { design } = await attack(request);
    const { design: inverse } = await attack({ ...request, inverse: true });
    expect(design.details.algorithm).toBe('lifting');
    expect(maxDifference(design.ideal, mapOf(design.plan))).toBeGreaterThan(1e-4);
    expect(maxDifference(multiply(mapOf(inverse.plan), mapOf(design.plan)), identity(8))).toBeLessThan(1e-12);
    expect(design.details.codingGain).toBeCloseTo(8.8259, 2);
  });
});

describe('the choice of algorithm', () => {
  it.each([
    ['dct2', 8],
    ['dct2', 6],
    ['dct5', 4],
  ])('for %s %i is the least hardware of all that apply', async (transform, size) => {
    const cellsBy = async (algorithm) =>
      estimateCost((await designFor({ transform, size, algorithm })).plan, 16, DEFAULT_EFFORT).cells;
    const chosen = await cellsBy(undefined);
    for (const algorithm of algorithmsFor(transform, size))
      expect(chosen).toBeLessThanOrEqual(await cellsBy(algorithm));
  });

  it('is saved with its operations, and builds again from the saved spec', async () => {
    const spec = await resolveRequest({ transform: 'dct2', size: 16, algorithm: 'lee', inverse: true });
    const { design } = openSpec(JSON.parse(JSON.stringify(spec)));
    expect(design).toEqual(designOf(spec));
    expect(design.name).toBe('dct2_16_inv');
    expect(design.details).toMatchObject({
      algorithm: 'lee',
      operations: { multiplications: 32, additions: 81 },
    });
    expect(design.details.codingGain).toBeCloseTo(9.4555, 3);
    expect(() => designOf({ ...spec, inverse: false })).toThrow(Refusal);
    expect(() => openSpec({ ...asVersion1(spec), size: 1e9 })).toThrow(Refusal);
  });

  it('is listed for a size', () => {
    const noteOf = (transform, size) => family.list(size).find((row) => row.transform === transform)?.note;
    expect(noteOf('dct4', 16)).toBe('--algorithm wang, lee, lifting, direct, fft; --reversible');
    expect(noteOf('dct2', 15)).toBe('--algorithm radix, prime-factor, winograd, rader, direct; --joint');
    expect(noteOf('dct4', 1024)).toBe('--algorithm wang, lee, lifting, fft; --reversible');
    expect(noteOf('dst7', 65)).toBeUndefined();
    expect(family.list(1025)).toEqual([]);
    for (const size of range(63)) expect(family.list(size + 2)).toHaveLength(SINUSOIDS.length);
  });
});

it.each([
  [{ transform: 'dct4', size: 1 }, /from 2 to 1024.*--size 2\./s],
  [{ transform: 'dct4', size: 2 ** 40 }, /from 2 to 1024.*to 4096.*--size 4096\./s],
  [{ transform: 'dht', size: 2 ** 40 }, /from 2 to 1024.*--size 1024\./s],
  [{ transform: 'dct2', size: 131 }, /primes up to 127.*--size 130 or 132/s],
  [
    { transform: 'dct2', size: 128, algorithm: 'direct' },
    /one of wang, lee, lifting, or keep it with --size 64\./,
  ],
  [{ transform: 'dst7', size: 8, algorithm: 'lee' }, /one of radix, winograd, rader, direct\./],
  [{ transform: 'dct2', size: 12, reversible: true }, /--size 8 or 16/],
  [{ transform: 'dct1', size: 8, reversible: true }, /--size 5 or 9/],
  [{ transform: 'dst7', size: 8, reversible: true }, /type I, II, III or IV/],
  [{ transform: 'dct2', size: 8, reversible: true, algorithm: 'lee' }, /Leave out --algorithm/],
  [{ transform: 'dct2', size: 8, joint: true }, /dct2 --size 7 or 9/],
  [{ transform: 'dst7', size: 9, joint: true }, /dct2 --size 9/],
  [{ transform: 'dct4', size: 1024, maxError: 0.3 }, /--max-error 0\.3 cannot be met/],
])('refuses %o', async (request, message) => {
  const refusal = await resolveRequest(request).catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toMatch(message);
});
