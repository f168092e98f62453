import { Cursor } from './cursor.js';
import { isDecimal } from './numerals.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import { type Entry, sparseRows } from './sparse.js';
import type { Text, TextLine } from './text.js';
import { chosenVariable, type Variable } from './variables.js';
import { checkType, namedType } from './words.js';

const FIELD = /^[#%] ?(\w+): *(.*)/;
const NUMERIC_TYPE =
  /^(?:global )?(?:(u?int\d+|float|bool) )?(?:(sparse|diagonal|sparse bool) )?(matrix|scalar|bool)$/;
const NO_NUMBERS = /string|function|null/;

export const isOctaveText = (sample: string): boolean => /^[#%] name: .*\n[#%] type: /m.test(sample);

/** The lines of numbers up to the next variable. */
function* numberLines(lines: Cursor<TextLine>, typeName: string, parsing: Parsing): Generator<Row> {
  const type = namedType(typeName);
  for (let line; (line = lines.peek()) && FIELD.exec(line.text)?.[1] !== 'name'; lines.next()) {
    const { number, text } = line;
    if (/^\s*(?:[#%]|$)/.test(text)) continue;
    const cells = text.trim().split(/\s+/);
    for (const cell of cells) {
      if (!isDecimal(cell)) parsing.refuse(number, `${quoted(cell)} is not a number.`);
      if (type) checkType(cell, type, (problem) => parsing.refuse(number, problem));
    }
    yield { cells, line: number };
  }
}

function* exactly(
  count: number,
  width: number,
  rows: Iterable<Row>,
  line: number,
  parsing: Parsing,
): Generator<Row> {
  let found = 0;
  for (const row of rows) {
    if (row.cells.length !== width)
      parsing.refuse(
        row.line,
        `this line has ${row.cells.length} numbers, and the variable declares ${width}.`,
      );
    if (++found > count) parsing.refuse(row.line, `a line is left over: the variable declares ${count}.`);
    yield row;
  }
  if (found < count)
    parsing.refuse(line, `the variable declares ${count} lines of numbers, and has ${found}.`);
}

function variableRows(
  fields: Record<string, string>,
  line: number,
  lines: Cursor<TextLine>,
  parsing: Parsing,
): Iterable<Row> {
  const [, element = '', storage, rank] =
    NUMERIC_TYPE.exec(fields.type) ??
    parsing.refuse(
      line,
      `${quoted(fields.name)} has the type ${quoted(fields.type ?? '')}. Save it as a real matrix.`,
    );
  const numbers = new Cursor(numberLines(lines, element, parsing));
  if (rank !== 'matrix') return exactly(1, 1, numbers, line, parsing);
  // With "ndims", the first line is the size, and the values run down the columns.
  const size = fields.ndims ? (numbers.next()?.cells ?? []) : [fields.rows, fields.columns];
  if (size.length !== 2 || !size.every((side) => /^[1-9]\d{0,11}$/.test(side)))
    parsing.refuse(
      line,
      `${quoted(fields.name)} does not declare rows and columns of 1 or more. Save it as a 2-D matrix.`,
    );
  const [rows, columns] = size.map(Number);
  if (!fields.ndims && !storage) {
    parsing.checkSize(rows, columns, line, { declared: true });
    return exactly(rows, columns, numbers, line, parsing);
  }
  const isSparse = storage?.startsWith('sparse');
  const count = isSparse ? Number(fields.nnz) : storage ? Math.min(rows, columns) : rows * columns;
  if (!Number.isInteger(count)) parsing.refuse(line, `${quoted(fields.name)} does not declare its "nnz".`);
  function* entries(): Generator<Entry> {
    let index = 0;
    for (const { cells, line: at } of exactly(count, isSparse ? 3 : 1, numbers, line, parsing)) {
      const dense = storage ? [index, index] : [index % rows, Math.floor(index / rows)];
      const [row, column] = isSparse ? cells.map((cell) => Number(cell) - 1) : dense;
      yield { row, column, value: cells[cells.length - 1], line: at };
      index++;
    }
  }
  return sparseRows({ rows, columns, line, full: !isSparse, entries: entries() }, parsing);
}

function* variables(text: Text, parsing: Parsing): Generator<Variable> {
  const lines = new Cursor(text.lines());
  let named = false;
  for (const { number, text: first } of lines) {
    const [, key, name] = FIELD.exec(first) ?? [];
    if (key !== 'name') {
      if (!named && /^\s*[^#%\s]/.test(first)) parsing.refuse(number, 'this line belongs to no variable.');
      continue;
    }
    named = true;
    const fields: Record<string, string> = { name: name.trim() };
    for (let field; (field = FIELD.exec(lines.peek()?.text ?? '')) && field[1] !== 'name'; lines.next())
      fields[field[1]] = field[2].trim();
    if (NO_NUMBERS.test(fields.type)) parsing.leaveOut(`the variable ${quoted(fields.name)}`);
    else {
      const open = (): Found => ({
        format: 'an Octave variable',
        rows: variableRows(fields, number, lines, parsing),
      });
      yield { name: fields.name, line: number, open };
    }
  }
}

/** What Octave's `save` writes by default. */
export function octaveText(text: Text, parsing: Parsing): Found {
  return chosenVariable(variables(text, parsing), parsing, 'variable');
}
