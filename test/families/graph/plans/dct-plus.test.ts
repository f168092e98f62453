import { expect, test } from 'vitest';
import { fastPlan } from '../../../../generator/algorithms/index.js';
import { dctPlus, pathEigenvalue } from '../../../../generator/families/graph/plans/dct-plus.js';
import { nfstPlan } from '../../../../generator/families/graph/plans/nfst.js';
import { laplacian, pathGraph } from '../../../../generator/math/graph.js';
import { maxDifference, range } from '../../../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../../../generator/math/sinusoids.js';
import { mapOf } from '../../../../generator/plan/flow.js';
import { expectEigenbasis } from '../../../support/linear-algebra.js';

const dst1 = (size) => fastPlan('dst1', size);

test.each([2, 3, 6, 9])('every self-loop and edge of a path of %i, weakened, cut or strengthened', (size) => {
  for (const to of range(size)) {
    for (const from of range(to + 1)) {
      for (const weight of [0, 0.3, 1.5, 1000]) {
        const kept = pathGraph(size).edges.filter(([a, b]) => a !== from || b !== to);
        const transform = dctPlus(size, [[from, to, weight]]);
        expectEigenbasis(transform.vectors, laplacian({ nodes: size, edges: [...kept, [from, to, weight]] }));
        if (transform.updates.length === 0) continue;
        expect(maxDifference(mapOf(nfstPlan(transform, 7, dst1)), transform.cauchy)).toBeLessThan(1e-9);
      }
    }
  }
});

test('self-loops of 1 and 2 give DST-VII and DST-IV, and two of them DST-I', () => {
  expect(maxDifference(dctPlus(16, [[0, 0, 1]]).vectors, sinusoidMatrix('dst7', 16))).toBeLessThan(1e-12);
  expect(maxDifference(dctPlus(16, [[0, 0, 2]]).vectors, sinusoidMatrix('dst4', 16))).toBeLessThan(1e-12);
  expect(
    maxDifference(
      dctPlus(16, [
        [0, 0, 1],
        [15, 15, 1],
      ]).vectors,
      sinusoidMatrix('dst1', 16),
    ),
  ).toBeLessThan(1e-12);
});

test('the second stage is a scaled Cauchy matrix', () => {
  const { cauchy, values, updates } = dctPlus(8, [[0, 0, 1.5]]);
  cauchy.forEach((row, i) => {
    const gains = row.map((entry, j) => (entry * (values[i] - pathEigenvalue(8, j))) / updates[0].z[j]);
    for (const gain of gains) expect(gain).toBeCloseTo(gains[0], 10);
  });
});

test('deflation: the middle edge leaves the even coefficients alone', () => {
  const { cauchy } = dctPlus(8, [[3, 4, 0.2]]);
  expect(cauchy.map((row) => row.filter((entry) => entry !== 0).length)).toEqual([1, 4, 1, 4, 1, 4, 1, 4]);
});

test('the fast route interpolates from a few taps, and each pair more cuts its error', () => {
  const transform = dctPlus(32, [[0, 0, 1.5]]);
  const errors = [2, 3, 4].map((reach) => {
    const plan = nfstPlan(transform, reach, dst1);
    const { matrix } = plan.stages.find(({ name }) => name === 'interpolated');
    expect(matrix.length).toBeGreaterThanOrEqual(31);
    expect(matrix.every((row) => row.filter(Boolean).length <= 2 * reach + 1)).toBe(true);
    return maxDifference(mapOf(plan), transform.cauchy);
  });
  expect(errors[1]).toBeLessThan(errors[0] / 20);
  expect(errors[2]).toBeLessThan(errors[1] / 20);
});
