import { pseudoInverse } from 'ml-matrix';
import { apply, columnOf, largest, type Matrix, multiply, range, tabulate } from '../math/matrix.js';
import { buildPlan, PlanBuilder } from '../plan/builder.js';
import { mapOf } from '../plan/flow.js';
import { type Plan, type Signal, ZERO } from '../plan/plan.js';
import { transposePlan } from '../plan/transpose.js';

/** A small Hankel matrix h[i + j] as Eᵀ · diag(weights · h) · E, where E has only shifts and adds. */
interface Split {
  spread: Plan;
  gather: Plan;
  evaluation: Matrix;
  weights: Matrix;
}

function split(ways: number, evaluate: (builder: PlanBuilder, x: Signal[]) => Signal[]): Split {
  const spread = buildPlan(ways, evaluate);
  const evaluation = mapOf(spread);
  const cells = range(ways).flatMap((i) => range(i + 1).map((j) => [i, j]));
  const products = cells.map(([i, j]) => evaluation.map((row) => row[i] * row[j]));
  const diagonals = cells.map(([i, j]) => range(2 * ways - 1).map((s) => +(i + j === s)));
  const gather = transposePlan(spread);
  return {
    spread,
    gather: { ...gather, stages: gather.stages.map((stage) => ({ ...stage, name: 'gather' })) },
    evaluation,
    weights: multiply(pseudoInverse(products).to2DArray(), diagonals),
  };
}

const sumOf = (builder: PlanBuilder, a: Signal, b: Signal, weight = 1): Signal =>
  builder.combine('spread', [1, weight], [a, b]);

// Karatsuba's products of pairs, and Toom's values of a polynomial at 0, ∞, ±1, ±2 and 1/2.
const KARATSUBA_2 = split(2, (builder, [a, b]) => [a, b, sumOf(builder, a, b)]);
const KARATSUBA_3 = split(3, (builder, x) => [...x, ...x.map((a, n) => sumOf(builder, a, x[(n + 1) % 3]))]);
const TOOM_4 = split(4, (builder, [a, b, c, d]) => [
  a,
  d,
  ...builder.butterfly('spread', sumOf(builder, a, c), sumOf(builder, b, d)),
  ...builder.butterfly('spread', sumOf(builder, a, c, 4), builder.combine('spread', [2, 8], [b, d])),
  builder.combine('spread', [8, 4, 2, 1], [a, b, c, d]),
]);

/**
 * - `fewest` takes the fewest multiplications, and pays in additions and in precision.
 * - `blocks` stops at 2 × 2 matrices, whose four constants the optimiser can share adders between.
 */
export type Products = 'fewest' | 'blocks';

function splitFor(size: number, products: Products): Split | undefined {
  if (size <= (products === 'fewest' ? 1 : 2)) return undefined;
  if (products === 'fewest' && size % 4 === 0 && size > 4) return TOOM_4;
  return size % 6 === 3 ? KARATSUBA_3 : KARATSUBA_2;
}

/** y[i] = Σ kernel[i + j] · x[j]. The interleaved parts of a Hankel matrix are Hankel matrices again. */
export function hankel(builder: PlanBuilder, kernel: number[], x: Signal[], products: Products): Signal[] {
  const chosen = splitFor(x.length, products);
  if (!chosen) {
    const product = tabulate(x.length, x.length, (i, j) => kernel[i + j]);
    return builder.matrix('product', product, x);
  }
  const ways = chosen.spread.inputs;
  const groups = Math.ceil(x.length / ways);
  /** `count` runs of `length` values, a run for each group, with `filler` past the end. */
  const runs = (values: number[], count: number, length: number, filler: number): Matrix =>
    tabulate(count, length, (group, at) => values[ways * group + at] ?? filler);
  const spread = runs(x, groups, ways, ZERO).map((run) => builder.embed(chosen.spread, run));
  const kernels = runs(kernel, 2 * groups - 1, 2 * ways - 1, 0).map((run) => apply(chosen.weights, run));
  const parts = chosen.evaluation.map((row, part) => {
    const length = largest(row.map((weight, way) => (weight ? Math.ceil((x.length - way) / ways) : 0)));
    return hankel(builder, columnOf(kernels, part), columnOf(spread, part).slice(0, length), products);
  });
  const gathered = tabulate(groups, parts.length, (group, part) => parts[part][group] ?? ZERO);
  return gathered.flatMap((run) => builder.embed(chosen.gather, run)).slice(0, x.length);
}
