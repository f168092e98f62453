import { Refusal } from '../errors.js';
import { mapEntries } from '../math/matrix.js';
import { counted } from '../messages.js';
import { bounded, type UserFile, withUserFile } from './read-file.js';
import { Reading } from './reading.js';
import { type GraphFacts, Parsing, place, quoted, type Wanted } from './table/parsing.js';
import { recognised } from './table/recognise.js';
import { shaped } from './table/shape.js';

export type { Wanted };

/** A user's rectangular table of numbers; docs/using/input-files.md gives the formats that are read. */
export interface Table {
  /** The file, as the user named it. */
  source: string;
  /** Each number as text in JavaScript's notation, so that no digit is lost. */
  rows: string[][];
  /** The line of the file that holds each row, from 1; or 0 in a file without lines. */
  lines: number[];
  /** The heading of each column, if there is a header. */
  header?: string[];
  graph: GraphFacts;
  /** Tells the user what was read. By default `shape` is the rows and columns. */
  report(shape?: string): void;
}

const LARGEST_MATRIX = 256;
const LONGEST_LIST = 2 ** 20;

export const MATRIX: Wanted = {
  kind: 'matrix',
  limit: {
    columns: LARGEST_MATRIX,
    rows: () => LARGEST_MATRIX,
    advice: `The largest matrix is ${LARGEST_MATRIX} x ${LARGEST_MATRIX}. Split it into several cores.`,
  },
};

export const LIST: Wanted = {
  kind: 'list',
  decimalColumn: true,
  limit: {
    columns: LONGEST_LIST,
    rows: (columns) => Math.floor(LONGEST_LIST / columns),
    advice: `A list has at most ${LONGEST_LIST} values.`,
  },
};

/** A vector a line, of at most so many `lanes`, and `samples` in all. `noun` is what a refusal calls one. */
export function vectorsUpTo(lanes: number, samples: number, noun: string): Wanted {
  const advice = `A ${noun} has 2 to ${lanes} values, and a file at most ${samples}. Give one vector a line.`;
  return {
    kind: 'vectors',
    limit: { columns: lanes, rows: (columns) => Math.floor(samples / columns), advice },
  };
}

/** Such as "m.csv, row 2 (line 4), column 3". The arguments count from 0 and the words from 1. */
export function placeIn(table: Pick<Table, 'source' | 'lines'>, row: number, column?: number): string {
  return place(table.source, row, table.lines[row], column);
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

function countsRows(rows: string[][]): boolean {
  const first = Number(rows[0][0]);
  return (
    rows.length > 2 && rows.every((cells, row) => cells.length === 2 && Number(cells[0]) === first + row)
  );
}

/** A whole table, not yet reported. */
export function parseTable(file: UserFile, wanted: Wanted, reading = new Reading()): Table {
  const parsing = new Parsing(file, wanted, reading);
  const found = recognised(bounded(file), parsing);
  const all = [...shaped(found, parsing)];
  let rows = all.map(({ cells }) => cells);
  if (wanted.mayBeIndexed && countsRows(rows) && parsing.option('labels') !== 'none') {
    parsing.leaveOut('the column that counts the rows');
    rows = rows.map((cells) => cells.slice(1));
  }
  const [height, width] = [rows.length, rows[0].length];
  const size = wanted.kind === 'list' ? counted(height * width, 'value') : `${height} x ${width}`;
  return {
    source: file.name,
    rows,
    lines: all.map(({ line }) => line),
    header: found.header,
    graph: parsing.graph,
    report: (shape = size) => parsing.report(found.format, shape),
  };
}

/** Reads a table, and tells the user what it was. */
export function tableOf(file: UserFile, wanted: Wanted, reading?: Reading): Table {
  const table = parseTable(file, wanted, reading);
  table.report();
  return table;
}

export function readTable(path: string, wanted: Wanted, reading?: Reading): Table {
  return withUserFile(path, (file) => tableOf(file, wanted, reading));
}

export function readList(path: string, reading?: Reading): Table {
  return readTable(path, LIST, reading);
}

/** Each entry as the nearest double. An integer that a double would change is refused. */
export function numbersOf(table: Table): number[][] {
  return mapEntries(table.rows, (text, row, column) => {
    const nearest = Number(text) + 0;
    if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return nearest;
    if (Number.isFinite(nearest) && (/[.e]/i.test(text) || BigInt(nearest) === BigInt(text))) return nearest;
    throw new Refusal(
      `${placeIn(table, row, column)}: ${quoted(text)} is too large to hold exactly. Keep entries below 2^53.`,
    );
  });
}

export function readNumberTable(path: string, reading?: Reading): number[][] {
  return numbersOf(readTable(path, MATRIX, reading));
}

export function formatCsv(rows: (number | string)[][]): string {
  return rows.map((row) => `${row.join(',')}\n`).join('');
}
