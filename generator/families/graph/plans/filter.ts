import { snapped } from '../../../math/eigen.js';
import { type Matrix, range, tabulate } from '../../../math/matrix.js';
import { normalisation, OFFSETS, type Sinusoid } from '../../../math/sinusoids.js';
import { buildPlan } from '../../../plan/builder.js';
import type { Plan, Signal } from '../../../plan/plan.js';
import { alongSide } from '../../../plan/separable.js';

// Lu (2020), chapter 5. Z(l) adds the samples l places to each side, mirrored at the ends as the transform's
// basis is. That basis is then its eigenvectors, with eigenvalues 2·cos(l·ω). Term 0 is the identity.

export type Basis = Exclude<Sinusoid, 'dht'>;

/** One direction of a block. A list of sides has the rows' first, and a line has only that. */
export interface Side {
  basis: Basis;
  size: number;
}

/** For each side, the lags of the operators that are multiplied. With none at all it is the identity. */
export type Lags = number[][];

export interface SparseTerm {
  lags: Lags;
  gain: number;
}

/** The ω of each coefficient, in radians a sample. */
export function frequencies(basis: Basis, size: number): number[] {
  const [row, , extra] = OFFSETS[basis];
  return range(size).map((k) => (Math.PI * (k + row)) / (size + extra));
}

/** The response of each term, from lag 0 to the lag from which they repeat. */
export function termResponses(basis: Basis, size: number): Matrix {
  const omegas = frequencies(basis, size);
  return range(Math.floor(size + OFFSETS[basis][2]) + 1).map((lag) =>
    omegas.map((omega) => (lag === 0 ? 1 : snapped(2 * Math.cos(lag * omega)))),
  );
}

/** The integer Z(lag), for the basis without its normalising factors. */
export function sparseOperator(basis: Basis, size: number, lag: number): Matrix {
  const [row, column, extra] = OFFSETS[basis];
  const [left, right] = [-column, size + extra - column];
  const leftSign = basis.startsWith('dct') ? 1 : -1;
  const rightSign = Number.isInteger(row) ? leftSign : -leftSign;
  const operator = tabulate(size, size, () => 0);
  for (const sample of range(size)) {
    for (const reached of new Set([sample - lag, sample + lag])) {
      const [at, sign] =
        reached < left
          ? [2 * left - reached, leftSign]
          : reached > right
            ? [2 * right - reached, rightSign]
            : [reached, 1];
      // What still lies outside is on an axis of odd symmetry, where the basis is zero.
      if (at >= 0 && at < size) operator[sample][at] += sign;
    }
  }
  return operator;
}

/** One value for each sample of a block, row after row, from one for each place along each side. */
export function overBlock<T>(bySide: T[][], join: (across: T, down: T) => T): T[] {
  return bySide.reduce((across, down) => down.flatMap((row) => across.map((column) => join(column, row))));
}

const times = (a: number, b: number): number => a * b;

/** The gain of each product of operators at each coefficient. */
export function productResponses(sides: Side[], products: Lags[]): Matrix {
  const singles = sides.map(({ basis, size }) => termResponses(basis, size));
  const along = (lags: number[], side: number): number[] =>
    singles[side][0].map((_, k) => lags.reduce((gain, lag) => gain * singles[side][lag][k], 1));
  return products.map((lags) => overBlock(lags.map(along), times));
}

/** The operators that a term applies in turn, as [side, lag]. */
const stepsOf = (lags: Lags): number[][] => lags.flatMap((own, side) => own.map((lag) => [side, lag]));

/** How many passes over the block the terms take, where those that begin alike share them. */
export function operatorPasses(terms: SparseTerm[]): number {
  const beginnings = terms.flatMap(({ lags }) =>
    stepsOf(lags).map((_, last, steps) => steps.slice(0, last + 1).join(' ')),
  );
  return new Set(beginnings).size;
}

/** Σ gain · Π Z(lag): the additions of each term first, then one constant per term and output. */
export function sparseFilterPlan(sides: Side[], terms: SparseTerm[]): Plan {
  const edges = overBlock(
    sides.map(({ basis, size }) => normalisation(basis, size).columns),
    times,
  );
  const reciprocals = edges.map((edge) => snapped(1 / edge));
  return buildPlan(edges.length, (builder, inputs) => {
    const made = new Map([['', builder.scale('edge', reciprocals, inputs)]]);
    const after = (steps: number[][]): Signal[] => {
      const known = made.get(steps.join(' '));
      if (known) return known;
      const [side, lag] = steps[steps.length - 1];
      const operator = sparseOperator(sides[side].basis, sides[side].size, lag);
      const sums = alongSide(side, sides[0].size, after(steps.slice(0, -1)), (line) =>
        builder.matrix(`${side === 0 ? 'lag' : 'vlag'}${lag}`, operator, line),
      );
      made.set(steps.join(' '), sums);
      return sums;
    };
    const sums = terms.map(({ lags }) => (lags.flat().length === 0 ? inputs : after(stepsOf(lags))));
    return edges.map((edge, lane) =>
      builder.combine(
        'weighted',
        terms.map(({ gain }, term) => snapped(sums[term] === inputs ? gain : gain * edge)),
        sums.map((sum) => sum[lane]),
      ),
    );
  });
}
