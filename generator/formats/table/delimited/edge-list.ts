import { range } from '../../../math/matrix.js';
import type { Cursor } from '../cursor.js';
import { type EdgeRecord, edgeRows, WEIGHT_HEADING } from '../edges.js';
import { looksLikeData, parseNumeral } from '../numerals.js';
import { type Found, listed, type Parsing, quoted } from '../parsing.js';
import { cut, indentOf, type Line, split } from './cells.js';
import { INDEX_HEADING, isText } from './layout.js';
import { CellNumbers } from './numbers.js';

const SOURCE = /^(?:(?:from|source|src|start)[ _]?(?:node)?[ _]?(?:id)?|(?:node|vertex) ?_?[1a]|parent)$/i;
const TARGET =
  /^(?:(?:to|target|dst|dest|destination|end)[ _]?(?:node)?[ _]?(?:id)?|(?:node|vertex) ?_?[2b]|child)$/i;
/** A matrix may have these headings too. */
const SHORT_ENDS = [
  [/^u$/i, /^v$/i],
  [/^i$/i, /^j$/i],
  [/^row$/i, /^col(?:umn)?$/i],
];
const NOT_A_WEIGHT = /^(?:|key|label|name|type|kind|time(?:set|stamp)?|interval|colou?r)$/i;
const MOST_TITLES = 20;

/** Which cell of a line holds what. */
interface Columns {
  separator: string;
  indent: number;
  /** The line of the header, or 0. */
  headerLine: number;
  headings?: string[];
  /** Source and target. */
  ends: number[];
}

function endsOf(headings: string[]): number[] | undefined {
  const find = (pair: RegExp[]): number[] =>
    pair.map((name) => headings.findIndex((cell) => name.test(cell)));
  const isKnown = (cell: string): boolean => WEIGHT_HEADING.test(cell) || INDEX_HEADING.test(cell);
  const short =
    headings.length < 4 ? headings[0] !== '' : headings.some((cell) => cell.length > 1 && isKnown(cell));
  return [[SOURCE, TARGET], ...(short ? SHORT_ENDS : [])].map(find).find((ends) => !ends.includes(-1));
}

function headedColumns(sample: Line[], comment: string | undefined, separator: string): Columns | undefined {
  const indent = indentOf(sample, separator);
  const last = cut(sample[sample.length - 1], separator, indent).cells;
  const width = last.length;
  // Above numbered nodes, lines without a number, such as units, are more of the header.
  const lastHeading = (line: Line): number => {
    const below = last.every(parseNumeral) ? sample.slice(sample.indexOf(line) + 1) : [];
    const firstEdge = below.findIndex((next) => cut(next, separator).cells.some(looksLikeData));
    return (below[firstEdge - 1] ?? line).number;
  };
  // Nodes may be named like headings: a line is an edge if it has a number, or only names that other lines have too.
  const isEdge = (line: Line, cells: string[], ends: number[]): boolean =>
    cells.length === width &&
    (cells.some(parseNumeral) ||
      (width === 2 &&
        sample.some(
          (other) =>
            other !== line &&
            cut(other, separator).cells.some((cell) => ends.some((end) => cells[end] === cell)),
        )));
  for (const line of sample.slice(0, MOST_TITLES)) {
    const headings = cut(line, separator, indent).cells;
    const ends = endsOf(headings);
    if (ends && isEdge(line, headings, ends)) return undefined;
    // "Edges from one node to another" is a title.
    if (ends && width > 1 && (separator !== ' ' || headings.length === width))
      return { separator, indent, headerLine: lastHeading(line), headings, ends };
    if (headings.some(parseNumeral) && headings.length === width) break;
  }
  const headings = comment === undefined ? [] : split(comment, separator);
  const ends = headings.length === width ? endsOf(headings) : undefined;
  return ends && { separator, indent, headerLine: 0, headings, ends };
}

/** Lines of two names and perhaps a weight, under a header of unknown words or none. */
function namedColumns(sample: Line[], separator: string, parsing: Parsing): Columns | undefined {
  const rows = sample.map((line) => cut(line, separator).cells);
  const [first, ...rest] = rows;
  if (![2, 3].includes(first.length) || rest.length === 0) return undefined;
  if (rows.some((cells) => cells.length !== first.length || !isText(cells[0]))) return undefined;
  // Beside numbers, the names are row labels, unless one comes twice or the user wants two columns as edges.
  const repeats = new Set(rows.map(([name]) => name)).size < rows.length;
  const asked = first.length === 2 && parsing.wanted.graphFormat === 'edges';
  if (!rows.every((cells) => isText(cells[1])) && ((!repeats && !asked) || parsing.labels()?.column))
    return undefined;

  const labels = parsing.labels();
  const isOverNumbers = (column: number): boolean =>
    isText(first[column]) && rest.every((cells) => !isText(cells[column]));
  const headed = labels?.row || isOverNumbers(first.length - 1);
  const isApart = !rest.some((cells) => cells.includes(first[0]) || cells.includes(first[1]));
  const isUsualHeader = /^(?:source,target|from,to)$/i.test(first.join());
  if (first.length === 2 && !headed && !labels && isText(first[1]) && (isApart || isUsualHeader))
    parsing.refuseLabels(
      sample[0].number,
      `${quoted(sample[0].text.trim())} may be a header or an edge`,
      'first-row',
    );
  return {
    separator,
    indent: 0,
    ends: [0, 1],
    headerLine: headed ? sample[0].number : 0,
    headings: headed ? first : undefined,
  };
}

/** The column headed "weight", or else the only other one that could hold weights. */
function weightColumn({ headings, ends }: Columns, rows: string[][], parsing: Parsing): number | undefined {
  if (!headings) return rows[0].length > 2 ? 2 : undefined;
  const others = range(headings.length).filter((column) => !ends.includes(column));
  const named = others.filter((column) => WEIGHT_HEADING.test(headings[column]));
  const numeric = others.filter(
    (column) =>
      !INDEX_HEADING.test(headings[column]) &&
      !NOT_A_WEIGHT.test(headings[column]) &&
      rows.some((cells) => parseNumeral(cells[column] ?? '')),
  );
  const candidates = named.length > 0 ? named : numeric;
  if (candidates.length > 1) {
    parsing.refuse(
      0,
      `the columns ${listed(candidates.map((column) => quoted(headings[column])))} could each hold the weights. ` +
        'Name only one "weight"; or, if the table is a matrix, add --graph-format adjacency.',
    );
  }
  if (named.length === 0 && numeric.length === 1)
    parsing.remark(`weighted by ${quoted(headings[numeric[0]])}`);
  return candidates[0];
}

/** An edge list that names its columns or its nodes. One of bare numbers is told from a matrix by its shape, later. */
export function edgeList(
  lines: Cursor<Line>,
  sample: Line[],
  comment: string | undefined,
  separators: string[],
  parsing: Parsing,
): Found | undefined {
  if (sample.length === 0 || (parsing.wanted.graphFormat ?? 'edges') !== 'edges') return undefined;
  let found: Columns | undefined;
  for (const separator of separators) found ??= headedColumns(sample, comment, separator);
  for (const separator of separators) found ??= namedColumns(sample, separator, parsing);
  if (!found) return undefined;

  const { separator, indent, headerLine, headings, ends } = found;
  const rows = sample
    .filter(({ number }) => number > headerLine)
    .map((line) => cut(line, separator, indent).cells);
  if (rows.length === 0) parsing.refuse(headerLine, 'no edge follows this header.');
  const weight = weightColumn(found, rows, parsing);
  const type = headings?.findIndex((heading) => /^type$/i.test(heading)) ?? -1;
  const used = weight === undefined ? ends : [...ends, weight];
  const width = headings?.length ?? used.length;
  const numbers = new CellNumbers(
    weight === undefined ? [] : rows.map((cells) => cells[weight] ?? ''),
    parsing,
  );
  parsing.graph.columns = used;
  headings?.forEach((heading, column) => {
    if (!used.includes(column) && column !== type)
      parsing.leaveOut(heading ? `the column ${quoted(heading)}` : 'the column of row labels');
  });

  function* records(): Generator<EdgeRecord> {
    let row = 0;
    for (const line of lines) {
      if (line.comment !== undefined) parsing.leaveOutOne('comment');
      if (line.text === '' || line.number === headerLine) continue;
      if (line.number < headerLine) {
        parsing.leaveOut(`the line ${quoted(line.text.trim())}`);
        continue;
      }
      const { cells, padding } = cut(line, separator, indent);
      const refuse = (column: number | undefined, problem: string): never =>
        parsing.refuseCell(row, line.number, column, problem);
      const absent = used.find((column) => !cells[column]);
      if (absent !== undefined) refuse(absent, 'a value is missing.');
      if (cells.length > width || (cells.length + padding < width && separator === ' '))
        refuse(undefined, `this row has ${cells.length} cells, and the others have ${width}.`);
      yield {
        line: line.number,
        ends: ends.map((column) => cells[column]),
        weight:
          weight === undefined ? '1' : numbers.read(cells[weight], (problem) => refuse(weight, problem)),
        directed: /^directed$/i.test(cells[type] ?? ''),
      };
      row++;
    }
  }
  return { format: 'an edge list', rows: edgeRows(records(), parsing) };
}
