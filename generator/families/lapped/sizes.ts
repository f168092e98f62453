import { nearestSizes } from '../../algorithms/candidates.js';
import { algorithmsFor, SIZE_LIMITS } from '../../algorithms/index.js';
import { Refusal } from '../../errors.js';
import type { Listing } from '../family.js';

/** The sizes of a family, and the same in words. */
export interface Sizes {
  has(size: number): boolean;
  text: string;
}

/** The lanes fold in pairs, and their DCT needs a fast algorithm. */
export function evenSizes(least: number, most: number): Sizes {
  return {
    has: (size) => size % 2 === 0 && size >= least && size <= most && algorithmsFor('dct4', size).length > 0,
    text: `even, ${least}-${most}${most > 2 * SIZE_LIMITS.prime ? `, with prime factors to ${SIZE_LIMITS.prime}` : ''}`,
  };
}

export function checkSize(transform: string, size: number, sizes: Sizes): void {
  if (sizes.has(size)) return;
  throw new Refusal(
    `There is no ${transform} of size ${size}: its sizes are ${sizes.text}.\nUse ${nearestSizes(size, sizes.has)}.`,
  );
}

export function listingOf(
  transform: string,
  sizes: Sizes,
  size: number | undefined,
  note: string,
): Listing[] {
  if (size !== undefined && !sizes.has(size)) return [];
  return [{ transform, variant: '', sizes: String(size ?? sizes.text), note }];
}
