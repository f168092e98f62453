import { type Matrix, range } from '../../math/matrix.js';
import type { PlanBuilder } from '../builder.js';
import { addSigned, choose, type Wanted } from '../modes.js';
import { type Signal, ZERO } from '../plan.js';

// A DCT-II is butterflies, then an odd part and the DCT-II of half the size. The odd parts are symmetric, so its
// transpose is the same parts, then butterflies. One set of them serves both ways, at every size.

/** The DCT-II of `size` points inside a longer one. */
export function shorterDct2(dct2: Matrix, size: number): Matrix {
  return range(size).map((k) => dct2[(k * dct2.length) / size].slice(0, size));
}

/** The sizes of the odd parts inside a DCT-II: 1, 2, … size/2. */
export const oddSizes = (size: number): number[] => range(Math.log2(size)).map((level) => 2 ** level);

/** What one mode asks of the nest: C2 · vector, or C2ᵀ · vector if `transposed`. */
interface NestRequest {
  vector: Signal[];
  transposed: boolean;
}

interface NestOptions {
  /** Multiplies by one odd part. */
  oddPart?: PlanBuilder['matrix'];
  /** A butterfly is one stage, so that the optimiser may chain its adders, which saves inverters and costs depth. */
  paired?: boolean;
}

/** Each mode's result, or nothing for a mode that asks nothing. */
export function dct2Nest(
  builder: PlanBuilder,
  dct2: Matrix,
  requests: (NestRequest | undefined)[],
  { oddPart = builder.matrix.bind(builder), paired }: NestOptions,
): Signal[][] {
  /** Gives a + sign · b of every pair. */
  const butterfliesOf = (name: string, pairs: Signal[][]): ((sign: 1 | -1) => Signal[]) => {
    const both = paired && pairs.map(([a, b]) => builder.butterfly(name, a, b));
    return (sign) =>
      both
        ? both.map((pair) => pair[sign > 0 ? 0 : 1])
        : pairs.map(([a, b]) => addSigned(builder, name, a, sign, b));
  };
  const wanted = (pick: (request: NestRequest) => Wanted): Wanted[] =>
    requests.map((request) => (request ? pick(request) : []));

  // Down: a plain request enters the butterflies at its own size. A transposed one goes straight to the
  // odd parts, and gives zeros to those that are too large for it.
  const odd = new Map<number, Signal[]>();
  let sums: Signal[] = [];
  const entering = (size: number): Wanted[] =>
    wanted(({ vector, transposed }) =>
      transposed || vector.length < size ? [] : vector.length === size ? vector : sums,
    );
  for (const half of oddSizes(dct2.length).reverse()) {
    const size = 2 * half;
    const level = choose(builder, `enter${size}`, entering(size));
    const butterflies = butterfliesOf(
      `fold${size}`,
      range(level.length / 2).map((n) => [level[n], level[size - 1 - n]]),
    );
    const differences = butterflies(-1);
    sums = butterflies(1);
    const operands = wanted(({ vector, transposed }) => {
      if (!transposed) return vector.length < size ? [] : differences;
      return range(half).map((j) =>
        vector.length < size ? ZERO : vector[((2 * j + 1) * vector.length) / size],
      );
    });
    const matrix = range(half).map((j) => dct2[((2 * j + 1) * dct2.length) / size].slice(0, half));
    odd.set(half, oddPart(`odd${size}`, matrix, choose(builder, `odd${size}_in`, operands)));
  }
  const mean = choose(
    builder,
    'dc_in',
    wanted(({ vector, transposed }) => (transposed || vector.length === 1 ? [vector[0]] : sums)),
  );
  const dc = builder.matrix('dc', shorterDct2(dct2, 1), mean);

  // Up: interleaving gives a plain result, and butterflies a transposed one.
  const interleaved = new Map([[1, dc]]);
  let merged = dc;
  for (const [half, odds] of [...odd].reverse()) {
    interleaved.set(2 * half, interleaved.get(half)?.flatMap((even, j) => [even, odds[j]]) ?? []);
    const butterflies = butterfliesOf(
      `merge${2 * half}`,
      merged.map((even, n) => [even, odds[n]]),
    );
    merged = [...butterflies(1), ...butterflies(-1).reverse()];
  }
  return requests.map((request) => {
    if (!request) return [];
    const size = request.vector.length;
    return request.transposed ? merged.slice(0, size) : (interleaved.get(size) ?? []);
  });
}
