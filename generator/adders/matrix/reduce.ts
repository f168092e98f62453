import { connectedParts } from '../../math/graph.js';
import { type Matrix, pick, transpose } from '../../math/matrix.js';
import { buildNetwork, readTerm, scaled, type Signal } from './builder.js';
import { commonTwos } from './digits.js';
import type { Network, NetworkTerm } from './network.js';

interface DistinctRows {
  rows: Matrix;
  /** Each original row as ±2^shift times one of `rows`. */
  sources: (NetworkTerm | null)[];
}

/** Drops zero rows, and scales the others to an odd entry and a positive first entry. */
function distinctRows(matrix: Matrix, merge: boolean): DistinctRows {
  const rows: Matrix = [];
  const known = new Map<string, number>();
  const sources = matrix.map((row) => {
    const leading = row.find((entry) => entry !== 0);
    if (leading === undefined) return null;
    const shift = commonTwos(row);
    const divisor = Math.sign(leading) * 2 ** shift;
    const primitive = row.map((entry) => entry / divisor + 0);
    const key = primitive.join();
    const node = (merge ? known.get(key) : undefined) ?? rows.push(primitive) - 1;
    known.set(key, node);
    return { node, shift, negative: leading < 0 };
  });
  return { rows, sources };
}

/** The rows and columns of each part that shares none with the rest. */
function connectedBlocks(matrix: Matrix): { rows: number[]; columns: number[] }[] {
  const height = matrix.length;
  const reached = (line: number[], first: number): number[] =>
    line.map((_, at) => first + at).filter((_, at) => line[at] !== 0);
  const adjacent = [
    ...matrix.map((row) => reached(row, height)),
    ...transpose(matrix).map((column) => reached(column, 0)),
  ];
  return connectedParts(adjacent).map((lines) => ({
    rows: lines.filter((line) => line < height),
    columns: lines.filter((line) => line >= height).map((line) => line - height),
  }));
}

/**
 * Takes out what needs no search: zero lines, powers of two, signs, repeated rows, repeated columns (whose inputs
 * are summed first) and independent blocks. `solveBlock` gets what remains.
 */
export function solveByBlocks(
  matrix: Matrix,
  mergeColumns: boolean,
  solveBlock: (block: Matrix) => Network,
): Network {
  const outer = distinctRows(matrix, true);
  const inner = distinctRows(transpose(outer.rows), mergeColumns);
  const core = transpose(inner.rows);
  return buildNetwork(matrix[0]?.length ?? 0, (builder, inputs) => {
    const groups = inner.rows.map((): Signal[] => []);
    inner.sources.forEach((source, column) => {
      if (source) groups[source.node].push(scaled(inputs[column], source.shift, source.negative));
    });
    const merged = groups.map((group) => builder.sum(group, 'merge'));
    const results: Signal[] = [];
    for (const { rows, columns } of connectedBlocks(core)) {
      const block = rows.map((row) => pick(core[row], columns));
      const signals = pick(merged, columns);
      builder.embed(solveBlock(block), signals).forEach((signal, index) => (results[rows[index]] = signal));
    }
    return outer.sources.map((source) => readTerm(results, source));
  });
}
