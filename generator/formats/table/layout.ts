import { range } from '../../math/matrix.js';
import type { Gap, Line } from './cells.js';
import { looksLikeData, parseNumeral } from './numerals.js';

/** Where a table's numbers are. */
export interface Layout {
  body: Line[];
  /** Cells in a full line, its label included. */
  width: number;
  header?: Line;
  /** The first cell of each line names the row. */
  labelled: boolean;
}

const INDEX_HEADING = /^(?:#|index|row|id|no\.?)$/i;

const isText = (cell: string): boolean => cell !== '' && !looksLikeData(cell);

/** 0, 1, 2… or 1, 2, 3… */
export function countsUp(cells: string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, index) => cell === String(first + index)));
}

function commonestWidth(lines: Line[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of lines) {
    if (cells.some(parseNumeral)) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

/** A line above the data is dropped only if it cannot be a damaged row of it. */
function isHeading({ text, cells }: Line, width: number): boolean {
  const tokens = text.split(/[\s,;|"]+/).filter(Boolean);
  const words = tokens.filter((token) => isText(token) && /\p{L}/u.test(token));
  const numbers = tokens.filter(parseNumeral).length;
  // Above a single column, "about 1" is a value.
  if (width === 1 && numbers > 0 && words.length <= numbers) return false;
  return cells.length === width ? !cells.some(looksLikeData) : words.length >= numbers;
}

/** Columns headed 0, 1, 2…, as pandas writes them: the corner is empty, or the rows repeat the numbers. */
function numbersTheColumns([first, ...rest]: Line[]): boolean {
  const [corner, ...headings] = first.cells;
  const labels = rest.map(({ cells }) => cells[0]);
  if (headings.length === 0 || labels.length === 0 || !countsUp(headings)) return false;
  if (corner === '') return countsUp(labels) || labels.every(isText);
  return isText(corner) && (INDEX_HEADING.test(corner) || labels.join() === headings.join());
}

export function findLayout(lines: Line[]): Layout {
  const sentenceless = lines.filter((line) => !isHeading(line, -1));
  const width = commonestWidth(sentenceless) || commonestWidth(lines);
  const holdsData = (line: Line, index: number): boolean =>
    !isHeading(line, width) ||
    // A short first row with a label like the next row's, such as "r0,1" above "r1,2,3".
    (line.cells.length > 1 &&
      line.cells.slice(1).every(parseNumeral) &&
      line.cells[0].replace(/\d+/, '') === lines[index + 1]?.cells[0].replace(/\d+/, ''));
  let start = lines.findIndex(holdsData);
  if (start < 0) return { body: [], width, labelled: false };
  const numbered = numbersTheColumns(lines.slice(start));
  if (numbered) start++;

  const body = lines.slice(start);
  const above = start > 0 ? lines[start - 1] : undefined;
  // A column with a heading and only empty cells is missing, not absent.
  const unfilled = (above?.cells.length ?? 0) - width;
  const header = unfilled >= 0 && unfilled <= body[0].padding ? above : undefined;
  const labels = body.map(({ cells }) => cells[0]);
  // R's write.table leaves out the corner and quotes the row numbers.
  const cornerless = above?.cells.length === width - 1 && body[0].text.startsWith('"1" ');
  // In "row, column, weight" the first column is data.
  const [corner = '', second = ''] = header?.cells ?? [];
  const indexed =
    (cornerless || (INDEX_HEADING.test(corner) && !/^col(?:umn)?$/i.test(second))) && countsUp(labels);
  const named = labels.every(isText) && (body.length > 1 || header !== undefined);
  return {
    body,
    width: header?.cells.length ?? width,
    header,
    labelled: width > 1 && (numbered || indexed || named || header?.cells[0] === ''),
  };
}

/**
 * A spreadsheet saves the empty cell of a single column as a blank line. Blank lines are only spacing if they
 * follow every row or stand beside a comment. Returns the first that may be a cell.
 */
export function emptyCell(body: Line[], gaps: Gap[]): Gap | undefined {
  const blank = new Map(gaps.map((gap) => [gap.number, gap]));
  const between = body
    .slice(1)
    .map((line, row) =>
      range(line.number - body[row].number - 1).map((step) => blank.get(body[row].number + 1 + step)),
    );
  const spacing =
    between.length > 1 && between.every((run) => run.length > 0)
      ? between.reduce((least, run) => Math.min(least, run.length), Infinity)
      : 0;
  return (
    gaps.find((gap) => gap.quoted) ?? between.find((run) => run.length > spacing && run.every(Boolean))?.[0]
  );
}
