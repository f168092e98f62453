import { digitCount } from '../../math/integers.js';
import { type Matrix, minBy, range } from '../../math/matrix.js';
import { buildNetwork, readTerm, type Signal } from './builder.js';
import { matrixDigits, rowDigits } from './digits.js';
import type { Network, NetworkTerm } from './network.js';

/** A row as the rest plus ±2^shift times an earlier row. */
interface Step {
  row: number;
  base: NetworkTerm | null;
  digits: number;
  /** Rows between this one and its root. */
  level: number;
}

/** The rows as a spanning tree of differences: `rests` in the matrix's order, `steps` with parents first. */
export interface Differences {
  rests: Matrix;
  steps: Step[];
}

/** Digits that a difference must save. Sharing would have found some of them anyway. */
const MARGIN = 1;

/** Each level of the tree is a level of adders, which a pipeline pays for in registers. */
const LEVEL_LIMIT = 6;

/** Prim's tree over the rows (Gustafsson, Ohlsson and Wanhammar 2004), or null if it saves few digits. */
export function findDifferences(matrix: Matrix): Differences | null {
  if (matrix.some((row) => row.some((entry) => Math.abs(entry) > 2 ** 46))) return null;
  const shifts = range(matrix.length * matrix[0].length <= 1024 ? 6 : 2);
  const pending = new Set(
    matrix.map((entries, row): Step => ({ row, base: null, level: 0, digits: rowDigits(entries) })),
  );
  const steps: Step[] = [];
  const rests = [...matrix];
  while (pending.size > 0) {
    const step = minBy([...pending], ({ digits }) => digits);
    pending.delete(step);
    steps.push(step);
    if (step.level === LEVEL_LIMIT) continue;
    const base = matrix[step.row];
    for (const other of pending) {
      const entries = matrix[other.row];
      for (let move = 0; move < 2 * shifts.length; move++) {
        const factor = (move & 1 ? -1 : 1) * (1 << (move >> 1));
        let digits = MARGIN;
        for (let column = 0; column < base.length && digits < other.digits; column++) {
          digits += digitCount(entries[column] - factor * base[column]);
        }
        if (digits >= other.digits) continue;
        other.digits = digits;
        other.level = step.level + 1;
        other.base = { node: step.row, shift: move >> 1, negative: factor < 0 };
        rests[other.row] = entries.map((entry, column) => entry - factor * base[column] + 0);
      }
    }
  }
  const joins = steps.filter(({ base }) => base).length;
  return matrixDigits(rests) + joins < 0.9 * matrixDigits(matrix) ? { rests, steps } : null;
}

export function buildDifferences({ steps }: Differences, rests: Network): Network {
  return buildNetwork(rests.inputs, (builder, inputs) => {
    const outputs: Signal[] = builder.embed(rests, inputs);
    for (const { row, base } of steps) outputs[row] = builder.add(outputs[row], readTerm(outputs, base));
    return outputs;
  });
}
