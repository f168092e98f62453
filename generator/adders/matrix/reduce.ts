import { type Matrix, range, transpose } from '../../math/matrix.js';
import { buildNetwork, scaled, type Signal } from './builder.js';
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
  const freeRows = new Set(range(matrix.length));
  const freeColumns = new Set(range(matrix[0]?.length ?? 0));
  const blocks = [];
  for (const start of freeRows) {
    freeRows.delete(start);
    const [rows, columns] = [[start], [] as number[]];
    for (const row of rows) {
      for (const column of freeColumns) {
        if (matrix[row][column] === 0) continue;
        freeColumns.delete(column);
        columns.push(column);
        for (const other of freeRows)
          if (matrix[other][column] !== 0 && freeRows.delete(other)) rows.push(other);
      }
    }
    blocks.push({ rows: rows.sort((a, b) => a - b), columns: columns.sort((a, b) => a - b) });
  }
  return blocks;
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
      const block = rows.map((row) => columns.map((column) => core[row][column]));
      const signals = columns.map((column) => merged[column]);
      builder.embed(solveBlock(block), signals).forEach((signal, index) => (results[rows[index]] = signal));
    }
    return outer.sources.map(
      (source) => source && scaled(results[source.node], source.shift, source.negative),
    );
  });
}
