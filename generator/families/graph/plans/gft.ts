import { scalingPlan } from '../../../algorithms/scaling.js';
import { conventionalOrder, eigenbasis, repeats, snapped } from '../../../math/eigen.js';
import { scaledBothSides } from '../../../math/graph.js';
import { dot, mapEntries, type Matrix, multiply, range, sum, transpose } from '../../../math/matrix.js';
import { chain, PlanBuilder } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { transposePlan } from '../../../plan/transpose.js';
import { mapOfLanes } from './blocks.js';
import { factorBlock } from './factor.js';

export interface GraphTransform {
  /** A real plan. */
  plan: Plan;
  /** Of each output. With rotations in place of exact blocks, the Rayleigh quotients. */
  eigenvalues: number[];
}

export interface GftOptions {
  /** The diagonal of Q in the irregularity-aware transform Uᵀ·Q, where L·U = Q·U·Λ and Uᵀ·Q·U = I. */
  weights?: number[];
  /** Layers of rotations that replace each dense block. */
  givens?: number;
  /** The samples that each node stands for, if it is their signs and order that the convention should follow. */
  embedding?: Matrix;
}

/** The graph Fourier transform of a symmetric operator, in the conventional order. */
export function gftPlan(operator: Matrix, { weights, givens, embedding }: GftOptions = {}): GraphTransform {
  // Uᵀ·Q = Vᵀ·Q^(1/2), where V diagonalises Q^(−1/2)·L·Q^(−1/2).
  const scales = operator.map((_, node) => Math.sqrt(weights?.[node] ?? 1));
  const reciprocals = scales.map((scale) => 1 / scale);
  const matrix = scaledBothSides(operator, reciprocals);
  const builder = new PlanBuilder(operator.length);
  // The factorisation decides the basis of a repeated eigenvalue, and that of rotations. Those must stay as released.
  const isUnique = !!weights && !givens && repeats(eigenbasis(matrix).values).length === matrix.length;
  const lanes = factorBlock({ matrix, scales }, isUnique).build(builder, builder.inputs, givens);

  const values = lanes.map((lane) => lane.eigenvalue);
  const rows = mapEntries(mapOfLanes(builder, lanes), (entry, _, node) => entry / scales[node]);
  const order = conventionalOrder({ values, vectors: embedding ? multiply(rows, embedding) : rows });
  const outputs = builder.scale(
    'scaled',
    order.map(({ index, sign }) => snapped(sign * lanes[index].scale)),
    order.map(({ index }) => lanes[index].signal),
  );
  return { plan: builder.finish(outputs), eigenvalues: order.map(({ index }) => values[index]) };
}

/** U = Q⁻¹·(Uᵀ·Q)ᵀ */
export function inverseGftPlan(forward: Plan, weights?: number[]): Plan {
  const factors = range(forward.inputs).map((node) => snapped(1 / (weights?.[node] ?? 1)));
  return chain(transposePlan(forward), scalingPlan('unweighted', factors));
}

/** The diagonal of Uᵀ·L·U, and the share of its Frobenius norm that lies elsewhere: zero for an exact basis. */
export function spectrumOf(operator: Matrix, modes: Matrix): { eigenvalues: number[]; offDiagonal: number } {
  const spectrum = multiply(transpose(modes), operator, modes);
  const eigenvalues = spectrum.map((row, k) => snapped(row[k]));
  const stray = sum(spectrum.flatMap((row, i) => row.map((entry, j) => (i === j ? 0 : entry ** 2))));
  return { eigenvalues, offDiagonal: stray && Math.sqrt(stray / (stray + dot(eigenvalues, eigenvalues))) };
}
