import { largest } from '../../math/matrix.js';
import { primeFactors } from '../../math/primes.js';
import type { Sinusoid } from '../../math/sinusoids.js';
import type { RealLoops } from '../../quantise/loops.js';
import { alternation, backwards } from './passes.js';
import { dct4Loops } from './type-four.js';
import { dct2Loops } from './type-two.js';

export { mdctLoops } from './type-four.js';

// Long transforms as a few loops around a complex FFT of half their size.

export const FFT_SIZES = { least: 16, most: 4096, step: 8, prime: 5 };
export const FFT_SIZES_TEXT = `multiples of ${FFT_SIZES.step} from ${FFT_SIZES.least} to ${FFT_SIZES.most} with prime factors to ${FFT_SIZES.prime}`;

export function hasFft(kind: Sinusoid, size: number): boolean {
  const { least, most, step, prime } = FFT_SIZES;
  const fits = size >= least && size <= most && size % step === 0;
  return fits && /^d[cs]t[234]$/.test(kind) && largest(primeFactors(size)) <= prime;
}

/** An orthonormal DCT or DST of type II, III or IV. A DST is its DCT with one side reversed, and the other's signs alternating. */
export function sinusoidLoops(kind: Sinusoid, size: number): RealLoops {
  const type = Number(kind[3]);
  const cosine = type === 4 ? dct4Loops(size) : dct2Loops(size, type === 3);
  if (kind.startsWith('dct')) return cosine;
  const { load, passes, unload } = cosine;
  return type === 2
    ? { ...cosine, passes: [alternation(load[0]), ...passes], unload: backwards(unload) }
    : { ...cosine, load: backwards(load), passes: [...passes, alternation(unload[0])] };
}
