import { Refusal } from '../../../errors.js';
import { Cursor } from '../cursor.js';
import { parseNumeral } from '../numerals.js';
import { type Found, type Parsing, quoted } from '../parsing.js';
import type { Text } from '../text.js';
import { bodyRows, type Grid, paddedFraction } from './body.js';
import { cut, detectSeparator, indentOf, type Line, SEPARATORS, split, withoutComment } from './cells.js';
import { edgeList } from './edge-list.js';
import { checkFirstRow, hasRowLabels } from './labels.js';
import { countsUp, findLayout } from './layout.js';

/** The layout is told from about this many characters, in at most 4096 lines. */
const SAMPLED_CHARACTERS = 2 ** 19;
const LEAST_LINE = 128;

const FORMATS: Record<string, string> = {
  ',': 'comma-separated text',
  ';': 'semicolon-separated text',
  '\t': 'tab-separated text',
  ' ': 'blank-separated text',
};

type Arrangement = Omit<Grid, 'labelled' | 'flat'>;

function arranged(sample: Line[], candidates: string[], headed: boolean): Arrangement {
  const separator = detectSeparator(sample, candidates);
  const indent = indentOf(sample, separator);
  const lines = sample.map((line) => cut(line, separator, indent));
  return { separator, indent, ...findLayout(lines, headed) };
}

/** Two headings, a first column that counts up, or a single line still show that commas separate. */
function showsColumns({ body, width, header }: Arrangement): boolean {
  const rows = body.map(({ cells }) => cells);
  if (rows.some((cells) => cells.length !== width || paddedFraction(cells) !== undefined)) return false;
  return width !== 2 || header !== undefined || rows.length === 1 || countsUp(rows.map(([first]) => first));
}

function arrangementOf(sample: Line[], candidates: string[], parsing: Parsing): Arrangement {
  const headed = parsing.labels()?.row ?? false;
  const plain = arranged(sample, candidates, headed);
  const mayBeDecimal = parsing.wanted.decimalColumn && plain.separator === ',' && candidates.length > 1;
  if (!mayBeDecimal || showsColumns(plain)) return plain;
  const commaless = arranged(
    sample,
    candidates.filter((separator) => separator !== ','),
    headed,
  );
  const isRegular = ({ cells }: { cells: string[] }): boolean =>
    cells.length === commaless.width &&
    cells.slice(Number(cells.length > 1 && /^\p{L}[^,]*$/u.test(cells[0]))).every(parseNumeral);
  return commaless.body.length > 0 && commaless.body.every(isRegular) ? commaless : plain;
}

/** A title or a comment such as "radix 16" is a declaration, which plain text cannot be trusted to follow. */
function checkRadix(title: string, body: Line[], parsing: Parsing): void {
  const speaksOfRadix = /\bradix\b|_radix|\bhex(?:adecimal)?\b/i.test(title);
  if (!speaksOfRadix || body.some((line) => /[-.x]/i.test(line.text)) || parsing.option('radix') === 10)
    return;
  parsing.refuse(
    0,
    `${quoted(title.trim())} speaks of a radix. Give it with --radix, and keep that line as a comment; for decimal numbers, add --radix 10.`,
  );
}

/** Passes lines above the data, and gives the last comment among them. */
function skipWhile(
  lines: Cursor<Line>,
  isAbove: (line: Line) => boolean,
  parsing: Parsing,
): string | undefined {
  let last: string | undefined;
  for (let line; (line = lines.peek()) && isAbove(line); lines.next()) {
    if (line.comment !== undefined) parsing.leaveOutOne('comment');
    last = line.comment ?? last;
  }
  return last;
}

/** A table or a list of edges in lines of cells, with titles, a header and row labels if it has any. */
export function gridOf(all: Iterable<Line>, candidates: string[], parsing: Parsing): Found {
  const lines = new Cursor(all);
  const comment = skipWhile(lines, ({ text, emptyCell }) => text === '' && !emptyCell, parsing);
  const ahead = lines.sample(SAMPLED_CHARACTERS, ({ text }) => Math.max(text.length, LEAST_LINE));
  const sample = ahead.filter(({ text }) => text !== '');
  const edges = parsing.wanted.kind === 'graph' && edgeList(lines, sample, comment, candidates, parsing);
  if (edges) return edges;

  const arrangement = arrangementOf(sample, candidates, parsing);
  const { body, above, header, width, separator } = arrangement;
  if (body.length === 0) {
    throw new Refusal(
      `${parsing.source} holds no numbers. Give a row a line, with commas, semicolons or blanks.`,
    );
  }
  for (const line of above) {
    if (line === header) parsing.leaveOut(`the header ${quoted(line.text.trim())}`);
    else parsing.leaveOutLine(line.text);
  }
  for (const title of [comment ?? '', ...above.map(({ text }) => text)]) checkRadix(title, body, parsing);
  checkFirstRow(arrangement, lines.peek(ahead.length) === undefined, parsing);
  const labelled = hasRowLabels(arrangement, comment ? split(comment, separator) : undefined, parsing);
  if (labelled)
    parsing.leaveOut(header?.cells[0] ? `the column ${quoted(header.cells[0])}` : 'the column of row labels');
  const isWrappedList =
    parsing.wanted.kind === 'list' && width > 2 && body[body.length - 1].cells.length < width;
  const flat = !header && !labelled && (isWrappedList || parsing.shape() !== undefined);
  skipWhile(lines, ({ number }) => number <= (above.at(-1)?.number ?? 0), parsing);
  return {
    format: width === 1 ? 'a column of text' : (FORMATS[separator] ?? 'delimited text'),
    header: header?.cells.slice(Number(labelled)),
    rows: bodyRows(lines, { ...arrangement, labelled, flat }, parsing),
    loose: !header && !labelled,
  };
}

export function delimitedText(text: Text, parsing: Parsing): Found {
  const declared = /^"?sep=(.)"?[^\S\n]*$/im.exec(text.sample.slice(0, 40).split('\n')[0])?.[1];
  function* lines(): Generator<Line> {
    for (const line of text.lines()) if (!declared || line.number > 1) yield withoutComment(line);
  }
  return gridOf(lines(), declared ? [declared] : SEPARATORS, parsing);
}
