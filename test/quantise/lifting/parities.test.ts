import { expect, test } from 'vitest';
import { rotationPlan } from '../../../generator/algorithms/index.js';
import { maxDifference } from '../../../generator/math/matrix.js';
import { type Sinusoid, sinusoidMatrix } from '../../../generator/math/sinusoids.js';
import { mapOf } from '../../../generator/plan/flow.js';
import { operationCount } from '../../../generator/plan/operation-count.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { ladderOf } from '../../../generator/quantise/lifting/factor.js';
import { ladderPlan } from '../../../generator/quantise/lifting/ladder.js';
import { designFor } from '../../support/defaults.js';
import { randomBeats } from '../plans.js';

const lifted = (kind: Sinusoid, size: number) =>
  ladderPlan(ladderOf([rotationPlan(kind, size)]), { fused: true });
const multiplications = (kind: Sinusoid, size: number): number =>
  operationCount(lifted(kind, size)).multiplications;

test("the lifted DCT-I of 17 needs no more than Chan and Yiu's nine rotations", () => {
  expect(multiplications('dct1', 17)).toBeLessThanOrEqual(27);
});

test.each([8, 16, 32, 128])('at %i, type III needs no more than its transpose', (size) => {
  expect(multiplications('dct3', size)).toBeLessThanOrEqual(multiplications('dct2', size));
  expect(multiplications('dst3', size)).toBeLessThanOrEqual(multiplications('dst2', size));
});

test.each([4, 8, 16, 32, 64])('the steps of length %i are the transform', (length) => {
  for (const [kind, size] of [
    ['dct1', length + 1],
    ['dst1', length - 1],
    ['dht', length],
    ['dct3', length],
  ] as const)
    expect(maxDifference(mapOf(lifted(kind, size)), sinusoidMatrix(kind, size))).toBeLessThan(1e-12);
});

test.each([
  ['dct1', 17],
  ['dst1', 15],
  ['dht', 16],
  ['dct3', 8],
])('a reversible %s of %i gives its input back', async (transform, size) => {
  const request = { transform, size, reversible: true };
  const forward = planRunner((await designFor(request)).plan);
  const inverse = planRunner((await designFor({ ...request, inverse: true, inputWidth: 20 })).plan);
  for (const lanes of randomBeats(1, 50, size, 16)) expect(inverse(forward(lanes))).toEqual(lanes);
});
