import { range } from '../../math/matrix.js';
import { byKernel, type UserLookup } from './lookup.js';
import type { Pass } from './pass.js';

// A parallel pass takes several short vectors in one beat. The first goes through the main core, and each
// of the others through a side core that has only the short kernels.

/** Shorter vectors are too rare in real streams to pay for a side core each. */
const LANES_PER_CORE = 8;
/** Beside a smaller main core, the side cores would take back much of the share that --theta saves. */
const SMALLEST_MAIN_CORE = 64;

/**
 * DCT-IIs fill the beat, and the other types half of it: with no fast algorithm, they cost about
 * as much as the DCT-II of twice their size.
 */
export function withVectorsAbreast(pass: Pass): Pass {
  const { kernels, lanes, maxSize } = pass;
  if (maxSize < SMALLEST_MAIN_CORE) return pass;
  const abreast = kernels.map(({ type, size }) =>
    Math.max(1, lanes / Math.max(LANES_PER_CORE, type === 'dct2' ? size : 2 * size)),
  );
  return { ...pass, abreast };
}

/** For each kernel, the vectors that share a beat. */
export const abreastOf = ({ kernels, abreast }: Pass): number[] => abreast ?? kernels.map(() => 1);

export const goesAbreast = (pass: Pass): boolean => abreastOf(pass).some((count) => count > 1);

/** Where a beat's vectors start: at their numbers with the bits reversed, whatever their length. */
export function firstLane(vector: number, { lanes }: Pass): number {
  return range(Math.log2(lanes)).reduce((lane, bit) => 2 * lane + ((vector >> bit) & 1), 0);
}

/** log2 of the vectors in a beat, in two bits. */
export function abreastLookup(name: string, pass: Pass): UserLookup {
  return byKernel(name, pass, abreastOf(pass).map(Math.log2), 2);
}
