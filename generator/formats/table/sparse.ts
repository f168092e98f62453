import type { Parsing, Row } from './parsing.js';

export interface Entry {
  /** From 0. */
  row: number;
  column: number;
  value: string;
  line: number;
}

export interface SparseMatrix {
  rows: number;
  columns: number;
  /** The line that declares its size. */
  line: number;
  /** Each entry stands for its mirror image too, times this. */
  mirror?: 1 | -1;
  /** Its zeros are listed too. */
  full?: boolean;
  entries: Iterable<Entry>;
}

const negated = (value: string): string => (value[0] === '-' ? value.slice(1) : `-${value.replace('+', '')}`);

/** By row × columns + column. */
function collect({ rows, columns, mirror, entries }: SparseMatrix, parsing: Parsing): Map<number, Entry> {
  const cells = new Map<number, Entry>();
  for (const entry of entries) {
    const { row, column, value, line } = entry;
    const where = `row ${row + 1}, column ${column + 1}`;
    if (
      ![row, column].every((index) => Number.isInteger(index) && index >= 0) ||
      row >= rows ||
      column >= columns
    )
      parsing.refuse(line, `${where} is outside the ${rows} x ${columns} matrix. Count from 1.`);
    if (mirror === -1 && row === column && Number(value) !== 0)
      parsing.refuse(line, 'a skew-symmetric matrix has only zeros on its diagonal.');
    const twin = mirror && cells.get(column * columns + row);
    const earlier =
      cells.get(row * columns + column) ??
      (twin && Number(twin.value) !== mirror * Number(value) ? twin : undefined);
    if (earlier) parsing.refuse(line, `line ${earlier.line} gives ${where} already. Keep one.`);
    parsing.checkCount(cells.set(row * columns + column, entry).size, line);
  }
  return cells;
}

/** Entries of 0 or more are edges, if each is given once, or each in both directions. */
function areEdges(cells: Map<number, Entry>, { columns, mirror }: SparseMatrix, parsing: Parsing): boolean {
  const { graphFormat } = parsing.wanted;
  if (graphFormat === 'edges') return true;
  const entries = [...cells.values()];
  if (mirror === -1 || graphFormat !== undefined || entries.some(({ value }) => Number(value) < 0))
    return false;
  const paired = entries.flatMap(({ row, column }) =>
    row === column ? [] : cells.has(column * columns + row),
  );
  return mirror === 1 || new Set(paired).size < 2;
}

/** A sparse matrix as rows; or, for a graph, as its edges, which a long line needs. */
export function* sparseRows(matrix: SparseMatrix, parsing: Parsing): Generator<Row> {
  const { rows, columns, mirror, line } = matrix;
  const mayBeEdges = parsing.wanted.kind === 'graph' && rows === columns && !matrix.full;
  if (!mayBeEdges || rows > parsing.wanted.limit.columns)
    parsing.checkSize(rows, columns, line, { declared: true });
  const cells = collect(matrix, parsing);
  if (mayBeEdges && areEdges(cells, matrix, parsing)) {
    Object.assign(parsing.graph, { form: 'edges', nodes: rows, first: 1 });
    if (cells.size === 0) yield { cells: ['1', '1', '0'], line };
    for (const entry of cells.values())
      yield { cells: [String(entry.row + 1), String(entry.column + 1), entry.value], line: entry.line };
    return;
  }
  parsing.checkSize(rows, columns, line, { declared: true });
  if (rows === columns) parsing.graph.form = 'matrix';
  const valueAt = (row: number, column: number): string => {
    const image = mirror && cells.get(column * columns + row)?.value;
    return (
      cells.get(row * columns + column)?.value ?? (image ? (mirror === 1 ? image : negated(image)) : '0')
    );
  };
  for (let row = 0; row < rows; row++)
    yield { cells: Array.from({ length: columns }, (_, column) => valueAt(row, column)), line: 0 };
}
