import { type Parsing, quoted } from '../parsing.js';
import { countsUp, INDEX_HEADING, isSeries, isText, type Layout } from './layout.js';

/** Names that an index often has, and data may have too. */
const USUAL_INDEX = /^(?:[ijkmnrtu]|nr|num|sample|tap|time|frame|node|basis|line|vector|beat|cycle)$/i;

type Separated = Layout & { separator: string };

const firstColumn = ({ body }: Layout): string[] => body.map(({ cells }) => cells[0]);

/** Whether a first column of numbers under these headings is an index. Undefined if it may or may not be. */
function isIndex([corner, ...others]: string[], labels: string[], parsing: Parsing): boolean | undefined {
  const { kind, port } = parsing.wanted;
  const counts = countsUp(labels);
  // In "row, column, weight" the first column is data.
  if (/^row$/i.test(corner) && /^col(?:umn)?$/i.test(others[0])) return false;
  if (/^Unnamed: /.test(corner) && !others.some((name) => /^Unnamed: \d+$/.test(name))) return true;
  if (INDEX_HEADING.test(corner) && !isSeries([corner, ...others])) return counts || undefined;
  if (!counts || labels.length < 2 || isSeries([corner, ...others])) return false;
  if (kind === 'list' && others.length === 1 && (labels.length > 2 || USUAL_INDEX.test(corner))) return true;
  if (kind === 'graph' && others.length < 3) return isSeries(others) ? undefined : false;
  if (USUAL_INDEX.test(corner) && isSeries(others)) return true;
  // A port's lanes tell whether there is a column too many.
  return !port && (labels.length > 2 || USUAL_INDEX.test(corner)) ? undefined : false;
}

/** Whether the first column names the rows. `comment` is the header that NumPy writes as one. */
export function hasRowLabels(layout: Layout, comment: string[] | undefined, parsing: Parsing): boolean {
  const { header, above, body, width } = layout;
  if (width < 2) return false;
  const given = parsing.labels();
  if (given) return given.column;
  const labels = firstColumn(layout);
  if (layout.numbered || header?.cells[0] === '') return true;
  if (labels.every(isText)) return body.length > 1 || header !== undefined;

  const refuse = (column: string): never =>
    parsing.refuseLabels(body[0].number, `${column} may number the rows or be data`, 'first-column');
  if (header)
    return isIndex(header.cells, labels, parsing) ?? refuse(`the column ${quoted(header.cells[0])}`);
  if (!countsUp(labels) || labels.length < 2) return false;
  // R and pandas print no corner.
  const cornerless = above.at(-1)?.cells;
  if (cornerless?.length === width - 1) {
    if (body[0].text.startsWith('"1" ') || isSeries(cornerless)) return true;
    if (labels.length > 2 && width > 2 && parsing.wanted.kind === 'matrix') refuse('the first column');
  }
  if (comment?.length === width && (INDEX_HEADING.test(comment[0]) || USUAL_INDEX.test(comment[0]))) {
    const indexed = isIndex(comment, labels, parsing);
    return indexed ?? refuse(`the column ${quoted(comment[0])}`);
  }
  return false;
}

/** Whether a first row gives the size of the rest: its rows and columns, or its nodes and edges. */
function givesSize([first, ...rest]: string[][], width: number, kind: string): boolean {
  const [head, count] = [first.join(), rest.length];
  if (count < 2) return false;
  if (first.length < width) return head === String(count) || head === `${count},${width}`;
  const largest = rest.reduce((most, [from, to]) => Math.max(most, Number(from), Number(to)), 0);
  // As in Matrix Market: rows, columns and entries.
  const isTriple = head === `${first[0]},${first[0]},${count}` && largest <= Number(first[0]);
  if (kind === 'matrix') return isTriple || head === `${count},${width}`;
  const holdsNodes = [largest, largest + 1].includes(Number(first[0]));
  return kind === 'graph' && holdsNodes && (isTriple || head === `${first[0]},${count}`);
}

/** Whether a first row of 0, 1, 2… may be what pandas writes above a table without its index. */
function numbersColumns({ body, width, separator }: Separated, whole: boolean, kind: string): boolean {
  const [first, ...rest] = body.map(({ cells }) => cells);
  if (first.length !== width || first[0] !== '0' || !countsUp(first) || rest.length === 0) return false;
  // An edge list may start with 0, 1, 2, and a list with an index and a value.
  if (width < (kind === 'graph' ? 4 : kind === 'list' ? 3 : 2)) return false;
  const isReal = (cell: string): boolean => /[.e]/i.test(cell);
  if (width > 2 ? rest.flat().some(isReal) : rest.flat().every(isReal)) return true;
  // With that row the table is no square, and the next row does not count on.
  const looksOdd =
    kind === 'matrix' && width > 3 && rest.length + 1 !== width && rest[0][0] !== String(width);
  if (looksOdd && separator !== ' ') return true;
  const isSquare = whole && rest.length === width && (kind === 'matrix' || kind === 'graph');
  return isSquare && (width > 2 || separator === ',');
}

/** Refuses a first row that may as well be a size or the columns' numbers. `whole` says that the sample is all. */
export function checkFirstRow(layout: Separated, whole: boolean, parsing: Parsing): void {
  const { kind, port } = parsing.wanted;
  if (layout.header || port) return;
  const isSize =
    whole &&
    givesSize(
      layout.body.map(({ cells }) => cells),
      layout.width,
      kind,
    );
  if ((!isSize && !numbersColumns(layout, whole, kind)) || parsing.labels()) return;
  const size = kind === 'graph' && layout.width < 4 ? 'the numbers of nodes and edges' : "the table's size";
  const [{ number, text }] = layout.body;
  const meaning = isSize ? size : 'a header, as pandas writes one';
  parsing.refuseLabels(number, `${quoted(text.trim())} may be ${meaning}, or data`, 'first-row');
}
