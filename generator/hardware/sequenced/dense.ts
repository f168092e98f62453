import { largest, range } from '../../math/matrix.js';
import { type Datapath, type Program, programClocks, walkBlock } from './program.js';
import { type Slicing, stepsOf, type Sum } from './steps.js';
import type { Tasks } from './sums.js';

// A plan of one layer as a loop over its rows. Its ROM then holds the weights alone, and no step for each.

export interface DenseRows {
  rows: number;
  /** Row i. It follows the inputs in the RAM. */
  sum: Sum;
  table: number[];
}

/** The outputs as rows of one table, if each is a sum of inputs and all are finished alike. */
export function denseRows({ tasks, inputs, outputs }: Tasks): DenseRows | undefined {
  const sums = tasks.flatMap((task) => task.sums);
  const byResult = new Map(sums.map((sum) => [sum.to[0], sum]));
  const { rounding, clip } = sums.find((sum) => sum.shift > 0) ?? sums[0] ?? {};
  const isRow = (sum: Sum): boolean =>
    sum.clip === clip &&
    (sum.shift === 0 || sum.rounding === rounding) &&
    sum.terms.every(
      ({ from, mode, held, times }) => from[0] < inputs && mode === undefined && !held && !times,
    );
  if (!rounding || !sums.every(isRow) || !outputs.every((signal) => byResult.has(signal))) return undefined;

  const shift = largest(sums.map((sum) => sum.shift));
  const table = outputs.flatMap((signal) => {
    const sum = byResult.get(signal) as Sum;
    const row = range(inputs).map(() => 0);
    for (const { from, weight } of sum.terms) row[from[0]] += Number(weight << BigInt(shift - sum.shift));
    return row;
  });
  if (!table.every(Number.isSafeInteger)) return undefined;
  const terms = range(inputs).map((column) => ({
    from: [column, 0],
    weight: 1n,
    table: { which: 0, entry: [column, inputs] },
  }));
  const bits = largest(sums.map((sum) => sum.bits));
  return { rows: outputs.length, sum: { to: [inputs, 1], terms, shift, rounding, clip, bits }, table };
}

/** The program of one unit, if it takes at most `clocks`. */
export function densePrograms(
  { rows, sum }: DenseRows,
  slicing: Slicing,
  datapath: Datapath,
  clocks: number,
): Program[] | undefined {
  const program = [
    walkBlock('load', { loops: [sum.terms.length], places: [[0, 1]] }),
    { name: 'rows', loops: [rows], steps: stepsOf(sum, slicing) },
    walkBlock('unload', { loops: [rows], places: [sum.to] }),
  ];
  return programClocks(program, datapath) <= clocks ? [program] : undefined;
}
