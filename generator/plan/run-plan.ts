import { clamp, signedInterval } from '../math/integers.js';
import { range } from '../math/matrix.js';
import { roundShift } from '../math/rounding.js';
import type { Beat, Reference } from './beat.js';
import { type IntegerPlan, interpret, modeCount, selected } from './plan.js';

/** Computes one beat. Successive calls share the plan's delays. */
export type PlanRunner = (lanes: readonly bigint[], mode?: number) => bigint[];

/** The golden model of an integer plan, exact at any width. A mode past the last counts as 0. */
export function planRunner(plan: IntegerPlan): PlanRunner {
  const modes = modeCount(plan);
  const held = new Map<number, bigint[]>();
  const weights = plan.stages.map((stage) =>
    stage.kind === 'matrix'
      ? stage.matrix.map((row) =>
          row.flatMap((entry, column) => (entry === 0 ? [] : [{ column, weight: BigInt(entry) }])),
        )
      : [],
  );
  return (lanes, mode = 0) =>
    interpret(plan, lanes, 0n, (stage, operands, index) => {
      switch (stage.kind) {
        case 'matrix':
          return weights[index].map((row) =>
            row.reduce((total, { column, weight }) => total + weight * operands[column], 0n),
          );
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
