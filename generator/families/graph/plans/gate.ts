import type { Eigenbasis } from '../../../math/eigen.js';
import { type Edge, type Graph, pathGraph } from '../../../math/graph.js';
import { bitsFor, digitCount } from '../../../math/integers.js';
import { dot, largest, type Matrix, minBy, range, sum } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import { integerPlan, type IntegerPlan } from '../../../plan/plan.js';

// The gate of Fernández-Menduiña, Pavez and Ortega, section 5: a vector x may be pruned if xᵀ·L·x is under a threshold.

export const GATE_FORMS = ['changed', 'path'] as const;
export type GateForm = (typeof GATE_FORMS)[number];
export const MOST_THRESHOLD = 2 ** 24;

/**
 * The paper's graph is the plain path, whose form is blind to a constant, though a self-loop spreads one over every
 * coefficient. `changed` gives each edge and loop its heaviest weight in any of the `changes`, rounded up.
 */
export function gateGraph(form: GateForm, size: number, changes: Edge[]): Graph {
  const heaviest = new Map<string, Edge>();
  for (const [from, to, weight] of [...pathGraph(size).edges, ...(form === 'changed' ? changes : [])]) {
    const [, , known] = heaviest.get(`${from} ${to}`) ?? [from, to, 0];
    if (weight > known) heaviest.set(`${from} ${to}`, [from, to, Math.ceil(weight)]);
  }
  return { nodes: size, edges: [...heaviest.values()] };
}

/** xᵀ·L·x */
export function quadraticForm({ edges }: Graph, x: number[]): number {
  return sum(edges.map(([from, to, weight]) => weight * (x[from] - (from === to ? 0 : x[to])) ** 2));
}

/** The m and s with the fewest signed digits for which q ≥ threshold exactly where q·m ≥ 2^s. */
function reciprocal(threshold: number): { factor: number; shift: number } {
  const options = range(2 * bitsFor(threshold) + 1).map((shift) => ({
    factor: Math.ceil(2 ** shift / threshold),
    shift,
  }));
  const exact = options.filter(({ factor, shift }) => (threshold - 1) * factor < 2 ** shift);
  return minBy(exact, ({ factor }) => digitCount(factor));
}

/** 1 if xᵀ·L·x ≥ threshold, else 0. A gap that alone reaches the threshold is clipped first, so the squarers are small. */
export function gatePlan({ nodes, edges }: Graph, threshold: number): IntegerPlan {
  const { factor, shift } = reciprocal(threshold);
  const plan = buildPlan(nodes, (builder, inputs) => {
    const squares = edges.map(([from, to, weight]) => {
      const gap = from === to ? inputs[from] : builder.combine('gap', [1, -1], [inputs[from], inputs[to]]);
      const enough = Math.ceil(Math.sqrt(threshold / weight));
      const [clipped] = builder.saturate('gap_clipped', bitsFor(enough) + 1, [gap]);
      return builder.product('gap_square', clipped, clipped);
    });
    const weights = edges.map(([, , weight]) => weight);
    const scaled = builder.scale('form_scaled', [factor], [builder.combine('form', weights, squares)]);
    return builder.saturate('flag', 2, builder.round('thresholds', shift, 'floor', scaled));
  });
  return integerPlan(plan);
}

/** The largest entry of errors · x over all real x with xᵀ·L·x ≤ limit: √(limit · eᵀ·L⁺·e). Infinite if L is blind to one. */
export function gatedError({ values, vectors }: Eigenbasis, errors: Matrix, limit: number): number {
  const energies = errors.map((row) =>
    sum(
      vectors.map((vector, k) => {
        const part = dot(row, vector) ** 2;
        return values[k] > 1e-7 ? (limit * part) / values[k] : part > 1e-20 ? Infinity : 0;
      }),
    ),
  );
  return Math.sqrt(largest(energies));
}
