import { isSeries } from './delimited/layout.js';
import { wordLines } from './memory.js';
import { isDecimal } from './numerals.js';
import { type Parsing, quoted } from './parsing.js';
import type { Radix } from './words.js';

// Text of bare digits does not say whether 40 is forty or sixty-four. This file decides, or refuses.

const MEMORY_NAME = /\.(?:v?mem|hex|memh|memb)$/i;
const SAMPLED_LINES = 1000;
/** Hex words too, but far likelier as headings. */
const USUAL_NAME = /^(?:[ad]c\d*|[a-f])$/i;

const isWord = (token: string): boolean => /^[\da-f][\da-f_]*$/i.test(token);
const hasLetters = (token: string): boolean => /[a-f]/i.test(token) && !isDecimal(token);
const isBits = (token: string): boolean => /^[01_]+$/.test(token);
const areNames = (cells: string[]): boolean =>
  cells.every(hasLetters) && (isSeries(cells) || cells.every((cell) => USUAL_NAME.test(cell)));

/** The number of digits that every word has, or 0. */
function commonLength(words: string[]): number {
  const lengths = new Set(words.map((word) => word.replaceAll('_', '').length));
  return lengths.size === 1 ? [...lengths][0] : 0;
}

/** The tokens of the first lines, without those that the sample may have cut short. */
function sampledRows(sample: string): string[][] {
  const lines = sample
    .split('\n', SAMPLED_LINES)
    .map((text, index) => ({ number: index + 1, text: text.slice(0, 4096) }));
  return [...wordLines(lines.length > 20 ? lines.slice(0, -1) : lines)].map(({ cells }) =>
    cells.length > 200 ? cells.slice(0, -1) : cells,
  );
}

function withoutLabels(rows: string[][], header: boolean, column: (labels: string[]) => boolean): string[][] {
  const body = header && rows.length > 1 ? rows.slice(1) : rows;
  return body[0].length > 1 && column(body.map(([first]) => first))
    ? body.map((cells) => cells.slice(1))
    : body;
}

/** Words of only 0 and 1 are for $readmemb if they are as long as a word is wide. */
function binaryOrHex(words: string[], width: number, parsing: Parsing): Radix {
  if (!words.every(isBits) || [1, Math.ceil(width / 4)].includes(commonLength(words))) return 16;
  if (commonLength(words) === width) return 2;
  parsing.refuse(
    0,
    `its words may be binary or hex, as they do not have ${width} digits. Add --radix 2 or --radix 16.`,
  );
}

/** A word that decimal text would not have, or would drop as a label. */
function telltale(rows: string[][]): string | undefined {
  const words = rows.flat();
  const length = commonLength(words);
  const lettered = words.find(hasLetters);
  // Letters among words of several lengths may be a slip, which the reader of decimals will name.
  const inside = rows.slice(1).some((cells) => cells.slice(1).some(hasLetters));
  const asLabels =
    !inside && [rows[0], rows.map(([first]) => first)].some((cells) => cells.every(hasLetters));
  if (lettered) return length > 1 || asLabels ? lettered : undefined;
  return length > 2 ? words.find((word) => /^0+[1-9a-f][\da-f]|\de0\d|\d\de\d/i.test(word)) : undefined;
}

/** Whether the words can only be samples for lanes of this width. */
function fitsLanes(rows: string[][], width: number, isMemory: boolean): boolean {
  const words = rows.flat();
  const length = commonLength(words);
  if (length === width && width > 4 && words.every(isBits)) return true;
  const [lettered, fits] = [words.some(hasLetters), length === Math.ceil(width / 4)];
  if (isMemory) return lettered || fits;
  // Two letters above digits may be a header.
  const mixed = rows.some(
    (cells) => cells.slice(1).some(hasLetters) && cells.some((cell) => /^\d/.test(cell)),
  );
  return lettered && fits && (mixed || length > 2 || rows.length === 1);
}

function refuseUnknownRadix(example: string, words: string[], parsing: Parsing): never {
  const bits = words.every(isBits) ? example.length : 4 * example.length;
  const needsWidth = !parsing.wanted.port && parsing.option('wordWidth') === undefined;
  const asWords = needsWidth
    ? `give their bits, such as --word-width ${bits}`
    : 'add --radix 16 or --radix 2';
  parsing.refuse(
    0,
    `it does not say what a word like ${quoted(example)} means. For hex or binary words, ${asWords}; for decimal numbers, add --radix 10.`,
  );
}

/**
 * The radix of a file of bare words, or undefined for decimal text. The user's --radix decides; else the user's
 * --word-width; else the name or the addresses of a memory file; else the look of the words.
 */
export function radixOfWords(sample: string, parsing: Parsing): Radix | undefined {
  const all = sampledRows(sample);
  if (all.length === 0 || all.flat().some((token) => /^(?:[-+]\.?\d|\d*\.\d|0x)/i.test(token)))
    return undefined;
  const isMemory = MEMORY_NAME.test(parsing.source) || all.some(([first]) => /^@[\da-f]+$/i.test(first));
  const given = parsing.option('radix');
  if (given !== undefined) return given === 10 && !isMemory ? undefined : given;

  const labels = parsing.labels();
  const rows = withoutLabels(all, labels?.row || !all[0].some(isWord), () => labels?.column ?? false);
  if (!isMemory && !rows.flat().every(isWord)) return undefined;
  const words = rows.flat().filter(isWord);
  const width = parsing.option('wordWidth');
  if (width !== undefined) {
    const areWords =
      isMemory || /[a-f]/i.test(words.join()) || commonLength(words) === width || telltale(rows);
    return areWords ? binaryOrHex(words, width, parsing) : refuseUnknownRadix(words[0], words, parsing);
  }

  // Nodes may be named like F3 and C4.
  if (!isMemory && parsing.wanted.kind === 'graph' && rows[0].length < 4 && words.some(hasLetters))
    return undefined;
  const data = isMemory
    ? rows
    : withoutLabels(rows, areNames(rows[0]) || (rows[0].length > 1 && areNames(rows[0].slice(1))), areNames);
  // Above 01 and 02, a series like a0 and a1 is no longer a safe header.
  const padded =
    data.length < rows.length && commonLength(words) > 1 && words.some((word) => word[0] === '0');
  const example = isMemory || padded ? (words.find(hasLetters) ?? words[0] ?? all[0][0]) : telltale(data);
  if (example === undefined) return undefined;
  const lane = parsing.wanted.port?.width;
  if (lane !== undefined && fitsLanes(isMemory ? [words] : data, lane, isMemory))
    return binaryOrHex(words, lane, parsing);
  refuseUnknownRadix(example, words, parsing);
}
