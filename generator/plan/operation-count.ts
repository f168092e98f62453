import { digitCount } from '../math/integers.js';
import { sum } from '../math/matrix.js';
import { type IntegerPlan, type Plan, signalOffsets, ZERO } from './plan.js';

/** Arithmetic as the literature counts it, before constants become shifts and adds. */
export interface OperationCount {
  multiplications: number;
  additions: number;
}

/** How far a constant may be from its exact value through floating-point arithmetic alone. */
export const CONSTANT_TOLERANCE = 1e-11;

/** The nearest ±2^k on a logarithmic scale. */
export function nearestShift(factor: number): number {
  return Math.sign(factor) * 2 ** Math.round(Math.log2(Math.abs(factor)));
}

/** Whether a factor is ±2^k, which takes no multiplier. */
export function isShift(factor: number): boolean {
  return Math.abs(factor / nearestShift(factor) - 1) < CONSTANT_TOLERANCE;
}

/**
 * Counts what the outputs depend on. Signs and powers of two are free, and the entries of one row that
 * differ only by those share a multiplication: c·(a + b). A plane rotation is 4 and 2.
 */
export function operationCount(plan: Plan): OperationCount {
  const offsets = signalOffsets(plan);
  const live = new Set(plan.outputs);
  const count = { multiplications: 0, additions: 0 };
  for (let index = plan.stages.length - 1; index >= 0; index--) {
    const stage = plan.stages[index];
    const results = offsets[index + 1] - offsets[index];
    for (let lane = 0; lane < results; lane++) {
      if (!live.has(offsets[index] + lane)) continue;
      if (stage.kind === 'matrix') {
        const factors: number[] = [];
        let terms = 0;
        stage.matrix[lane].forEach((entry, column) => {
          if (Math.abs(entry) < CONSTANT_TOLERANCE || stage.inputs[column] === ZERO) return;
          live.add(stage.inputs[column]);
          terms++;
          if (!isShift(entry) && !factors.some((factor) => isShift(entry / factor))) factors.push(entry);
        });
        count.multiplications += factors.length;
        count.additions += Math.max(0, terms - 1);
      } else if (stage.kind === 'product') {
        live.add(stage.inputs[2 * lane]).add(stage.inputs[2 * lane + 1]);
        count.multiplications++;
      } else {
        for (let at = lane; at < stage.inputs.length; at += results) live.add(stage.inputs[at]);
      }
    }
  }
  return count;
}

/** The entries of an integer plan's matrices that are not zero, and their signed digits. */
export function weightCounts({ stages }: IntegerPlan): { weights: number; digits: number } {
  const entries = stages.flatMap((stage) =>
    stage.kind === 'matrix' ? stage.matrix.flat().filter(Boolean) : [],
  );
  return { weights: entries.length, digits: sum(entries.map(digitCount)) };
}
