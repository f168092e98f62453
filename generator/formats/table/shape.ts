import { range } from '../../math/matrix.js';
import { counted } from '../../messages.js';
import { Cursor } from './cursor.js';
import type { Found, Parsing, Row } from './parsing.js';

/** The same values in rows of `columns`. The last may be short. */
export function* recut(rows: Iterable<Row>, columns: number): Generator<Row> {
  let row: Row | undefined;
  for (const { cells, line } of rows) {
    for (const cell of cells) {
      row ??= { cells: [], line };
      if (row.cells.push(cell) < columns) continue;
      yield row;
      row = undefined;
    }
  }
  if (row) yield row;
}

/** Rows from values that run down the columns. */
export function* fromColumns(values: string[], rows: number): Generator<Row> {
  for (let row = 0; row < rows; row++)
    yield { cells: range(values.length / rows).map((column) => values[column * rows + row]), line: 0 };
}

function* inGivenShape(rows: Cursor<Row>, loose: boolean, shape: string, parsing: Parsing): Generator<Row> {
  const [height, width] = shape.split(/\D/).map(Number);
  const refuse = (words: string): never =>
    parsing.refuse(0, `${words}, so --shape ${shape} does not fit it.`);
  const [first, second] = [rows.peek(), rows.peek(1)];
  if (!loose && first && second && !first.flat && ![1, width].includes(first.cells.length))
    refuse(`it declares rows of ${first.cells.length}`);
  parsing.checkSize(height, width, 0, { declared: true });
  let values = 0;
  for (const row of recut(rows, width)) {
    values += row.cells.length;
    if (values > height * width) refuse(`it holds more than ${counted(height * width, 'value')}`);
    if (row.cells.length === width) yield row;
  }
  if (values < height * width) refuse(`it holds ${counted(values, 'value')}`);
}

/** A flat list gives a matrix only if its lines are one row, or a square. */
function asLaidOut(pieces: Iterable<Row>, parsing: Parsing): Row[] {
  const lines: Row[] = [];
  let values = 0;
  for (const { cells, line } of pieces) {
    parsing.checkCount((values += cells.length), line);
    const last = lines.at(-1);
    if (last?.line === line && line > 0) last.cells.push(...cells);
    else lines.push({ cells, line });
  }
  if (lines.length === 1 && lines[0].line > 0) return lines;
  if (lines.every(({ cells }) => cells.length === lines.length)) {
    parsing.remark('a row to each line of a flat list');
    return lines;
  }
  const squarest = range(Math.floor(Math.sqrt(values)) + 1).findLast((side) => values % side === 0) ?? 1;
  const isEven =
    lines[0].line > 0 &&
    lines.every(({ cells }) => cells.length > 1 && cells.length * lines.length === values);
  const height = isEven ? lines.length : squarest;
  if (parsing.wanted.kind === 'graph' && squarest ** 2 !== values && !isEven) return [...recut(lines, 1)];
  parsing.refuse(
    0,
    `it is a flat list of ${values} values. Give its rows and columns with --shape, such as --shape ${height}x${values / height}.`,
  );
}

function* inLanes(rows: Iterable<Row>, lanes: number, parsing: Parsing): Generator<Row> {
  parsing.remark('a flat list cut into vectors');
  for (const row of recut(rows, lanes)) {
    const count = row.cells.length;
    if (count < lanes)
      parsing.refuse(
        row.line,
        `the list ends with ${count} of a vector's ${lanes} samples. Add ${lanes - count}.`,
      );
    yield row;
  }
}

/** Refuses a row as soon as it is past the limit, or does not fit those before it. */
function* checked(rows: Iterable<Row>, parsing: Parsing): Generator<Row> {
  const { kind, limit } = parsing.wanted;
  let [count, columns, nonZeros] = [0, 0, 0];
  for (const row of rows) {
    const { length } = row.cells;
    columns ||= length;
    if (row.stacked && (kind === 'matrix' || kind === 'graph')) {
      parsing.refuse(
        row.line,
        'a second matrix starts here. Keep only one, or stack them by giving the whole size with --shape.',
      );
    }
    if (length !== columns) {
      const problem = `a value is ${length < columns ? 'missing' : 'left over'}. This row has ${length} and row 1 has ${columns}.`;
      parsing.refuseCell(count, row.line, Math.min(length, columns), problem);
    }
    if (limit.nonZeros && columns > 3 && (nonZeros += row.cells.filter(Number).length) > limit.nonZeros)
      parsing.refuseCell(count, row.line, undefined, `past the limit. ${limit.advice}`);
    parsing.checkSize(++count, columns, row.line);
    yield row;
  }
  const [height = count, width = columns] = parsing.statedSize;
  if (kind === 'matrix' && (height !== count || width !== columns) && !parsing.shape())
    parsing.refuse(
      0,
      `it declares ${height} x ${width}, and its numbers make ${count} x ${columns}. Give the true size with --shape.`,
    );
}

/** A file's rows in the shape that it declares, that the user gives, or that is wanted. */
export function shaped(found: Found, parsing: Parsing): Iterable<Row> {
  const { port, decimalColumn } = parsing.wanted;
  const rows = new Cursor(found.rows);
  const first = rows.peek();
  if (!first) parsing.refuse(0, 'it holds no numbers.');
  const shape = parsing.shape();
  if (shape !== undefined) return checked(inGivenShape(rows, found.loose ?? false, shape, parsing), parsing);
  if (!first.flat) return checked(rows, parsing);
  if (decimalColumn) return checked(recut(rows, 1), parsing);
  return checked(port ? inLanes(rows, port.lanes, parsing) : asLaidOut(rows, parsing), parsing);
}
