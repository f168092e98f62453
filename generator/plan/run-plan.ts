import { clamp, signedInterval } from '../math/integers.js';
import { type Matrix, peakGain, range } from '../math/matrix.js';
import { roundShift } from '../math/rounding.js';
import type { Beat, Reference } from './beat.js';
import { type IntegerPlan, interpret, modeCount, selected } from './plan.js';

/** Computes one beat. Successive calls share the plan's delays. */
export type PlanRunner = (lanes: readonly bigint[], mode?: number) => bigint[];

/** Doubles are many times quicker than big integers, and exact while no partial sum can pass 2^53. */
function matrixProduct(matrix: Matrix): (operands: readonly bigint[]) => bigint[] {
  const rows = matrix.map((row) =>
    row.flatMap((weight, column) => (weight === 0 ? [] : [{ column, weight, big: BigInt(weight) }])),
  );
  const safe = 2 ** 52 / peakGain(matrix);
  return (operands) => {
    const values = operands.map(Number);
    return values.every((value) => Math.abs(value) < safe)
      ? rows.map((row) =>
          BigInt(row.reduce((total, { column, weight }) => total + weight * values[column], 0)),
        )
      : rows.map((row) => row.reduce((total, { column, big }) => total + big * operands[column], 0n));
  };
}

/** The golden model of an integer plan, exact at any width. A mode past the last counts as 0. */
export function planRunner(plan: IntegerPlan): PlanRunner {
  const modes = modeCount(plan);
  const held = new Map<number, bigint[]>();
  const products = plan.stages.map((stage) =>
    stage.kind === 'matrix' ? matrixProduct(stage.matrix) : undefined,
  );
  return (lanes, mode = 0) =>
    interpret(plan, lanes, 0n, (stage, operands, index) => {
      switch (stage.kind) {
        case 'matrix':
          return products[index]?.(operands) ?? [];
        case 'round':
          return operands.map((value) => roundShift(value, stage.shift, stage.rounding));
        case 'saturate':
          return operands.map((value) => clamp(value, signedInterval(stage.width)));
        case 'select':
          return selected(operands, mode < modes ? mode : 0, modes);
        case 'product':
          return range(operands.length / 2).map((pair) => operands[2 * pair] * operands[2 * pair + 1]);
        case 'delay': {
          const previous = held.get(index) ?? operands.map(() => 0n);
          held.set(index, operands);
          return previous;
        }
      }
    });
}

/** One output beat per input beat, from reset; `user` and `last` pass through. */
export function* planOutputs(plan: IntegerPlan, input: Iterable<Beat>): Generator<Beat> {
  const run = planRunner(plan);
  for (const beat of input) yield { ...beat, lanes: run(beat.lanes, beat.user) };
}

export function planReference(plan: IntegerPlan): Reference {
  return (input) => ({ beats: [...planOutputs(plan, input)] });
}
