import { largest, range } from '../math/matrix.js';
import { interpret, modeCount, type Plan, selected } from './plan.js';

/** How many beats one output depends on: 1 plus the longest chain of delays. */
export function beatsSpanned(plan: Plan): number {
  const lags = interpret(
    plan,
    range(plan.inputs).map(() => 0),
    0,
    (stage, operands) => {
      const modes = modeCount(plan);
      switch (stage.kind) {
        case 'matrix':
          return stage.matrix.map((row) => largest(operands.filter((_, column) => row[column] !== 0)));
        case 'delay':
          return operands.map((lag) => lag + 1);
        case 'select':
          return selected(operands, 0, modes).map((_, lane, lanes) =>
            largest(range(modes).map((mode) => operands[mode * lanes.length + lane])),
          );
        case 'product':
          return range(operands.length / 2).map((pair) =>
            Math.max(operands[2 * pair], operands[2 * pair + 1]),
          );
        default:
          return operands;
      }
    },
  );
  return 1 + largest(lags);
}
