import { range } from '../../math/matrix.js';
import type { Index, LoopTerm, Pass, Walk } from '../../plan/loops.js';
import type { RealSum, Scaling } from '../../quantise/loops.js';

// A pass is written for one turn, as a function of the counters. Its indices must be affine in them, and their
// strides are found by trying each counter.

/** A weight, or ± an entry of a table. */
export type Factor = number | { sign: number; table: number; entry: number };

/** One sum on one turn: the word written, and a word and a factor for each term. */
export interface Row {
  to: number;
  terms: [from: number, factor: Factor][];
  scale?: Scaling;
}

export const entryOf = (table: number, entry: number): Factor => ({ sign: 1, table, entry });

export const minus = (factor: Factor): Factor =>
  typeof factor === 'number' ? -factor : { ...factor, sign: -factor.sign };

export const row = (to: number, ...terms: Row['terms']): Row => ({ to, terms });

export const copy = (to: number, from: number, sign = 1): Row => ({
  ...row(to, [from, sign]),
  scale: 'copy',
});

/** The indices of each value that `valuesAt` gives, over as few loops as do. With `inOrder` the turns keep theirs. */
function fitted(
  counts: number[],
  valuesAt: (counters: number[]) => number[],
  inOrder: boolean,
): { loops: number[]; indices: Index[] } {
  const starts = valuesAt(counts.map(() => 0));
  const given = range(counts.length)
    .filter((loop) => counts[loop] > 1)
    .map((loop) => ({
      count: counts[loop],
      strides: valuesAt(counts.map((_, other) => Number(other === loop))).map(
        (value, at) => value - starts[at],
      ),
    }));
  if (!inOrder) given.sort((a, b) => Math.abs(a.strides[0]) - Math.abs(b.strides[0]));
  const loops: typeof given = [];
  for (const loop of given) {
    const inner = loops.at(-1);
    if (inner?.strides.every((stride, at) => stride * inner.count === loop.strides[at]))
      inner.count *= loop.count;
    else loops.push(loop);
  }
  return {
    loops: loops.map(({ count }) => count),
    indices: starts.map((start, at) => [start + 0, ...loops.map(({ strides }) => strides[at] + 0)]),
  };
}

export function pass(
  name: string,
  counts: number[],
  rowsAt: (counters: number[]) => Row[],
  scale: Scaling = 'own',
): Pass<RealSum> {
  const valuesOf = ({ to, terms }: Row): number[] => [
    to,
    ...terms.flatMap(([from, factor]) => (typeof factor === 'number' ? [from] : [from, factor.entry])),
  ];
  const { loops, indices } = fitted(counts, (counters) => rowsAt(counters).flatMap(valuesOf), false);
  const next = (): Index => indices.shift() as Index;
  const sums = rowsAt(counts.map(() => 0)).map((one) => ({
    to: next(),
    terms: one.terms.map(([, factor]): LoopTerm =>
      typeof factor === 'number'
        ? { from: next(), weight: factor }
        : { from: next(), weight: factor.sign, table: { which: factor.table, entry: next() } },
    ),
    scale: one.scale ?? scale,
  }));
  return { name, loops, sums };
}

/** `counts` are innermost first. */
export function walk(counts: number[], placesAt: (counters: number[]) => number[]): Walk {
  const { loops, indices } = fitted(counts, placesAt, true);
  return { loops, places: indices };
}

/** The same words, last first. */
export function backwards(walks: Walk[]): Walk[] {
  return walks.toReversed().map(({ loops, places }) => ({
    loops,
    places: places
      .toReversed()
      .map(([start, ...strides]) => [
        strides.reduce((end, stride, loop) => end + stride * (loops[loop] - 1), start),
        ...strides.map((stride) => 0 - stride),
      ]),
  }));
}

/** Negates the odd samples of a walk that has an even number of places. */
export function alternation({ loops, places }: Walk): Pass<RealSum> {
  const odd = places.filter((_, place) => place % 2 === 1);
  return {
    name: 'sign',
    loops,
    sums: odd.map((to) => ({ to, terms: [{ from: to, weight: -1 }], scale: 'copy' })),
  };
}

/** The transposed map of a pass that writes the words that it reads. */
export function transposedPass({ name, loops, sums }: Pass<RealSum>, scale: Scaling): Pass<RealSum> {
  return {
    name,
    loops,
    sums: sums.map(({ to }) => ({
      to,
      scale,
      terms: sums.flatMap((sum) =>
        sum.terms.filter(({ from }) => from.join() === to.join()).map((term) => ({ ...term, from: sum.to })),
      ),
    })),
  };
}
