import type { Graph } from '../../../math/graph.js';
import { columnOf, type Matrix, multiply, range, tabulate, transpose } from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { buildPlan } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { transposePlan } from '../../../plan/transpose.js';
import { routedPlan } from './branches.js';
import { gftPlan } from './gft.js';

// Lu (2020), chapter 4. With Uₑ and Uₒ the DCT-II's even and odd basis vectors, the LOT's projection is
// P = V·Vᵀ and I − P = W·Wᵀ, where V = (Uₑ − Uₒ)/√2 and W = (Uₑ + Uₒ)/√2. A block's coefficients are
// an orthogonal transform of (Vᵀ·older half, Wᵀ·newer half): the one that diagonalises the line's Laplacian.

/** A line's weights: `edges[i]` joins nodes i and i + 1. */
export interface Line {
  edges: number[];
  loops: number[];
}

export function lineOf({ nodes, edges }: Graph): Line {
  const line = { edges: range(nodes - 1).map(() => 0), loops: range(nodes).map(() => 0) };
  for (const [from, to, weight] of edges)
    (from === to ? line.loops : line.edges)[Math.min(from, to)] += weight;
  return line;
}

/** The self-loop that all the nodes before it put on each node when they are eliminated: weights in series. */
function loadsFromStart(edges: number[], loops: number[]): number[] {
  const loads = [0];
  edges.forEach((edge, node) => {
    const behind = loads[node] + loops[node];
    loads.push(edge + behind > 0 ? (edge * behind) / (edge + behind) : 0);
  });
  return loads;
}

/** The Kron reduction of the line to each run of 2·size nodes that starts at a multiple of `size`. */
export function blockLaplacians({ edges, loops }: Line, size: number): Matrix[] {
  const before = loadsFromStart(edges, loops);
  const after = loadsFromStart(edges.toReversed(), loops.toReversed()).reverse();
  const last = 2 * size - 1;
  return range(loops.length / size - 1).map((block) =>
    tabulate(last + 1, last + 1, (i, j) => {
      const node = block * size + i;
      if (i !== j) return Math.abs(i - j) === 1 ? -edges[block * size + Math.min(i, j)] : 0;
      return (
        loops[node] + (i === 0 ? before[node] : edges[node - 1]) + (i === last ? after[node] : edges[node])
      );
    }),
  );
}

/** The rows (Vᵀ 0) and (0 Wᵀ). */
function lappedSpace(size: number): Matrix {
  const dct = sinusoidMatrix('dct2', size);
  return tabulate(size, 2 * size, (row, column) => {
    const [newer, k, n] = [row >= size / 2, 2 * (row % (size / 2)), column % size];
    return newer === column >= size ? (dct[k][n] + (newer ? 1 : -1) * dct[k + 1][n]) * Math.SQRT1_2 : 0;
  });
}

/** One block's transform, from the butterflies' outputs, which are √2 too large. */
export function blockTransform(reduced: Matrix): Plan {
  const space = lappedSpace(reduced.length / 2);
  const operator = multiply(space, reduced, transpose(space));
  // Equal weights of ½ scale the transform by 1/√2.
  return gftPlan(operator, { weights: space.map(() => 0.5), embedding: space }).plan;
}

/** On each beat, the coefficients of the block made of the previous beat and this one. */
export function lgftAnalysis(dct: Plan, blocks: Plan[], modes?: string[]): Plan {
  const lapped = buildPlan(dct.inputs, (builder, inputs) => {
    const spectrum = builder.embed(dct, inputs);
    const pairs = range(dct.inputs / 2).map((k) =>
      builder.butterfly('lap', spectrum[2 * k], spectrum[2 * k + 1]),
    );
    return [...builder.delay('overlap', columnOf(pairs, 1)), ...columnOf(pairs, 0)];
  });
  return routedPlan(
    lapped,
    blocks.map((plan) => ({ plan, shares: true })),
    false,
    modes,
  );
}

/** On each beat, the older half of this block plus the newer half of the block before. */
export function lgftSynthesis(dct: Plan, blocks: Plan[], modes?: string[]): Plan {
  const half = dct.inputs / 2;
  const unlapped = buildPlan(dct.inputs, (builder, parts) => {
    const newer = builder.delay('overlap', parts.slice(half));
    const spectrum = range(half).flatMap((k) => builder.butterfly('lap', newer[k], parts[k]));
    return builder.embed(transposePlan(dct), spectrum);
  });
  return routedPlan(
    unlapped,
    blocks.map((block) => ({ plan: transposePlan(block), shares: true })),
    true,
    modes,
  );
}
