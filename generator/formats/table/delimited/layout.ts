import { looksLikeData, parseNumeral } from '../numerals.js';
import { type CellLine, SAMPLED_LENGTH } from './cells.js';

/** Where a table's numbers are. */
export interface Layout {
  /** The sampled lines, from the first that holds data. */
  body: CellLine[];
  /** Cells in a full line, its label included. */
  width: number;
  /** The lines above the body, the header included. */
  above: CellLine[];
  header?: CellLine;
  /** The header numbers the columns, under a corner. */
  numbered?: boolean;
}

export const INDEX_HEADING =
  /^(?:#|index|idx|row|id|no\.?|edge(?:[ _]?id)?|level_0|Unnamed: \d+(?:\.\d+)?)$/i;

export const isText = (cell: string): boolean => cell !== '' && !looksLikeData(cell);

/** 0, 1, 2… or 1, 2, 3… */
export function countsUp(cells: string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, index) => cell === String(first + index)));
}

/** Names like x0, x1, x2 or a, b, c. */
export function isSeries(names: string[]): boolean {
  if (names.length < 2) return false;
  if (names.every((name) => /^\p{L}$/u.test(name)))
    return names.every((name, index) => name.charCodeAt(0) === names[0].charCodeAt(0) + index);
  const stems = new Set(names.map((name) => name.replace(/\d+/, '#')));
  return stems.size === 1 && countsUp(names.map((name) => /\d+/.exec(name)?.[0].replace(/^0+\B/, '') ?? ''));
}

function commonestWidth(lines: CellLine[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of lines) {
    if (cells.some(parseNumeral)) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [0, 0])[0];
}

/** A line above the data is dropped only if it cannot be a damaged row of it. */
function isHeading({ text, cells }: CellLine, width: number): boolean {
  const tokens = text
    .slice(0, SAMPLED_LENGTH)
    .split(/[\s,;|"]+/)
    .filter(Boolean);
  const words = tokens.filter((token) => isText(token) && /\p{L}/u.test(token));
  const numbers = tokens.filter((token) => parseNumeral(token.replace(/[[\]{}]/g, ''))).length;
  if (
    words.length === 0 &&
    tokens.some(looksLikeData) &&
    !tokens.every((token) => /^\d+[x×]\d+$/.test(token))
  )
    return false;
  // Above a single column, "about 1" is a value.
  if (width === 1 && numbers > 0 && words.length <= numbers) return false;
  return cells.length === width ? !cells.some(looksLikeData) : words.length >= numbers;
}

/** Columns headed 0, 1, 2…, as pandas writes them: the corner is empty, or the rows repeat the numbers. */
function numbersTheColumns([first, ...rest]: CellLine[]): boolean {
  const [corner, ...headings] = first.cells;
  const labels = rest.map(({ cells }) => cells[0]);
  if (headings.length === 0 || labels.length === 0 || !countsUp(headings)) return false;
  if (corner === '') return countsUp(labels) || labels.every(isText);
  return isText(corner) && (INDEX_HEADING.test(corner) || labels.join() === headings.join());
}

/** With `headed`, the user says that there is a header, even if it looks like data. */
export function findLayout(lines: CellLine[], headed = false): Layout {
  const sentenceless = lines.filter((line) => !isHeading(line, -1));
  const width = commonestWidth(sentenceless) || commonestWidth(lines);
  const holdsData = (line: CellLine, index: number): boolean =>
    !isHeading(line, width) ||
    // A short first row with a label like the next row's, such as "r0,1" above "r1,2,3".
    (line.cells.length > 1 &&
      line.cells.slice(1).every(parseNumeral) &&
      line.cells[0].replace(/\d+/, '') === lines[index + 1]?.cells[0].replace(/\d+/, ''));
  const start = lines.findIndex(holdsData);
  if (start < 0) return { body: [], above: lines, width };

  const from = (first: number): Layout => {
    const [above, body] = [lines.slice(0, first), lines.slice(first)];
    // A column with a heading and only empty cells is missing, not absent.
    const unfilled = (above.at(-1)?.cells.length ?? 0) - width;
    const header = unfilled >= 0 && unfilled <= (body[0]?.padding ?? 0) ? above.at(-1) : undefined;
    return { body, above, header, width: header?.cells.length ?? width };
  };
  if (numbersTheColumns(lines.slice(start))) return { ...from(start + 1), numbered: true };
  const layout = from(start);
  if (!headed || layout.header || layout.above.at(-1)?.cells.length === width - 1) return layout;
  const below = commonestWidth(lines.slice(start + 1));
  return below === width ? from(start + 1) : { ...from(start + 1), header: undefined, width: below };
}
