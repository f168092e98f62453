import { inverse } from 'ml-matrix';
import { largest, type Matrix, range, tabulate } from '../../math/matrix.js';
import { PlanBuilder } from '../../plan/builder.js';
import { type Plan, type Signal, signalOffsets, ZERO } from '../../plan/plan.js';

/**
 * In a lifting step each row has a column of its own, with entry ±1. Some rows copy that column and nothing
 * else; the others add to theirs any multiples of the copied ones. A signed permutation only copies.
 */
export interface LiftingStep {
  own: number[];
  copies: boolean[];
}

export function asLiftingStep(matrix: Matrix): LiftingStep | undefined {
  const used = matrix.map((row) => range(row.length).filter((column) => row[column] !== 0));
  const copies = used.map((columns) => columns.length === 1);
  const copied = new Set(used.filter((_, row) => copies[row]).flat());
  const candidates = used.map((columns, row) =>
    columns.filter((column) => copies[row] || !copied.has(column)),
  );
  const own = candidates.map(([column]) => column);
  const isStep =
    matrix.every((row, index) => candidates[index].length === 1 && Math.abs(row[own[index]]) === 1) &&
    new Set(own).size === matrix.length &&
    matrix.length === matrix[0].length;
  return isStep ? { own, copies } : undefined;
}

/** Exact for a lifting step, and for a dyadic 1 × 1 or 2 × 2 matrix whose determinant is ± a power of two. */
function invertMatrix(matrix: Matrix): Matrix {
  const size = matrix.length;
  const step = asLiftingStep(matrix);
  if (step) {
    const rowOf = range(size).map((column) => step.own.indexOf(column));
    const sign = (row: number): number => matrix[row][step.own[row]];
    return tabulate(size, size, (column, row) => {
      const owner = rowOf[column];
      return row === owner ? sign(row) : -sign(owner) * matrix[owner][step.own[row]] * sign(row);
    });
  }
  if (size !== 2) return inverse(matrix).to2DArray();
  const [[a, b], [c, d]] = matrix;
  const adjugate = [
    [d, -b],
    [-c, a],
  ];
  return tabulate(2, 2, (row, column) => adjugate[row][column] / (a * d - b * c));
}

/**
 * Undoes the stages one by one, last first. The plan must have only square matrices and delays, and read each
 * signal exactly once. A delay on some lanes becomes a delay on the others, so that the plan followed by its
 * inverse gives the input `delay` beats late.
 */
export function invertPlan(plan: Plan): { plan: Plan; delay: number } {
  const offsets = signalOffsets(plan);
  const reads = [...plan.stages.flatMap((stage) => stage.inputs), ...plan.outputs];
  const count = offsets[plan.stages.length];
  if (reads.includes(ZERO) || reads.length !== count || new Set(reads).size !== count) {
    throw new Error('only a plan that reads each signal exactly once can be inverted');
  }
  const builder = new PlanBuilder(plan.outputs.length);
  // Each signal of the plan as the inverse recovers it, `lag` beats late.
  const recovered: { signal: Signal; lag: number }[] = [];
  const inStep = (signals: Signal[]): { signals: Signal[]; lag: number } => {
    const lag = largest(signals.map((signal) => recovered[signal].lag));
    const delayed = signals.map((signal) =>
      range(lag - recovered[signal].lag).reduce(
        (early) => builder.delay('held', [early])[0],
        recovered[signal].signal,
      ),
    );
    return { signals: delayed, lag };
  };

  plan.outputs.forEach((output, lane) => (recovered[output] = { signal: builder.inputs[lane], lag: 0 }));
  for (const index of range(plan.stages.length).reverse()) {
    const stage = plan.stages[index];
    const results = range(offsets[index + 1] - offsets[index]).map((lane) => offsets[index] + lane);
    if (stage.kind === 'delay') {
      results.forEach((result, lane) => {
        recovered[stage.inputs[lane]] = { ...recovered[result], lag: recovered[result].lag + 1 };
      });
    } else if (stage.kind === 'matrix' && results.length === stage.inputs.length) {
      const { signals, lag } = inStep(results);
      builder.matrix(stage.name, invertMatrix(stage.matrix), signals).forEach((signal, lane) => {
        recovered[stage.inputs[lane]] = { signal, lag };
      });
    } else {
      throw new Error(`stage ${stage.name}: only a square matrix or a delay can be inverted`);
    }
  }
  const { signals, lag } = inStep(range(plan.inputs));
  return { plan: builder.finish(signals), delay: lag };
}
