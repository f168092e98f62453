import Papa from 'papaparse';
import { minBy, sum } from '../../../math/matrix.js';
import { parseNumeral } from '../numerals.js';
import type { TextLine } from '../text.js';

/** A line of a text or a row of a sheet. */
export interface Line {
  number: number;
  /** Without its comment. Empty if nothing else is there. */
  text: string;
  /** What follows the comment's mark. */
  comment?: string;
  /** It is "", as Python writes the empty cell of a single column. */
  emptyCell?: boolean;
  /** A sheet's row needs no separator. */
  cells?: string[];
}

/** A line that has content. */
export interface CellLine extends Line {
  cells: string[];
  /** How many empty cells followed them. */
  padding: number;
}

/** In order of preference. The space stands for any run of blanks. */
export const SEPARATORS = [';', '\t', ',', '|', ' '];
const SAMPLED_LINES = 200;
export const SAMPLED_LENGTH = 2000;

// A spreadsheet's #N/A or #DIV/0! is a cell, and so is the heading "#"; neither opens a comment.
// Nor does the one in "Room #1".
const COMMENT = /^\s*(?:%|```)|(?<=^|[\s,;])(?:\/\/|#(?![,;\t]|N\/A|[A-Z/0]{1,9}[!?]|(?<=\p{L}[ ,;]#)\d))/u;
/** The line under a Markdown table's header. */
const RULE = /^[ |:+]*---[-| :+]*$/;

export function withoutComment({ number, text }: TextLine): Line {
  const mark = /[#%/`]/.test(text) ? COMMENT.exec(text) : null;
  const content = mark ? text.slice(0, mark.index) : text;
  const line: Line = { number, text: /[^\s,;|"]/.test(content) && !RULE.test(content) ? content : '' };
  if (mark) line.comment = text.slice(mark.index + mark[0].length).trim();
  else if (line.text === '' && text.includes('"')) line.emptyCell = true;
  return line;
}

export function split(text: string, separator: string): string[] {
  const ended = separator !== ';' && text.trimEnd().endsWith(';');
  const bare = ended ? text.trimEnd().slice(0, -1) : text;
  const line = separator === ' ' ? bare.trim().replace(/[ \t]+/g, ' ') : bare;
  const cells = line.includes('"')
    ? Papa.parse<string[]>(line.replace(/(?<=^|[,;\t]) +"/g, '"'), { delimiter: separator, newline: '\n' })
        .data[0]
    : line.split(separator);
  return cells.map((cell) => cell.trim());
}

/** The separator under which the most cells are numbers. */
export function detectSeparator(lines: Line[], candidates: string[]): string {
  const step = Math.ceil(lines.length / SAMPLED_LINES);
  const sample = lines
    .filter((_, index) => index % step === 0 || index === lines.length - 1)
    .map(({ text }) => text.slice(0, SAMPLED_LENGTH));
  const shareOfNumbers = (cells: string[]): number => {
    const filled = cells.filter((cell) => cell !== '');
    return cells.length < 2 ? 0 : filled.filter(parseNumeral).length / Math.max(1, filled.length);
  };
  return minBy(candidates, (separator) => -sum(sample.map((text) => shareOfNumbers(split(text, separator)))));
}

/** Cuts a line into cells, without the empty ones that end it or the `indent` that start it. */
export function cut(line: Line, separator: string, indent = 0): CellLine {
  const cells = line.cells ?? split(line.text, separator);
  const filled = cells.findLastIndex((cell) => cell !== '') + 1;
  const start = Math.min(indent, Math.max(0, cells.findIndex(Boolean)));
  return {
    number: line.number,
    text: line.text,
    cells: cells.slice(start, filled),
    padding: cells.length - filled,
  };
}

/** How many columns at the left are empty throughout. */
export function indentOf(lines: Line[], separator: string): number {
  const indents = lines
    .map((line) => cut(line, separator).cells)
    .flatMap((cells) => (cells.length > 1 ? cells.findIndex(Boolean) : []));
  return indents.length > 0 ? indents.reduce((least, indent) => Math.min(least, indent)) : 0;
}
