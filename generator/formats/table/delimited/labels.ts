import { type Parsing, quoted } from '../parsing.js';
import { countsUp, INDEX_HEADING, isSeries, isText, type Layout } from './layout.js';

/** Names that an index often has, and data may have too. */
const USUAL_INDEX = /^(?:[ijkmnrtu]|nr|num|sample|tap|time|frame|node|basis|line|vector|beat|cycle)$/i;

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
  const given = parsing.option('labels');
  if (given !== undefined) return given === 'first-column' || given === 'both';
  const labels = firstColumn(layout);
  if (layout.numbered || header?.cells[0] === '') return true;
  if (labels.every(isText)) return body.length > 1 || header !== undefined;

  const refuse = (column: string): never =>
    parsing.refuse(
      body[0].number,
      `${column} may number the rows or be data. Add --labels first-column to leave it out, or --labels none to read it.`,
    );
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

/** What a first row of numbers may be, other than data. */
function otherMeaning({ body, width }: Layout, kind: string): string | undefined {
  const [first, ...rest] = body.map(({ cells }) => cells);
  const [head, count] = [first.join(), rest.length];
  if (count < 2 || first.length !== width) return undefined;
  const isTriple = width === 3 && first[0] === first[1] && first[2] === String(count);
  const largest = rest.reduce((most, [from, to]) => Math.max(most, Number(from), Number(to)), 0);
  if (kind === 'graph' && width < 4) {
    const holdsNodes = [largest, largest + 1].includes(Number(first[0]));
    return holdsNodes && (isTriple || head === `${first[0]},${count}`)
      ? 'the numbers of nodes and edges'
      : undefined;
  }
  if (kind === 'list') return undefined;
  if (kind === 'matrix' && (head === `${count},${width}` || (isTriple && largest <= Number(first[0]))))
    return "the table's size";
  if (first[0] !== '0' || !countsUp(first) || width < 2) return undefined;
  const overReals = rest.every((cells) => cells.every((cell) => cell.includes('.')));
  const overSquare = count === width && kind !== 'vectors' && (width > 2 || body[0].text.includes(','));
  return overReals || overSquare ? 'a header, as pandas writes one' : undefined;
}

/** Refuses a first row that may as well be a size or the columns' numbers. `whole` says that the sample is all. */
export function checkFirstRow(layout: Layout, whole: boolean, parsing: Parsing): void {
  if (layout.header || parsing.wanted.port) return;
  const meaning = whole ? otherMeaning(layout, parsing.wanted.kind) : undefined;
  if (meaning === undefined || parsing.option('labels') !== undefined) return;
  const [{ number, text }] = layout.body;
  parsing.refuse(
    number,
    `${quoted(text.trim())} may be ${meaning}, or data. Add --labels first-row to leave it out, or --labels none to read it.`,
  );
}
