import { signedWidth } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import type { Kernel } from '../../plan/design.js';
import { interpret, modeCount, type Stage } from '../../plan/plan.js';

const abs = (value: bigint): bigint => (value < 0n ? -value : value);
const greatest = (values: readonly bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b), 0n);

function resultBounds(stage: Stage, operands: bigint[], modes: number): bigint[] {
  switch (stage.kind) {
    case 'matrix':
      return stage.matrix.map((row) =>
        row.reduce(
          (sum, entry, column) => (entry === 0 ? sum : sum + abs(BigInt(entry)) * operands[column]),
          0n,
        ),
      );
    case 'round':
      return operands.map((bound) => (bound >> BigInt(stage.shift)) + 1n);
    case 'saturate': {
      const limit = 1n << BigInt(stage.width - 1);
      return operands.map((bound) => (bound < limit ? bound : limit));
    }
    case 'select': {
      const lanes = operands.length / modes;
      return range(lanes).map((lane) => greatest(range(modes).map((mode) => operands[mode * lanes + lane])));
    }
    case 'product':
      return range(operands.length / 2).map((pair) => operands[2 * pair] * operands[2 * pair + 1]);
    case 'delay':
      return operands;
  }
}

/**
 * Signed bits that hold every signal of a kernel, every partial sum, and every value with its rounding constant
 * added. The bound is the triangle inequality: loose, but it shares nothing with the optimiser's ranges.
 */
export function workingWidth({ plan, inputWidth }: Kernel): number {
  let high = 1n << BigInt(inputWidth - 1);
  interpret(plan, Array<bigint>(plan.inputs).fill(high), 0n, (stage, operands) => {
    const results = resultBounds(stage, operands, modeCount(plan));
    const rounding = stage.kind === 'round' ? greatest(operands) + (1n << BigInt(stage.shift)) : 0n;
    high = greatest([high, rounding, greatest(results)]);
    return results;
  });
  return signedWidth({ low: 0n, high });
}
