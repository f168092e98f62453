import { isPowerOfTwo } from '../math/integers.js';
import { largest } from '../math/matrix.js';
import { primeFactors, primePowers } from '../math/primes.js';
import type { Sinusoid } from '../math/sinusoids.js';
import { LONGEST_MODULE, type Recipe } from './recursion.js';
import { waveOf } from './wave.js';

export const ALGORITHMS = [
  'wang',
  'lee',
  'radix',
  'prime-factor',
  'winograd',
  'rader',
  'lifting',
  'direct',
] as const;
export type Algorithm = (typeof ALGORITHMS)[number];
export type FastAlgorithm = Exclude<Algorithm, 'lifting' | 'direct'>;

export const SIZE_LIMITS = { least: 2, direct: 64, fast: 1024, prime: LONGEST_MODULE };

/** The length that the algorithms factorise: N for types II–IV and Hartley, N ∓ 1 for type I, else 2N ± 1. */
export function factorisedLength(kind: Sinusoid, size: number): number {
  if (kind === 'dht') return size;
  const { period } = waveOf(kind, size);
  return period % 2 === 0 ? period / 2 : period;
}

interface Definition extends Recipe {
  applies(length: number, kind: Sinusoid): boolean;
}

const isEven = (length: number): boolean => length % 2 === 0;
const isOdd = (length: number): boolean => length % 2 === 1;

export const FAST_ALGORITHMS: Record<FastAlgorithm, Definition> = {
  wang: {
    typeFour: 'rotations',
    oddFactors: 'last',
    products: 'blocks',
    applies: (length) => isEven(length) || length === 1,
  },
  lee: {
    typeFour: 'secants',
    oddFactors: 'last',
    products: 'fewest',
    applies: (length, kind) => isEven(length) || length === 1 || kind.endsWith('4'),
  },
  radix: {
    typeFour: 'rotations',
    oddFactors: 'twiddled',
    products: 'fewest',
    applies: (length) => !isPowerOfTwo(length),
  },
  'prime-factor': {
    typeFour: 'rotations',
    oddFactors: 'first',
    products: 'blocks',
    applies: (length) => primePowers(length).length > 1,
  },
  winograd: { typeFour: 'rotations', oddFactors: 'last', products: 'fewest', applies: isOdd },
  rader: { typeFour: 'rotations', oddFactors: 'last', products: 'blocks', applies: isOdd },
};

/** The algorithms that give this transform at this size; none if the size is past the limits. */
export function algorithmsFor(kind: Sinusoid, size: number): Algorithm[] {
  if (size < SIZE_LIMITS.least || size > SIZE_LIMITS.fast) return [];
  const length = factorisedLength(kind, size);
  if (largest(primeFactors(length)) > SIZE_LIMITS.prime) return [];
  return ALGORITHMS.filter((algorithm) => {
    if (algorithm === 'direct') return size <= SIZE_LIMITS.direct;
    return algorithm === 'lifting' ? isPowerOfTwo(length) : FAST_ALGORITHMS[algorithm].applies(length, kind);
  });
}

/** Those that give it at every one of the sizes, such as both sides of a block. */
export function commonAlgorithms(kind: Sinusoid, sizes: number[]): Algorithm[] {
  return ALGORITHMS.filter((name) => sizes.every((size) => algorithmsFor(kind, size).includes(name)));
}

/** Lee's secants and Toom's products magnify the errors of coarse coefficients. */
export function isWellConditioned(algorithm: Algorithm): boolean {
  if (algorithm === 'lifting' || algorithm === 'direct') return true;
  const { typeFour, products } = FAST_ALGORITHMS[algorithm];
  return typeFour === 'rotations' && products === 'blocks';
}
