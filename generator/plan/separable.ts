import { type Matrix, range, tabulate, transpose } from '../math/matrix.js';
import { buildPlan } from './builder.js';
import type { Plan, Signal } from './plan.js';

/** A separable 2-D transform: one plan for every row of a block, and one for every column. */
export interface Separable {
  rows: Plan;
  columns: Plan;
  /** An inverse undoes the columns first. */
  columnsFirst: boolean;
}

/** `copies` of a plan on interleaved lanes: lane i of copy k is lane i · copies + k. */
export function interleaved(plan: Plan, copies: number): Plan {
  return buildPlan(plan.inputs * copies, (builder, inputs) => {
    const results = range(copies).map((copy) =>
      builder.embed(
        plan,
        range(plan.inputs).map((lane) => inputs[lane * copies + copy]),
      ),
    );
    return transpose(results).flat();
  });
}

/** Both passes as one plan of a whole block, row after row. */
export function blockPlan({ rows, columns, columnsFirst }: Separable): Plan {
  const [width, height] = [rows.inputs, columns.inputs];
  return buildPlan(width * height, (builder, inputs) => {
    const across = (block: Signal[]): Signal[] =>
      range(height).flatMap((row) => builder.embed(rows, block.slice(row * width, (row + 1) * width)));
    const down = (block: Signal[]): Signal[] => builder.embed(interleaved(columns, width), block);
    return columnsFirst ? across(down(inputs)) : down(across(inputs));
  });
}

/** The map of a whole block, row after row: the Kronecker product columns ⊗ rows. */
export function blockMatrix(rows: Matrix, columns: Matrix): Matrix {
  const width = rows.length;
  const samples = width * columns.length;
  return tabulate(
    samples,
    samples,
    (output, input) =>
      columns[Math.floor(output / width)][Math.floor(input / width)] * rows[output % width][input % width],
  );
}
