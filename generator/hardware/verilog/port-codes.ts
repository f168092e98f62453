import { type Coding, zeroCode } from '../../plan/sample-format.js';

/** The two's complement value of the lane whose code starts at bit `low` of `port`. */
export function decodedLane(port: string, low: number, { width, format }: Coding): string {
  const top = low + width - 1;
  return format === 'offset'
    ? `{~${port}[${top}], ${port}[${top - 1}:${low}]}`
    : `{1'b0, ${port}[${top}:${low}]}`;
}

/** Ends the meaning of a data port. */
export function zeroWords(coding: Coding): string {
  return coding.format === 'offset' ? `; a value is its code minus ${zeroCode(coding)}` : '';
}
