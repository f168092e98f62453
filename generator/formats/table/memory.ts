import { Cursor } from './cursor.js';
import { isSeries } from './delimited/layout.js';
import { isDecimal } from './numerals.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import type { Text, TextLine } from './text.js';
import { givenWidth, type Radix, RADIX_NAMES, unsignedValue, wordValue } from './words.js';

const MEMORY_NAME = /\.(?:v?mem|hex|memh|memb)$/i;
const WORD = /^[\da-f][\da-f_]*$/i;
const SAMPLED_LINES = 1000;

const isWord = (token: string): boolean => WORD.test(token);
const hasLetters = (token: string): boolean => /[a-f]/i.test(token) && !isDecimal(token);
const digitsOf = (token: string): string => token.replaceAll('_', '');

/** The words and addresses of each line that has any. */
function* wordLines(lines: Iterable<TextLine>, onComment?: () => void): Generator<Row> {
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

/** The words that show what the file is: not a header or row labels like a, b, c or c0, c1, c2. */
function withoutSeries(rows: string[][]): string[][] {
  const names = (cells: string[]): boolean => cells.every(hasLetters) && isSeries(cells);
  const body = rows.length > 1 && (names(rows[0]) || names(rows[0].slice(1))) ? rows.slice(1) : rows;
  return body[0].length > 1 && names(body.map(([first]) => first))
    ? body.map((cells) => cells.slice(1))
    : body;
}

/** Words of only 0 and 1 are for $readmemb if they are as long as a word is wide. */
function binaryOrHex(words: string[], width: number, parsing: Parsing): Radix {
  const lengths = new Set(words.map((word) => digitsOf(word).length));
  const areAll = (length: number): boolean => lengths.size === 1 && lengths.has(length);
  if (words.some((word) => /[^01_]/.test(word)) || areAll(Math.ceil(width / 4)) || areAll(1)) return 16;
  if (areAll(width)) return 2;
  parsing.refuse(
    0,
    `its words may be binary or hex, as they do not have ${width} digits. Add --radix 2 or --radix 16.`,
  );
}

/** The radix of a file of bare words, or undefined for any other text. One that may be either is refused. */
export function radixOfWords({ sample }: Text, parsing: Parsing): Radix | undefined {
  const lines = sample
    .split('\n', SAMPLED_LINES)
    .map((text, index) => ({ number: index + 1, text: text.slice(0, 4096) }));
  // The last line of a long file's sample may be cut short.
  const all = [...wordLines(lines.length > 20 ? lines.slice(0, -1) : lines)].map(({ cells }) =>
    cells.length > 200 ? cells.slice(0, -1) : cells,
  );
  if (all.length === 0 || all.flat().some((token) => /^(?:[-+]\.?\d|\d*\.\d|0x)/i.test(token)))
    return undefined;
  const isMemory = MEMORY_NAME.test(parsing.source) || all.some(([first]) => /^@[\da-f]+$/i.test(first));
  const given = parsing.option('radix');
  if (given !== undefined) return given === 10 && !isMemory ? undefined : given;

  const rows = all.length > 1 && !all[0].some(isWord) ? all.slice(1) : all;
  if (!isMemory && !rows.flat().every(isWord)) return undefined;
  const words = (isMemory ? rows : withoutSeries(rows)).flat().filter(isWord);
  const lengths = new Set(words.map((word) => digitsOf(word).length));
  const [length = 0] = lengths.size === 1 ? lengths : [];
  const lettered = words.find(hasLetters);
  const padded = length > 2 ? words.find((word) => /^0+[1-9a-f][\da-f]/i.test(word)) : undefined;
  const stated = isMemory || lettered || padded ? parsing.option('wordWidth') : undefined;
  if (stated !== undefined) return binaryOrHex(words, stated, parsing);
  if (!isMemory && !(lettered && length > 1) && !padded) return undefined;

  const lane = parsing.wanted.port?.width;
  if (lane !== undefined) {
    const fitsLane = length === Math.ceil(lane / 4);
    const amongDigits = rows.some(
      (cells) => cells.slice(1).some(hasLetters) && !cells.every((cell) => /^[a-f]/i.test(cell)),
    );
    const isBinary = length === lane && lane > 4 && words.every((word) => /^[01_]+$/.test(word));
    if (
      isBinary ||
      (isMemory
        ? lettered || fitsLane
        : lettered && fitsLane && (amongDigits || length > 2 || rows.length === 1))
    )
      return binaryOrHex(words, lane, parsing);
  }
  const example = lettered ?? padded ?? words[0] ?? all[0][0];
  const asWords =
    lane === undefined
      ? `For hex or binary words, give their bits, such as --word-width ${words.every((word) => /^[01_]+$/.test(word)) ? example.length : 4 * example.length}`
      : 'For words, add --radix 16 or --radix 2';
  const asDecimal = lettered && isMemory ? '' : '; for decimal numbers, add --radix 10';
  parsing.refuse(0, `it does not say what a word like ${quoted(example)} means. ${asWords}${asDecimal}.`);
}

/** What $readmemh and $readmemb read. A word a line is a flat list; otherwise each line is a row. */
export function memoryWords(text: Text, radix: Radix, parsing: Parsing): Found {
  const lines = new Cursor(wordLines(text.lines(), () => parsing.leaveOutOne('comment')));
  const first = lines.peek();
  const labels = parsing.option('labels') ?? 'none';
  const isHeader =
    first &&
    lines.peek(1) &&
    !first.cells.some(
      (cell) => /^[@\d]/.test(cell) || (/^[\da-fxz_?]+$/i.test(cell) && !/^[xz]\d+$/i.test(cell)),
    );
  const header = isHeader || ['first-row', 'both'].includes(labels) ? lines.next()?.cells : undefined;
  if (header) parsing.leaveOut(`the header ${quoted(header.join(' '))}`);
  const labelled = ['first-column', 'both'].includes(labels);
  if (labelled) parsing.leaveOut('the column of row labels');
  const width = radix === 10 ? parsing.option('wordWidth') : givenWidth(parsing);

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
        const digits = digitsOf(token);
        if (radix === 10 && width === undefined) return String(unsignedValue(digits, radix, refuse));
        return String(wordValue({ digits, radix }, parsing, refuse, width));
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
