import type { Cursor } from '../cursor.js';
import { type Parsing, quoted, type Row } from '../parsing.js';
import { type CellLine, cut, type Line } from './cells.js';
import { isText, type Layout } from './layout.js';
import { CellNumbers } from './numbers.js';

export interface Grid extends Layout {
  separator: string;
  indent: number;
  /** The first cell of each line names the row. */
  labelled: boolean;
  /** A list wrapped over lines, of which the last may be short. */
  flat: boolean;
}

/** How many lines lie between each two rows. */
const distances = (body: CellLine[]): number[] =>
  body.slice(1).map((line, row) => line.number - body[row].number - 1);

/** Blank lines are only spacing if they follow every row. */
function spacingOf(body: CellLine[]): number {
  const between = distances(body);
  return between.length > 1 ? between.reduce((least, count) => Math.min(least, count)) : 0;
}

/** Squares with something between them are several matrices. */
function isStack({ body, width, labelled }: Grid): boolean {
  const side = width - Number(labelled);
  const apart = distances(body).map((count) => count > 0);
  return side > 1 && body.length % side === 0 && apart.every((is, row) => is === ((row + 1) % side === 0));
}

/** Beside a bare integer, 1,05 is more likely one number than two. Gives the column of the 05. */
export function paddedFraction(cells: string[]): number | undefined {
  if (cells.length % 2 === 1) return undefined;
  const column = cells.findIndex(
    (cell, at) => cell[0] === '0' && /^0\d+$/.test(cell) && /^-?(0|[1-9]\d*)$/.test(cells[at - 1]),
  );
  return column % 2 === 1 ? column : undefined;
}

/** The rows of a table. `lines` stands below its titles and header. */
export function* bodyRows(lines: Cursor<Line>, grid: Grid, parsing: Parsing): Generator<Row> {
  const { body, separator, labelled, flat } = grid;
  const skipped = Number(labelled);
  const columns = (grid.width || body[0].cells.length) - skipped;
  parsing.checkSize(1, flat ? 1 : columns, body[0].number);
  const numbers = new CellNumbers(
    body.flatMap(({ cells }) => cells.slice(skipped)),
    parsing,
  );
  const textLabels = labelled && !grid.header && body.every(({ cells }) => isText(cells[0]));
  const [spacing, stack] = [spacingOf(body), isStack(grid)];
  const fullRow = body.findIndex(({ cells }) => cells.length - skipped === columns);
  let [row, column, at] = [0, 0, 0];
  const refuse = (problem: string): never => parsing.refuseCell(row, at, column, problem);
  // A spreadsheet saves the empty cell of a single column as a blank line.
  const refuseBlank = (line: number): never =>
    parsing.refuseCell(row, line, 0, 'a value is missing. Write 0 for zero, or remove the line.');
  let lastComment = 0;
  let refuseShortRow: (() => never) | undefined;

  for (const line of lines) {
    if (line.comment !== undefined) parsing.leaveOutOne('comment');
    if (line.text === '') {
      if (line.emptyCell && grid.width === 1) refuseBlank(line.number);
      if (line.comment !== undefined) lastComment = line.number;
      continue;
    }
    refuseShortRow?.();
    if (row > 0 && line.number - at - 1 > spacing && lastComment < at) {
      if (grid.width === 1) refuseBlank(at + 1);
      parsing.leaveOutOne('empty row');
    }
    at = line.number;
    const whole = cut(line, separator, grid.indent).cells;
    if (textLabels && !isText(whole[0]))
      parsing.refuse(
        at,
        `${quoted(whole[0])} stands where the rows above have a name. Give this row one too.`,
      );
    const entries = labelled ? whole.slice(1) : whole;
    const cells = entries.map((cell, index) => {
      column = index;
      return numbers.read(cell, refuse);
    });
    if (cells.length !== columns) {
      const problem =
        `a value is ${cells.length < columns ? 'missing' : 'left over'}. This row has ${cells.length} and ` +
        `${fullRow < 0 ? 'the header' : `row ${fullRow + 1}`} has ${columns}.`;
      refuseShortRow = parsing.refuseCell.bind(parsing, row, at, Math.min(cells.length, columns), problem);
      if (!flat || cells.length > columns) refuseShortRow();
    }
    const padded = separator === ',' ? paddedFraction(entries) : undefined;
    if (padded !== undefined) {
      column = padded;
      const pair = quoted(`${entries[padded - 1]},${entries[padded]}`);
      refuse(`${pair} may be one number or two. With decimal commas, separate by semicolons.`);
    }
    yield { cells, line: at, flat, stacked: stack && row >= columns };
    row++;
  }
}
