import { Refusal } from '../errors.js';
import { mapEntries } from '../math/matrix.js';
import { readUserText } from './read-file.js';
import type { Reading } from './reading.js';
import { splitCells } from './table/cells.js';
import { countsUp, emptyCell, findLayout } from './table/layout.js';
import { exactInteger, type Numeral, parseNumeral } from './table/numerals.js';

/** A user's rectangular table of numbers; docs/using/input-files.md gives the forms that are read. */
export interface Table {
  /** The file, as the user named it. */
  source: string;
  /** Each number as text in JavaScript's notation, so that no digit is lost. */
  rows: string[][];
  /** The line of the file that holds each row, from 1. */
  lines: number[];
  /** The heading of each column, if there is a header. */
  header?: string[];
}

/** Such as "m.csv, row 2 (line 4), column 3". The arguments count from 0 and the words from 1. */
export function placeIn(table: Pick<Table, 'source' | 'lines'>, row: number, column?: number): string {
  const line = table.lines[row] === row + 1 ? '' : ` (line ${table.lines[row]})`;
  return `${table.source}, row ${row + 1}${line}${column === undefined ? '' : `, column ${column + 1}`}`;
}

/** The result of one reading of a file, or undefined if it is refused. */
export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Refuses the first of the table's numbers for which `problem` has words. */
export function checkEntries(table: Table, problem: (value: number) => string | false): void {
  table.rows.forEach((cells, row) =>
    cells.forEach((text, column) => {
      const words = problem(Number(text) + 0);
      if (words) throw new Refusal(`${placeIn(table, row, column)}: ${words}`);
    }),
  );
}

/** A user's cell inside a message: short, and free of control characters. */
function quoted(cell: string): string {
  return `"${(cell.length > 40 ? `${cell.slice(0, 40)}…` : cell).replace(/\p{C}/gu, '?')}"`;
}

type Fault = (row: number, column: number, problem: string) => Refusal;

/** A file has one decimal mark. The cells that can be read only one way settle those like 1,234. */
function settleMarks(numerals: Numeral[][], cells: string[][], fault: Fault): string[][] {
  const all = numerals.flat();
  const mark = all.find((numeral) => numeral.mark && !numeral.twoWays)?.mark;
  const grouped = all.some((numeral) => numeral.grouped);
  return mapEntries(numerals, (numeral, row, column) => {
    if (!numeral.mark || numeral.mark === (mark ?? '.')) return numeral.text;
    const whole = numeral.text.replace('.', '');
    if (numeral.twoWays && grouped) return whole;
    const problem = numeral.twoWays
      ? `may mean ${Number(numeral.text)} or ${whole}. Write decimal points, and no thousands separators.`
      : `has another decimal mark than the "${mark}" before it. Use one throughout.`;
    throw fault(row, column, `${quoted(cells[row][column])} ${problem}`);
  });
}

/** With `oneColumn`, one number a line is expected, so "1,5" is one and a half. */
export function parseTable(text: string, source: string, { oneColumn = false } = {}): Table {
  if (text.startsWith('%%MatrixMarket')) {
    throw new Refusal(`${source} is in Matrix Market format. Save it as a full table, a row a line.`);
  }
  const { lines, gaps, separator } = splitCells(text, !oneColumn);
  const { body, width, header, labelled } = findLayout(lines);
  if (body.length === 0) {
    throw new Refusal(`${source} holds no numbers. Give a row a line, with commas, semicolons or blanks.`);
  }
  const skipped = labelled ? 1 : 0;
  const columns = (width || body[0].cells.length) - skipped;
  const place = { source, lines: body.map((line) => line.number) };
  const fault: Fault = (row, column, problem) => new Refusal(`${placeIn(place, row, column)}: ${problem}`);

  const gapsBelow = gaps.filter((gap) => gap.number > (header?.number ?? 0));
  const empty = width === 1 ? emptyCell(body, gapsBelow) : undefined;
  if (empty) {
    const row = body.filter((line) => line.number < empty.number).length;
    const withGap = { source, lines: place.lines.toSpliced(row, 0, empty.number) };
    throw new Refusal(
      `${placeIn(withGap, row, 0)}: a value is missing. Write 0 for zero, or remove the line.`,
    );
  }

  const cells = body.map((line) => line.cells.slice(skipped));
  const numerals = cells.map((entries, row) => {
    const parsed = entries.map((cell, column) => {
      const numeral = parseNumeral(cell);
      if (numeral) return numeral;
      const problem = cell ? `${quoted(cell)} is not a number.` : 'a value is missing. Write 0 for zero.';
      throw fault(row, column, problem);
    });
    if (entries.length !== columns) {
      const full = cells.findIndex((other) => other.length === columns);
      throw fault(
        row,
        Math.min(entries.length, columns),
        `a value is ${entries.length < columns ? 'missing' : 'left over'}. ` +
          `This row has ${entries.length} and ${full < 0 ? 'the header' : `row ${full + 1}`} has ${columns}.`,
      );
    }
    // Beside a bare integer, 1,05 is more likely one number than two.
    const padded = entries.findIndex(
      (cell, at) => /^0\d+$/.test(cell) && /^-?(0|[1-9]\d*)$/.test(entries[at - 1]),
    );
    if (separator === ',' && padded > 0 && columns % 2 === 0 && padded % 2 === 1) {
      const pair = quoted(`${entries[padded - 1]},${entries[padded]}`);
      throw fault(
        row,
        padded,
        `${pair} may be one number or two. With decimal commas, separate by semicolons.`,
      );
    }
    return parsed;
  });
  return {
    ...place,
    rows: settleMarks(numerals, cells, fault),
    ...(header && { header: header.cells.slice(skipped) }),
  };
}

/**
 * A table where a list is expected, so that a column like 1,5 holds decimal commas. Two headings, or a first
 * column that counts up, still show two columns.
 */
export function parseList(text: string, source: string): Table {
  const plain = unlessRefused(() => parseTable(text, source));
  const paired =
    plain && (plain.header || plain.rows.length === 1 || countsUp(plain.rows.map(([first]) => first)));
  if (plain && (paired || plain.rows[0].length !== 2)) return plain;
  // Blank lines have no say in the choice: in one column they are refused.
  const packed = text
    .split(/[\r\n]/)
    .filter((line) => /[^\s,;"]/.test(line))
    .join('\n');
  const oneColumn = unlessRefused(() => parseTable(packed, source, { oneColumn: true })) !== undefined;
  return parseTable(text, source, { oneColumn });
}

export function readList(path: string, _reading?: Reading): Table {
  return parseList(readUserText(path), path);
}

export function readTable(path: string): Table {
  return parseTable(readUserText(path), path);
}

function convert<T>(table: Table, value: (text: string) => T | undefined, problem: string): T[][] {
  return mapEntries(table.rows, (text, row, column) => {
    const result = value(text);
    if (result !== undefined) return result;
    throw new Refusal(`${placeIn(table, row, column)}: ${quoted(text)} ${problem}`);
  });
}

/** Each entry as the nearest double. An integer that a double would change is refused. */
export function numbersOf(table: Table): number[][] {
  const value = (text: string): number | undefined => {
    const nearest = Number(text) + 0;
    if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest;
    return Number.isFinite(nearest) && (/[.e]/i.test(text) || BigInt(nearest) === BigInt(text))
      ? nearest
      : undefined;
  };
  return convert(table, value, 'is too large to hold exactly. Keep entries below 2^53.');
}

/** Each entry exactly, at any size. */
export function integersOf(table: Table): bigint[][] {
  return convert(table, exactInteger, 'is not an integer.');
}

export function readNumberTable(path: string, _reading?: Reading): number[][] {
  return numbersOf(readTable(path));
}

export function formatCsv(rows: (number | string)[][]): string {
  return rows.map((row) => `${row.join(',')}\n`).join('');
}
