import { type Numeral, parseNumeral } from '../numerals.js';
import { type Parsing, quoted, type Refuse } from '../parsing.js';
import { hasSignedWords, prefixedValue } from '../words.js';

const INTEGER = /^-?\d+$/;

/** Reads the cells of one file, which has one decimal mark: those that can be read only one way settle those like 1,234. */
export class CellNumbers {
  private mark?: '.' | ',';
  private readonly grouped: boolean;
  private readonly signedWords: boolean;

  constructor(
    sample: string[],
    private readonly parsing: Parsing,
  ) {
    const numerals = sample.flatMap((cell) => (INTEGER.test(cell) ? [] : (parseNumeral(cell) ?? [])));
    this.mark = numerals.find((numeral) => numeral.mark && !numeral.twoWays)?.mark;
    this.grouped = numerals.some((numeral) => numeral.grouped);
    this.signedWords = sample.some(hasSignedWords);
  }

  read(cell: string, refuse: Refuse): string {
    if (INTEGER.test(cell)) return cell;
    const word = prefixedValue(cell, this.signedWords, this.parsing, refuse);
    if (word !== undefined) return String(word);
    const numeral = parseNumeral(cell);
    if (numeral) return this.settled(numeral, cell, refuse);
    if (cell === '') refuse('a value is missing. Write 0 for zero.');
    const advice = /^[\da-f]{2,}$/i.test(cell) ? ' If the file is in hex, add --radix 16.' : '';
    refuse(`${quoted(cell)} is not a number.${advice}`);
  }

  private settled(numeral: Numeral, cell: string, refuse: Refuse): string {
    if (!numeral.mark) return numeral.text;
    if (!numeral.twoWays || numeral.mark === '.') this.mark ??= numeral.mark;
    if (this.mark === ',') this.parsing.remark('with decimal commas');
    if (numeral.mark === this.mark) return numeral.text;
    const whole = numeral.text.replace('.', '');
    if (numeral.twoWays && this.grouped) return whole;
    const problem = numeral.twoWays
      ? `may mean ${Number(numeral.text)} or ${whole}. Write decimal points, and no thousands separators.`
      : `has another decimal mark than the "${this.mark}" before it. Use one throughout.`;
    refuse(`${quoted(cell)} ${problem}`);
  }
}
