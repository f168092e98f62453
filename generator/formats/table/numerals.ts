/** One cell read as a number. */
export interface Numeral {
  /** In JavaScript's notation. Where the cell can be read two ways, its mark is taken as decimal. */
  text: string;
  /** The decimal mark that the cell shows or implies. */
  mark?: '.' | ',';
  /** Like 1,234: the mark may also separate thousands. */
  twoWays?: boolean;
  /** Like 1,234.5 or 1,234,567: it certainly separates thousands. */
  grouped?: boolean;
}

const PLAIN = /^[+-]?(?:\d+|\d+([.,])\d+|\d+(\.)|(\.)\d+)(?:e[+-]?\d+)?$/i;
const TWO_WAYS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\u00a0\u2009\u202f])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?$/;
const HEXADECIMAL = /^([+-]?)(0x[\da-f]{1,1024})$/i;
const MINUS_SIGNS = /[\u2010-\u2013\u2212\ufe63\uff0d]/g;

export function parseNumeral(cell: string): Numeral | undefined {
  const text = cell.replace(MINUS_SIGNS, '-');
  const plain = PLAIN.exec(text);
  if (plain) {
    const mark = (plain[1] ?? plain[2] ?? plain[3]) as Numeral['mark'];
    return mark ? { text: text.replace(',', '.'), mark, twoWays: TWO_WAYS.test(text) } : { text };
  }
  const grouped = GROUPED.exec(text);
  if (grouped) {
    const [, whole, separator, mark, fraction] = grouped;
    const implied = ({ ',': '.', '.': ',' } as const)[separator];
    return {
      text: whole.replaceAll(separator, '') + (fraction ? `.${fraction}` : ''),
      mark: (mark as Numeral['mark']) ?? implied,
      grouped: implied !== undefined,
    };
  }
  const hexadecimal = HEXADECIMAL.exec(text);
  return hexadecimal ? { text: hexadecimal[1] + BigInt(hexadecimal[2]).toString() } : undefined;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** As programs write a number: with a decimal point, if any, and no groups. */
export const isDecimal = (text: string): boolean => DECIMAL.test(text);

/** A number, or what stands where one should: "12x", "1/2", "NaN", "#DIV/0!". It is never a heading. */
export function looksLikeData(cell: string): boolean {
  return /^(?:[[({']*[+-]?(?:[.,]?\d|[lo][.,]\d|(?:nan|inf|infinity|∞)$)|(?:n\/?a|null|none|true|false|\?)$|#[A-Z/0]+[!?A]$)/i.test(
    cell.replace(MINUS_SIGNS, '-'),
  );
}

const MAX_EXPONENT = 4096;

/** The exact value of a numeral's text, such as 12, 12.0 or 1.2e1, if it is a whole number. */
export function exactInteger(text: string): bigint | undefined {
  if (/^-?\d{1,40}$/.test(text)) return BigInt(text);
  if (text.length > MAX_EXPONENT) return undefined;
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const power = Number(exponent) - fraction.length;
  if (Math.abs(power) > MAX_EXPONENT) return undefined;
  const digits = BigInt(whole + fraction);
  const unit = 10n ** BigInt(Math.abs(power));
  if (power >= 0) return digits * unit;
  return digits % unit === 0n ? digits / unit : undefined;
}
