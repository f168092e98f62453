import { expect, test } from 'vitest';
import { fastPlan } from '../../../../generator/algorithms/index.js';
import { baseEigenvalues, dctPlus } from '../../../../generator/families/graph/plans/dct-plus.js';
import { nfstPlan } from '../../../../generator/families/graph/plans/nfst.js';
import { BASES, END_LOOPS } from '../../../../generator/families/graph/plans/path-bases.js';
import { laplacian, pathGraph } from '../../../../generator/math/graph.js';
import { maxDifference, range } from '../../../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../../../generator/math/sinusoids.js';
import { matrixPlan } from '../../../../generator/plan/builder.js';
import { mapOf } from '../../../../generator/plan/flow.js';
import { expectEigenbasis } from '../../../support/linear-algebra.js';

function checkEveryChange(base, size) {
  const loops = END_LOOPS[base].map((weight, end) => [end * (size - 1), end * (size - 1), weight]);
  expect(maxDifference(dctPlus(size, loops).vectors, sinusoidMatrix(base, size))).toBeLessThan(1e-12);
  for (const to of range(size)) {
    for (const from of range(to + 1)) {
      for (const weight of [0, 0.3, 1.5, 1000]) {
        const kept = [...pathGraph(size).edges, ...loops].filter(([a, b]) => a !== from || b !== to);
        const transform = dctPlus(size, [[from, to, weight]], base);
        expectEigenbasis(transform.vectors, laplacian({ nodes: size, edges: [...kept, [from, to, weight]] }));
        if (transform.updates.length === 0) continue;
        expect(maxDifference(mapOf(nfstPlan(transform, 7, dense)), transform.vectors)).toBeLessThan(1e-9);
      }
    }
  }
}
const dense = (kind, size) => matrixPlan('transform', sinusoidMatrix(kind, size));

test.each(BASES)('%s: every self-loop and edge, weakened, cut or strengthened', (base) => {
  for (const size of [2, 3, 6, 9]) checkEveryChange(base, size);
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

test.each(BASES)('after the %s, the second stage is a scaled Cauchy matrix', (base) => {
  const { cauchy, values, updates } = dctPlus(8, [[0, 0, 1.5]], base);
  cauchy.forEach((row, i) => {
    const gains = row.map(
      (entry, j) => (entry * (values[i] - baseEigenvalues(base, 8)[j])) / updates[0].z[j],
    );
    for (const gain of gains) expect(gain).toBeCloseTo(gains[0], 10);
  });
});

test('deflation: the middle edge leaves the even coefficients alone', () => {
  const { cauchy } = dctPlus(8, [[3, 4, 0.2]]);
  expect(cauchy.map((row) => row.filter((entry) => entry !== 0).length)).toEqual([1, 4, 1, 4, 1, 4, 1, 4]);
});

test.each([
  ['dct2', [0, 0, 1.5]],
  ['dst4', [31, 31, 0.5]],
  ['dst7', [9, 12, 1.5]],
])('on the %s, %j interpolates from a few taps, and each pair more cuts the error', (base, change) => {
  const transform = dctPlus(32, [change], base);
  const errors = [2, 3, 4].map((reach) => {
    const plan = nfstPlan(transform, reach, fastPlan);
    const { matrix } = plan.stages.find(({ name }) => name === 'interpolated');
    expect(matrix.length).toBeGreaterThanOrEqual(30);
    expect(matrix.every((row) => row.filter(Boolean).length <= 2 * reach + 1)).toBe(true);
    return maxDifference(mapOf(plan), transform.vectors);
  });
  expect(errors[1]).toBeLessThan(errors[0] / 20);
  expect(errors[2]).toBeLessThan(errors[1] / 20);
});
