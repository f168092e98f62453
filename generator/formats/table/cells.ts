import Papa from 'papaparse';
import { minBy, sum } from '../../math/matrix.js';
import { parseNumeral } from './numerals.js';

/** A line that has content. */
export interface Line {
  /** From 1, as an editor shows it. */
  number: number;
  text: string;
  cells: string[];
  /** How many empty cells followed them. */
  padding: number;
}

/** A line with neither content nor a comment. */
export interface Gap {
  number: number;
  /** It is "", as Python writes the empty cell of a single column. */
  quoted: boolean;
}

/** In order of preference. The space stands for any run of blanks. */
const SEPARATORS = [';', '\t', ',', '|', ' '];
const SAMPLED_LINES = 200;
/** The digits and punctuation that East Asian keyboards type. */
const FULL_WIDTH = /[\uff01-\uff5e\u3000]/g;

// A spreadsheet's #N/A or #DIV/0! is a cell, and so is the heading "#"; neither opens a comment.
const COMMENT = /(?:^\s*(?:%|```)|(?:^|(?<=[\s,;]))(?:\/\/|#(?![,;\t]|N\/A|[A-Z/0]+[!?]))).*/;

/** Drops a comment, and the brackets around a row copied from C, Python, JSON or MATLAB. */
function content(line: string): string {
  return line
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(COMMENT, '')
    .replace(/^\s*(?:\w+\s*=\s*)?[[{][\s[{]*/, '')
    .replace(/[\]}][\s\]},;]*$/, '');
}

function split(text: string, separator: string): string[] {
  const bare = separator === ';' ? text : text.replace(/; *$/, '');
  const line = separator === ' ' ? bare.trim().replace(/[ \t]+/g, ' ') : bare;
  const cells = line.includes('"')
    ? Papa.parse<string[]>(line.replace(/(?<=^|[,;\t]) +"/g, '"'), { delimiter: separator, newline: '\n' })
        .data[0]
    : line.split(separator);
  return cells.map((cell) => cell.trim());
}

/** The separator under which the most cells are numbers. */
function detectSeparator(texts: string[], candidates: string[]): string {
  const step = Math.ceil(texts.length / SAMPLED_LINES);
  const sample = texts.filter((_, index) => index % step === 0 || index === texts.length - 1);
  const shareOfNumbers = (cells: string[]): number => {
    const filled = cells.filter((cell) => cell !== '');
    return cells.length < 2 ? 0 : filled.filter(parseNumeral).length / Math.max(1, filled.length);
  };
  return minBy(candidates, (separator) => -sum(sample.map((text) => shareOfNumbers(split(text, separator)))));
}

/** Splits text into lines of cells, leaving out comments, blank rows and the empty cells that end a row. */
export function splitCells(
  text: string,
  commaSeparates: boolean,
): { lines: Line[]; gaps: Gap[]; separator: string } {
  const all = text.split(/\r*\n|[\r\u0085\u2028]/);
  const declared = /^"?sep=(.)"?\s*$/i.exec(all[0])?.[1];
  const kept = all
    .map((line, index) => ({ number: index + 1, text: content(line) }))
    .filter((line) => /[^\s,;|"]/.test(line.text) && !(declared && line.number === 1));
  const separator =
    declared ??
    detectSeparator(
      kept.map((line) => line.text),
      SEPARATORS.filter((candidate) => commaSeparates || candidate !== ','),
    );
  const lines = kept.map((line) => {
    const cells = split(line.text, separator);
    const filled = cells.findLastIndex((cell) => cell !== '') + 1;
    return { ...line, cells: cells.slice(0, filled), padding: cells.length - filled };
  });
  const indent = lines.reduce(
    (least, { cells }) => (cells.length > 1 ? Math.min(least, cells.findIndex(Boolean)) : least),
    Infinity,
  );
  for (const { cells } of lines) if (cells[0] === '' && indent < Infinity) cells.splice(0, indent);
  const gaps = all.flatMap((line, index) =>
    /^[\s,;"]*$/.test(line) ? { number: index + 1, quoted: line.includes('"') } : [],
  );
  return { lines, gaps, separator };
}
