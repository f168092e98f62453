import { existsSync } from 'node:fs';
import { Refusal } from '../errors.js';
import { isDecimal } from '../formats/table/numerals.js';
import { range } from '../math/matrix.js';
import { flagOf, shown } from '../messages.js';

const RANGE = /^([+-]?\d+(?:\.\d+)?)\.\.([+-]?\d+(?:\.\d+)?)$/;
const LONGEST_RANGE = 1000;

export function asNumberOrText(text: string): number | string {
  return isDecimal(text.trim()) ? Number(text) : text;
}

/** Whether the text is a comma list or a range, and not the name of a file. */
export function isSeveral(text: string): boolean {
  return (text.includes(',') || RANGE.test(text)) && !existsSync(text);
}

function stepsOf(key: string, part: string): string[] {
  const ends = RANGE.exec(part)?.slice(1).map(Number);
  if (!ends) return [part];
  const [low, high] = ends;
  if (ends.every(Number.isInteger) && low <= high && high - low < LONGEST_RANGE)
    return range(high - low + 1).map((step) => String(low + step));
  throw new Refusal(
    `${flagOf(key)} has the range ${shown(part)}. A range rises in whole numbers, as in 3..6, by less than ${LONGEST_RANGE}.`,
  );
}

/** The items of a flag that takes several: it may be repeated, and holds a comma list in which "3..6" is a range. */
export function itemsOf(key: string, texts: string[]): string[] {
  return texts.flatMap((text) =>
    isSeveral(text) ? text.split(',').flatMap((part) => stepsOf(key, part.trim())) : text,
  );
}
