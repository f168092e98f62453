import { type Parsing, quoted, type Refuse, type Row } from '../parsing.js';
import {
  checkType,
  type ElementType,
  givenWidth,
  type Radix,
  refuseUnknownSign,
  storedValue,
  unsignedValue,
  valueOfWord,
} from '../words.js';
import { type Declarator, type Declared, knownType, type Language, type Scope } from './declarations.js';
import { decimalElement } from './lists.js';
import { constantValue } from './sizes.js';
import type { Token } from './tokens.js';

const BASED = /^(\d{0,4})'(s?)([bodh])(\w+)$/i;
const RADIXES: Record<string, Radix> = { b: 2, o: 8, d: 10, h: 16 };
const INTEGER_BITS: Record<string, number> = { byte: 8, shortint: 16, int: 32, integer: 32, longint: 64 };
const WIDEST = 4096;

interface Range {
  size?: number;
  /** Its first element has the highest index. */
  descends: boolean;
}

/** [4], [0:3] or [3:0]. */
function rangeOf(inside: Token[], { constants }: Scope): Range {
  const colon = inside.findIndex(({ text }) => text === ':');
  if (colon < 0) return { size: constantValue(inside, constants), descends: false };
  const [left, right] = [inside.slice(0, colon), inside.slice(colon + 1)].map((end) =>
    constantValue(end, constants),
  );
  if (left === undefined || right === undefined) return { descends: right === 0 };
  return { size: Math.abs(left - right) + 1, descends: left > right };
}

function typeOf(words: string[], packed: Range | undefined): ElementType | undefined {
  const integer = words.findLast((word) => Object.hasOwn(INTEGER_BITS, word));
  if (packed) {
    const signed = words.includes('signed');
    const { size: bits = Infinity } = packed;
    return bits > WIDEST
      ? undefined
      : { name: `${signed ? 'signed' : 'unsigned'} [${bits - 1}:0]`, bits, signed };
  }
  if (integer) return { name: integer, bits: INTEGER_BITS[integer], signed: !words.includes('unsigned') };
  return knownType(words);
}

/** A literal such as 8'shc0 or -8'd64, and its bits. */
function basedValue(
  match: string[],
  negative: boolean,
  type: ElementType | undefined,
  parsing: Parsing,
  refuse: Refuse,
): bigint {
  const [text, size, signed, base, digits] = match;
  const radix = RADIXES[base.toLowerCase()];
  const word = unsignedValue(digits.replaceAll('_', ''), radix, refuse);
  const bits = size === '' ? Math.max(32, word.toString(2).length) : Number(size);
  if (word >> BigInt(bits) > 0n || bits === 0) refuse(`${quoted(text)} does not fit its own ${bits} bits.`);
  const extended = signed ? BigInt.asIntN(bits, word) : word;
  if (negative || extended < 0n) {
    // -8'sd128 is the lowest value of 8 bits.
    const negated =
      extended < 0n && bits === (type?.bits ?? bits) ? BigInt.asIntN(bits, -extended) : -extended;
    const value = negative ? negated : extended;
    if (type)
      checkType(String(value), { ...type, signed: type.signed || type.bits === givenWidth(parsing) }, refuse);
    return value;
  }
  if (type) return storedValue(word, type, text, parsing, refuse);
  if (signed) return word;
  const width = givenWidth(parsing, radix);
  if (width !== undefined) return valueOfWord(word, width, text, parsing, refuse);
  if (radix !== 10 && BigInt.asIntN(bits, word) < 0n) refuseUnknownSign(text, word, bits, refuse);
  return word;
}

/** Element 0 first, where a range such as [3:0] puts it last. */
function* byIndex(given: Iterable<Row>, ranges: Range[], parsing: Parsing): Generator<Row> {
  if (ranges.length > 2)
    parsing.refuse(0, 'it has more than two ranges, and one descends. Write them as [0:N].');
  parsing.remark('by index, as a range descends');
  const rows: Row[] = [];
  let values = 0;
  for (const row of given) {
    parsing.checkCount((values += row.cells.length), row.line);
    rows.push(ranges[ranges.length - 1].descends ? { ...row, cells: row.cells.toReversed() } : row);
  }
  yield* ranges[0].descends ? rows.reverse() : rows;
}

function declared({ type: typeTokens, before, after }: Declarator, scope: Scope): Declared {
  const { tokens } = scope;
  const { parsing } = tokens;
  const all = typeTokens.map(({ text }) => text);
  const words = all.slice(
    Math.max(
      0,
      all.findLastIndex((word) => /^(?:localparam|parameter|const|[(,])$/.test(word)),
    ),
  );
  const packed = before.map((inside) => rangeOf(inside, scope));
  const ranges = [...after.map((inside) => rangeOf(inside, scope)), ...packed.slice(0, -1)];
  // With no range left for the array, the braces join bits into one vector.
  const joins = ranges.length === 0 && tokens.peek().text === '{';
  const type = ranges.length === 0 && packed.length > 0 ? undefined : typeOf(words, packed.at(-1));
  const line = tokens.peek().line;
  let joined = 0;

  function element(negative: boolean, refuse: Refuse): string {
    const { text } = tokens.next();
    const match = BASED.exec(text);
    joined += Number(match?.[1]) || NaN;
    if (match) return String(basedValue(match, negative, type, parsing, refuse));
    const numeral = decimalElement(text.replaceAll('_', ''), negative, refuse);
    if (type) checkType(numeral, type, refuse);
    return numeral;
  }

  function* finish(rows: Iterable<Row>): Generator<Row> {
    if (joins) parsing.remark('in the order written');
    yield* ranges.some(({ descends }) => descends) ? byIndex(rows, ranges, parsing) : rows;
    const bits = packed[0]?.size ?? joined;
    if (joins && !Number.isNaN(joined) && joined !== bits)
      parsing.refuse(line, `the vector is declared with ${bits} bits, and its parts have ${joined}.`);
  }
  return { sizes: ranges.map(({ size }) => size), type, element, finish };
}

export const VERILOG: Language = {
  format: 'a Verilog array',
  lexicon: {
    lineComment: /\/\/|`(?:timescale|default_nettype|include)\b/,
    blockComments: { '/*': '*/' },
    continuation: /\\(?= *\n)/,
  },
  declared,
};
