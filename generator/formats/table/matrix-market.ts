import { counted } from '../../messages.js';
import { Cursor } from './cursor.js';
import { exactInteger, isDecimal } from './numerals.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import { type Entry, sparseRows } from './sparse.js';
import type { Text } from './text.js';

const BANNER = /^%{1,2} ?MatrixMarket\b(.*)/i;
const BANNER_WORDS =
  /^matrix (coordinate|array) (real|double|integer|unsigned-integer|pattern|complex) (general|symmetric|skew-symmetric|hermitian)$/;

export const isMatrixMarket = (sample: string): boolean => BANNER.test(sample.trimStart());

interface Banner {
  layout: string;
  field: string;
  symmetry: string;
}

function* dataLines(text: Text, parsing: Parsing): Generator<Row> {
  for (const { number, text: line } of text.lines()) {
    const content = line.trim();
    if (/^%.*\w/.test(content) && !BANNER.test(content)) parsing.leaveOutOne('comment');
    if (content !== '' && content[0] !== '%') yield { cells: content.split(/\s+/, 8), line: number };
  }
}

function bannerOf(sample: string, parsing: Parsing): Banner {
  const words = (BANNER.exec(sample.trimStart())?.[1] ?? '').trim().toLowerCase().split(/\s+/).join(' ');
  const [, layout, field, symmetry] =
    BANNER_WORDS.exec(words) ??
    parsing.refuse(
      1,
      `${quoted(words)} is not a Matrix Market type, such as "matrix coordinate real general".`,
    );
  if (field === 'complex') parsing.refuse(1, 'the matrix is complex. Save its real or its imaginary part.');
  if (field === 'pattern' && layout === 'array')
    parsing.refuse(1, 'only a coordinate file can be a pattern.');
  return { layout, field, symmetry };
}

/** The cells of an array in the order of its file: down the columns, and of a symmetric one only the lower triangle. */
function* arrayPlaces(rows: number, columns: number, symmetry: string): Generator<number[]> {
  for (let column = 0; column < columns; column++) {
    const top = symmetry === 'general' ? 0 : column + Number(symmetry === 'skew-symmetric');
    for (let row = top; row < rows; row++) yield [row, column];
  }
}

export function matrixMarket(text: Text, parsing: Parsing): Found {
  const { layout, field, symmetry } = bannerOf(text.sample, parsing);
  const lines = new Cursor(dataLines(text, parsing));
  const isArray = layout === 'array';
  const size = lines.next() ?? parsing.refuse(0, 'it has no line of sizes.');
  const [rows, columns, given] = size.cells.map(Number);
  if (
    size.cells.length !== (isArray ? 2 : 3) ||
    !size.cells.every((cell) => /^\d{1,12}$/.test(cell)) ||
    rows * columns === 0
  )
    parsing.refuse(
      size.line,
      `this line must give the numbers of rows${isArray ? ' and columns' : ', columns and entries'}.`,
    );
  if (symmetry !== 'general' && rows !== columns)
    parsing.refuse(size.line, `a ${symmetry} matrix cannot be ${rows} x ${columns}.`);
  const triangle = (rows * (rows + (symmetry === 'skew-symmetric' ? -1 : 1))) / 2;
  const count = given ?? (symmetry === 'general' ? rows * columns : triangle);
  const expected = (isArray ? 0 : 2) + (field === 'pattern' ? 0 : 1);

  function* entries(): Generator<Entry> {
    const places = arrayPlaces(rows, columns, symmetry);
    let found = 0;
    for (const { cells, line } of lines) {
      if (++found > count)
        parsing.refuse(line, `an entry is left over: line ${size.line} declares ${count}.`);
      if (cells.length !== expected)
        parsing.refuse(
          line,
          `an entry of this file has ${counted(expected, 'number')}, and this line has ${cells.length}.`,
        );
      const value = field === 'pattern' ? '1' : cells[expected - 1].replace(/(?<=\d)d/i, 'e');
      if (!isDecimal(value)) parsing.refuse(line, `${quoted(value)} is not a number.`);
      if (field.endsWith('integer') && exactInteger(value) === undefined)
        parsing.refuse(line, `${quoted(value)} is not an integer, as the first line declares.`);
      const [row, column] = isArray
        ? (places.next().value as number[])
        : cells.map((cell) => Number(cell) - 1);
      yield { row, column, value, line };
    }
    if (found < count) parsing.refuse(size.line, `it declares ${count} entries, and the file has ${found}.`);
  }
  const mirror = symmetry === 'general' ? undefined : symmetry === 'skew-symmetric' ? -1 : 1;
  return {
    format: `Matrix Market, ${layout} ${field} ${symmetry}`,
    rows: sparseRows({ rows, columns, mirror, line: size.line, full: isArray, entries: entries() }, parsing),
  };
}
