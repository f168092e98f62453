import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { SIZE_OR_BLOCK } from '../options.js';

export const BLOCK_LIMITS = { leastSide: 2, longestSide: 64, samples: 1024 };

/** "8x4" is 8 samples wide and 4 high. */
export const blockSize = z
  .string()
  .regex(/^[1-9]\d?x[1-9]\d?$/, 'must be a width and a height, such as 8x8')
  .describe(SIZE_OR_BLOCK);

/** The width and height in "WxH". It refuses a block past the limits. */
export function sidesOf(text: string): [width: number, height: number] {
  const match = /^\s*(\d{1,9})\s*[x×*]\s*(\d{1,9})\s*$/i.exec(text);
  if (!match) throw new Refusal('A 2-D --size is a width and a height, such as --size 8x8.');
  const [width, height] = [Number(match[1]), Number(match[2])];
  const { leastSide, longestSide, samples } = BLOCK_LIMITS;
  const nearest = [width, height].map((side) => Math.min(Math.max(side, leastSide), longestSide));
  while (nearest[0] * nearest[1] > samples) nearest[Number(nearest[1] >= nearest[0])]--;
  if (nearest[0] === width && nearest[1] === height) return [width, height];
  const remedy =
    Math.min(width, height) === 1 && width !== height
      ? `For one dimension, use --size ${width * height}.`
      : `Use --size ${nearest.join('x')}.`;
  throw new Refusal(
    `There is no ${width}x${height} core: sides run from ${leastSide} to ${longestSide}, ` +
      `with at most ${samples} samples in a block.\n${remedy}`,
  );
}
