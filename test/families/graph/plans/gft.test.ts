import { describe, expect, test } from 'vitest';
import { gftPlan, inverseGftPlan, spectrumOf } from '../../../../generator/families/graph/plans/gft.js';
import { findInvolutions } from '../../../../generator/families/graph/search/involutions.js';
import { eigenbasis } from '../../../../generator/math/eigen.js';
import {
  cycleGraph,
  gridGraph,
  laplacian,
  lineGraph,
  normalisedLaplacian,
  pathGraph,
  skeletonGraph,
  submatrix,
} from '../../../../generator/math/graph.js';
import {
  identity,
  maxDifference,
  multiply,
  range,
  tabulate,
  transpose,
} from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { sinusoidMatrix } from '../../../../generator/math/sinusoids.js';
import { mapOf } from '../../../../generator/plan/flow.js';
import { diagonal, expectEigenbasis } from '../../../support/linear-algebra.js';

/** Every constant that is not 0 or ±2^k, with no sharing between equal ones. */
const multiplications = (plan) =>
  plan.stages
    .flatMap((stage) => stage.matrix.flat())
    .filter((entry) => entry !== 0 && !Number.isInteger(Math.log2(Math.abs(entry)))).length;

const checked = (operator) => {
  const { plan, eigenvalues } = gftPlan(operator);
  expect(maxDifference([expectEigenbasis(mapOf(plan), operator)], [eigenvalues])).toBeLessThan(1e-8);
  return plan;
};
const bidiagonal = (side) => gridGraph(side, side, { horizontal: 1, vertical: 1, rising: 0.5 });

describe("no more multiplications than Lu's table 2.3, however the nodes are numbered", () => {
  test.each([
    ['12-cycle', cycleGraph(12), 30],
    ['80-cycle', cycleGraph(80), 1078],
    ['bi-diagonal 4 x 4', bidiagonal(4), 80],
    ['bi-diagonal 8 x 8', bidiagonal(8), 1072],
    ['z-shaped 8 x 8', gridGraph(8, 8, { horizontal: 1, rising: 2 }), 2048],
    ['15 joints', skeletonGraph(15), 102],
    ['25 joints', skeletonGraph(25), 282],
  ])('%s', (_, graph, limit) => {
    const operator = laplacian(graph);
    expect(multiplications(checked(operator))).toBeLessThanOrEqual(limit);
    const shuffled = submatrix(operator, new Random(3).shuffled(range(graph.nodes)));
    expect(multiplications(checked(shuffled))).toBeLessThanOrEqual(limit);
  });
});

test('random graphs with planted symmetries, loops, isolated nodes and repeated eigenvalues', () => {
  const random = new Random(7);
  for (let round = 0; round < 150; round++) {
    const nodes = random.integer(1, 11);
    const names = random.shuffled(range(nodes));
    const pairs = random.integer(0, nodes >> 1);
    const mirror = (node) => (node < 2 * pairs ? node ^ 1 : node);
    const edges = range(random.integer(0, 2 * nodes)).flatMap(() => {
      const [a, b, weight] = [
        random.integer(0, nodes - 1),
        random.integer(0, nodes - 1),
        random.pick([1, 1, 0.3]),
      ];
      return [
        [names[a], names[b], weight],
        [names[mirror(a)], names[mirror(b)], weight],
      ];
    });
    checked(laplacian({ nodes, edges }));
    checked(normalisedLaplacian(laplacian({ nodes, edges })));
  }
});

test.each([
  ['dct2', []],
  ['dst7', [[0, 0, 1]]],
  ['dst4', [[0, 0, 2]]],
  ['dct8', [[7, 7, 1]]],
])('a path with the right self-loop gives %s, signs and order included', (kind, loops) => {
  const operator = laplacian({ nodes: 8, edges: [...pathGraph(8).edges, ...loops] });
  expect(maxDifference(mapOf(gftPlan(operator).plan), sinusoidMatrix(kind, 8))).toBeLessThan(1e-12);
});

test('a bipartite graph with no symmetry costs p² + q² at most when normalised', () => {
  const operator = normalisedLaplacian(laplacian(lineGraph([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])));
  expect(findInvolutions(operator, 1e-11)).toEqual([]);
  expect(multiplications(checked(operator))).toBeLessThanOrEqual(6 ** 2 + 5 ** 2);
});

test('a product of two lines takes a pass along each', () => {
  const [across, down] = [laplacian(lineGraph([1, 2, 4, 3])), laplacian(lineGraph([1.5, 0.2, 1]))];
  const operator = tabulate(20, 20, (i, j) => {
    const [y, x, v, u] = [Math.floor(i / 5), i % 5, Math.floor(j / 5), j % 5];
    return (y === v ? across[x][u] : 0) + (x === u ? down[y][v] : 0);
  });
  expect(multiplications(checked(operator))).toBeLessThanOrEqual(20 * (5 + 4));
});

test('the basis of a repeated eigenvalue is the documented one', () => {
  const half = 0.5;
  expect(mapOf(gftPlan(laplacian(cycleGraph(4))).plan).slice(1, 3)).toEqual([
    [half, half, -half, -half],
    [half, -half, -half, half],
  ]);
  const { vectors } = eigenbasis(tabulate(3, 3, (i, j) => (i === j ? 2 : -1)));
  const expected = [[2, -1, -1].map((entry) => entry / Math.sqrt(6)), [0, Math.SQRT1_2, -Math.SQRT1_2]];
  expect(maxDifference(vectors.slice(1), expected)).toBeLessThan(1e-12);
});

test('the unit of the weights does not matter', () => {
  const operator = laplacian(bidiagonal(4));
  for (const unit of [1e-20, 1e20]) {
    const scaled = operator.map((row) => row.map((entry) => entry * unit));
    expect(maxDifference(mapOf(gftPlan(scaled).plan), mapOf(gftPlan(operator).plan))).toBeLessThan(1e-10);
  }
});

test('more layers of rotations come closer and cost more, and stay orthonormal', () => {
  const operator = laplacian(gridGraph(6, 6, { horizontal: 1, rising: 2 }));
  const results = [1, 4, 12, 100].map((givens) => {
    const { plan } = gftPlan(operator, { givens });
    const rows = mapOf(plan);
    expect(maxDifference(multiply(rows, transpose(rows)), identity(36))).toBeLessThan(1e-10);
    expect(multiplications(plan)).toBeLessThanOrEqual(36 * (givens + 1));
    return { cost: multiplications(plan), error: spectrumOf(operator, transpose(rows)).offDiagonal };
  });
  for (const step of [1, 2, 3]) {
    expect(results[step].error).toBeLessThan(results[step - 1].error);
    expect(results[step].cost).toBeGreaterThan(results[step - 1].cost);
  }
  expect(results[3].error).toBeLessThan(1e-10);
});

test.each([
  ['uneven', [1.6, 1.6, 1.6, 1.6, 1.6, 1.6, 1.6, 0.4, 1.6, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4]],
  ['symmetric', range(16).map((node) => (node % 4 === 0 || node % 4 === 3 ? 0.5 : 1.5))],
])("%s node weights: L U = Q U Λ, U' Q U = I, and the inverse is U", (_, weights) => {
  const operator = laplacian(gridGraph(4, 4, { horizontal: 1, vertical: 1 }));
  const { plan, eigenvalues } = gftPlan(operator, { weights });
  const [modes, q] = [mapOf(inverseGftPlan(plan, weights)), diagonal(weights)];
  expect(maxDifference(multiply(operator, modes), multiply(q, modes, diagonal(eigenvalues)))).toBeLessThan(
    1e-10,
  );
  expect(maxDifference(multiply(transpose(modes), q, modes), identity(16))).toBeLessThan(1e-10);
  expect(maxDifference(mapOf(plan), multiply(transpose(modes), q))).toBeLessThan(1e-10);
});
