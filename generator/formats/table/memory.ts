import { Cursor } from './cursor.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import type { TextLine } from './text.js';
import { type Radix, RADIX_NAMES, unsignedValue, wordValue } from './words.js';

const digitsOf = (token: string): string => token.replaceAll('_', '');

/** The words and addresses of each line that has any. */
export function* wordLines(lines: Iterable<TextLine>, onComment?: () => void): Generator<Row> {
  let inComment = false;
  for (const { number, text } of lines) {
    const opened: string = inComment ? `/*${text}` : text;
    inComment = false;
    const content = opened.replace(/\/\*.*?(\*\/|$)|(?:\/\/|^[#%]|\s#).*/g, (_, end?: string) => {
      inComment = end === '';
      if (!inComment) onComment?.();
      return ' ';
    });
    const cells = content.trim().split(/\s*[,;]\s*|\s+/);
    if (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) yield { cells, line: number };
  }
}

/** No word, damaged or not, looks like "in" or "x0". */
const isHeading = (cell: string): boolean =>
  /^[xz]\d+$/i.test(cell) || !/^(?:[@\d]|[\da-fxz_?]+$)/i.test(cell);

/** What $readmemh and $readmemb read. A word a line is a flat list; otherwise each line is a row. */
export function memoryWords(words: Iterable<Row>, radix: Radix, parsing: Parsing): Found {
  const lines = new Cursor(words);
  const { row: headed = false, column: labelled = false } = parsing.labels() ?? {};
  const header =
    headed || (lines.peek(1) && lines.peek()?.cells.every(isHeading)) ? lines.next()?.cells : undefined;
  if (header) parsing.leaveOut(`the header ${quoted(header.join(' '))}`);
  if (labelled) parsing.leaveOut('the column of row labels');

  function* rows(): Generator<Row> {
    let [address, flat]: [bigint, boolean | undefined] = [0n, undefined];
    for (const { cells: tokens, line } of lines) {
      const refuse = (problem: string): never => parsing.refuse(line, problem);
      const cells = tokens.slice(Number(labelled)).flatMap((token) => {
        if (token[0] === '@') {
          if (unsignedValue(digitsOf(token.slice(1)), 16, refuse) === address) return [];
          refuse(
            `the address ${quoted(token)} should be @${address.toString(16)}. Give every word, in order, from address 0.`,
          );
        }
        address++;
        return String(wordValue({ digits: digitsOf(token), radix }, parsing, refuse));
      });
      if (cells.length === 0) continue;
      flat ??= cells.length === 1 || parsing.wanted.kind === 'list' || parsing.shape() !== undefined;
      yield { cells, line, flat };
    }
  }
  return {
    format: `${RADIX_NAMES[radix]} words`,
    header: header?.slice(Number(labelled)),
    rows: rows(),
    loose: true,
  };
}
