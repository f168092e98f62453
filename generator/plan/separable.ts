import { type Matrix, range, tabulate, transpose } from '../math/matrix.js';
import type { Beat } from './beat.js';
import { buildPlan } from './builder.js';
import { provenWidth } from './error-bound.js';
import { modalPlan } from './modes.js';
import { type IntegerPlan, integerPlan, type Plan, type Signal } from './plan.js';
import { planRunner } from './run-plan.js';
import type { PortFormats } from './sample-format.js';
import { groupsOf } from './sequence.js';

/** A separable 2-D transform: one plan for every row of a block, and one for every column. */
export interface Separable {
  rows: IntegerPlan;
  columns: IntegerPlan;
  /** An inverse undoes the columns first. */
  columnsFirst: boolean;
}

/** `copies` of a plan on interleaved lanes: lane i of copy k is lane i · copies + k. */
export function interleaved(plan: IntegerPlan, copies: number): IntegerPlan {
  return modalPlan(plan.inputs * copies, [], (builder, inputs) => {
    const results = range(copies).map((copy) =>
      builder.embed(
        plan,
        range(plan.inputs).map((lane) => inputs[lane * copies + copy]),
      ),
    );
    return transpose(results).flat();
  });
}

/** Applies a map to every row of a block, which is side 0, or to every column. */
export function alongSide(
  side: number,
  width: number,
  block: Signal[],
  map: (line: Signal[]) => Signal[],
): Signal[] {
  const rows = range(block.length / width).map((row) => block.slice(row * width, (row + 1) * width));
  return (side === 0 ? rows.map(map) : transpose(transpose(rows).map(map))).flat();
}

/** The plan of the rows and, if there is one, that of the columns, as one plan of a whole block, row after row. */
export function separablePlan(plans: Plan[], columnsFirst = false): Plan {
  const sides = range(plans.length);
  const lanes = plans.reduce((count, { inputs }) => count * inputs, 1);
  return buildPlan(lanes, (builder, inputs) =>
    (columnsFirst ? sides.toReversed() : sides).reduce(
      (block, side) => alongSide(side, plans[0].inputs, block, (line) => builder.embed(plans[side], line)),
      inputs,
    ),
  );
}

export function blockPlan({ rows, columns, columnsFirst }: Separable): IntegerPlan {
  return integerPlan(separablePlan([rows, columns], columnsFirst));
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

interface SizedPass extends PortFormats {
  plan: IntegerPlan;
  inputWidth: number;
  outputWidth: number;
}

/** Each pass with the proven width of its results, which can be less than the pass alone would need. */
export function sizedPasses(
  block: Separable & PortFormats & { inputWidth: number; outputWidth?: number },
): Record<'rows' | 'columns', SizedPass> {
  const { columnsFirst, inputWidth, inputFormat, outputFormat } = block;
  const outputWidth = block.outputWidth ?? provenWidth(blockPlan(block), inputWidth, 0, inputFormat);
  const [early, late] = columnsFirst ? [block.columns, block.rows] : [block.rows, block.columns];
  const first = {
    plan: early,
    inputWidth,
    inputFormat,
    outputWidth: provenWidth(early, inputWidth, 0, inputFormat),
  };
  const second = { plan: late, inputWidth: first.outputWidth, outputWidth, outputFormat };
  return columnsFirst ? { rows: second, columns: first } : { rows: first, columns: second };
}

/** A block's samples, row after row, as a beat a row. */
export function rowBeats(block: bigint[], width: number, user = 0): Beat[] {
  return range(block.length / width).map((row, _, rows) => ({
    lanes: block.slice(row * width, (row + 1) * width),
    user,
    last: row === rows.length - 1,
  }));
}

/** Every so many beats from reset are a block, which takes the `user` of its first. */
export function* separableOutputs(block: Separable, input: Iterable<Beat>): Generator<Beat> {
  const [width, height] = [block.rows.inputs, block.columns.inputs];
  const run = planRunner(blockPlan(block));
  for (const rows of groupsOf(input, height))
    yield* rowBeats(run(rows.flatMap(({ lanes }) => lanes)), width, rows[0].user);
}
