import { isSigned } from '../../plan/sample-format.js';
import { exactInteger } from './numerals.js';
import { type Parsing, quoted, type Refuse } from './parsing.js';

export type Radix = 2 | 8 | 10 | 16;

/** The declared type of an array's elements. Without `bits` it holds any real number. */
export interface ElementType {
  name: string;
  bits?: number;
  signed?: boolean;
}

export const RADIX_NAMES = { 2: 'binary', 8: 'octal', 10: 'decimal', 16: 'hex' } as const;
const DIGITS = { 2: /^[01]+$/, 8: /^[0-7]+$/, 10: /^\d+$/, 16: /^[\da-f]+$/i };
const PREFIXES = { 2: '0b', 8: '0o', 10: '', 16: '0x' };
const LONGEST_WORD = 1024;

export function unsignedValue(digits: string, radix: Radix, refuse: Refuse): bigint {
  if (digits.length > LONGEST_WORD || !DIGITS[radix].test(digits))
    refuse(`${quoted(digits)} is not ${radix === 8 ? 'an' : 'a'} ${RADIX_NAMES[radix]} word.`);
  return BigInt(PREFIXES[radix] + digits);
}

/** The width that the user gave, or else that of the port's lanes, which a decimal word does not take. */
export function givenWidth(parsing: Parsing, radix?: Radix): number | undefined {
  return parsing.option('wordWidth') ?? (radix === 10 ? undefined : parsing.wanted.port?.width);
}

/** Words are two's complement, unless they are for a port that takes no negative code. */
const areSigned = ({ wanted }: Parsing): boolean => isSigned(wanted.port ?? {});

const wordsRemark = (width: number, parsing: Parsing): string =>
  areSigned(parsing) ? `in ${width}-bit two's complement` : `as ${width}-bit unsigned codes`;

export function valueOfWord(
  word: bigint,
  width: number,
  shown: string,
  parsing: Parsing,
  refuse: Refuse,
): bigint {
  if (word >> BigInt(width) > 0n) {
    refuse(
      `${quoted(shown)} has ${word.toString(2).length} bits, and a word has ${width}. ` +
        "Give the width of the file's words with --word-width. A word is one value, and never several lanes.",
    );
  }
  return areSigned(parsing) ? BigInt.asIntN(width, word) : word;
}

export function refuseUnknownSign(shown: string, word: bigint, bits: number, refuse: Refuse): never {
  refuse(
    `${quoted(shown)} may mean ${word} or ${BigInt.asIntN(bits, word)}. Give the width of its words: ` +
      `--word-width ${bits} for two's complement of ${bits} bits, or more for ${word}.`,
  );
}

/**
 * A bit pattern as a number. Without a width it is read only if its sign is plain: a word of a memory must start
 * with 0 or be a byte below 0x80, and one written like 0x40 must have its first bit clear.
 */
export function wordValue(
  { digits, radix, prefixed = false }: { digits: string; radix: Radix; prefixed?: boolean },
  parsing: Parsing,
  refuse: Refuse,
  width = givenWidth(parsing, radix),
): bigint {
  const word = unsignedValue(digits, radix, refuse);
  const shown = (prefixed ? PREFIXES[radix] : '') + digits;
  if (width !== undefined) {
    parsing.remark(wordsRemark(width, parsing));
    return valueOfWord(word, width, shown, parsing, refuse);
  }
  if (radix === 10) return word;
  const bits = word.toString(2).length;
  const firstBitSet = bits === digits.length * Math.log2(radix);
  const isShort = radix === 16 && digits.length <= 2;
  const isPlain = prefixed
    ? !firstBitSet || digits.length === 1
    : digits[0] === '0' || (isShort && !firstBitSet);
  if (!isPlain) refuseUnknownSign(shown, word, Math.max(bits, 2), refuse);
  parsing.remark('with no word taken as negative');
  return word;
}

/** A literal like 0xffc0. Where a file writes -0x40, its literals are magnitudes. */
export function prefixedValue(
  text: string,
  hasSigns: boolean,
  parsing: Parsing,
  refuse: Refuse,
): bigint | undefined {
  const [, sign, prefix, digits] = /^([+-]?)0([xbo])([\da-f]+)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const radix = ({ x: 16, b: 2, o: 8 } as const)[prefix.toLowerCase() as 'x' | 'b' | 'o'];
  if (!hasSigns && sign === '') return wordValue({ digits, radix, prefixed: true }, parsing, refuse);
  return (sign === '-' ? -1n : 1n) * unsignedValue(digits, radix, refuse);
}

export const hasSignedWords = (sample: string): boolean => /[-\u2212]0[xbo][\da-f]/i.test(sample);

/** int16, uint8_t, s16, float32, double and the like. */
export function namedType(name: string): ElementType | undefined {
  const [, sign, bits] = /^(u|s|i|uint|int|sint|char)_?(8|16|32|64)(?:_t)?$/i.exec(name) ?? [];
  if (bits) return { name, bits: Number(bits), signed: !/^u/i.test(sign) };
  return /^(?:float\d*(?:_t)?|f32|f64|double|single|real|shortreal)$/.test(name) ? { name } : undefined;
}

/** Refuses a number that its declared type cannot hold, as the language would change it. */
export function checkType(numeral: string, { name, bits, signed }: ElementType, refuse: Refuse): void {
  if (bits === undefined) return;
  const value = exactInteger(numeral);
  if (value === undefined || value !== (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value))
    refuse(`${numeral} does not fit the declared type, ${name}. Correct one of them.`);
}

/** A bit pattern that is stored in an element. An unsigned one may hold two's complement, if the user says so. */
export function storedValue(
  word: bigint,
  type: ElementType,
  shown: string,
  parsing: Parsing,
  refuse: Refuse,
): bigint {
  if (type.bits === undefined) return word;
  checkType(String(word), { ...type, signed: false }, () =>
    refuse(`${shown} does not fit the declared type, ${type.name}. Correct one of them.`),
  );
  if (type.signed) return BigInt.asIntN(type.bits, word);
  const width = givenWidth(parsing);
  if (width === undefined) {
    parsing.remark('unsigned as declared');
    return word;
  }
  parsing.remark(wordsRemark(width, parsing));
  return valueOfWord(word, width, shown, parsing, refuse);
}
