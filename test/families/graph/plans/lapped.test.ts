import { inverse } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fastPlan } from '../../../../generator/algorithms/index.js';
import {
  blockLaplacians,
  blockTransform,
  lgftAnalysis,
  lineOf,
} from '../../../../generator/families/graph/plans/lapped.js';
import { codingGain } from '../../../../generator/math/coding-gain.js';
import { laplacian, lineGraph, pathGraph, submatrix } from '../../../../generator/math/graph.js';
import {
  identity,
  maxDifference,
  multiply,
  range,
  tabulate,
  transpose,
} from '../../../../generator/math/matrix.js';
import { mapOf } from '../../../../generator/plan/flow.js';
import { expectEigenbasis } from '../../../support/linear-algebra.js';

const basisOf = (reduced) =>
  mapOf(lgftAnalysis(fastPlan('dct2', reduced.length / 2), [blockTransform(reduced)]));

test.each([2, 6, 8])('blocks of %i diagonalise their own segments, and together are orthogonal', (size) => {
  const line = lineGraph(range(4 * size - 1).map((edge) => (edge % 5 === 2 ? 0.05 : 1)));
  const reduced = blockLaplacians(lineOf(line), size);
  const bases = reduced.map(basisOf);
  bases.forEach((basis, block) => expectEigenbasis(basis, reduced[block]));
  const whole = tabulate(3 * size, 4 * size, (row, column) => {
    const block = Math.floor(row / size);
    return bases[block][row % size][column - block * size] ?? 0;
  });
  expect(maxDifference(multiply(whole, transpose(whole)), identity(3 * size))).toBeLessThan(1e-10);
  const inner = submatrix(multiply(transpose(whole), whole), range(3 * size).slice(size));
  expect(maxDifference(inner, identity(2 * size))).toBeLessThan(1e-10);
});

test("a block's Laplacian is the inverse of its part of the covariance", () => {
  const line = lineGraph([1, 2, 0.5, 1, 3, 1, 0.1]);
  line.edges.push([0, 0, 1], [3, 3, 0.2], [7, 7, 0.5]);
  const covariance = inverse(laplacian(line)).to2DArray();
  blockLaplacians(lineOf(line), 2).forEach((reduced, block) => {
    const part = submatrix(
      covariance,
      range(4).map((node) => node + 2 * block),
    );
    expect(maxDifference(multiply(reduced, part), identity(4))).toBeLessThan(1e-10);
  });
});

test("a uniform line gives the LOT's coding gain, 9.2 dB at size 8, against the DCT's 8.83", () => {
  expect(codingGain(basisOf(laplacian(pathGraph(16))))).toBeGreaterThan(9.15);
});
