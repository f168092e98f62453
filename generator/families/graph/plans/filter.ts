import { scalingPlan } from '../../../algorithms/scaling.js';
import { snapped } from '../../../math/eigen.js';
import { type Matrix, multiply, range, tabulate, transpose } from '../../../math/matrix.js';
import { normalisation, OFFSETS, type Sinusoid, sinusoidMatrix } from '../../../math/sinusoids.js';
import { buildPlan, chain } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { transposePlan } from '../../../plan/transpose.js';
import type { Term } from '../search/sparse-fit.js';

// Lu (2020), chapter 5. Z(l) adds the samples l places to each side, mirrored at the ends as the transform's
// basis is. That basis is then its eigenvectors, with eigenvalues 2·cos(l·ω). Term 0 is the identity.

export type Basis = Exclude<Sinusoid, 'dht'>;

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

/** Σ gain · Z(lag): the additions of each term first, then one constant per term and output. */
export function sparseFilterPlan(basis: Basis, size: number, terms: Term[]): Plan {
  const edges = normalisation(basis, size).columns;
  const reciprocals = edges.map((edge) => 1 / edge);
  return buildPlan(size, (builder, inputs) => {
    const samples = builder.scale('edge', reciprocals, inputs);
    const sums = terms.map(({ atom: lag }) =>
      lag === 0 ? inputs : builder.matrix(`lag${lag}`, sparseOperator(basis, size, lag), samples),
    );
    return edges.map((edge, lane) =>
      builder.combine(
        'filtered',
        terms.map(({ atom: lag, gain }) => snapped(lag === 0 ? gain : gain * edge)),
        sums.map((sum) => sum[lane]),
      ),
    );
  });
}

/** Transform, scale and inverse. */
export function spectralFilterPlan(forward: Plan, gains: number[]): Plan {
  return chain(forward, scalingPlan('gain', gains), transposePlan(forward));
}

/** Φᵀ · diag(gains) · Φ */
export function filterMatrix(basis: Basis, gains: number[]): Matrix {
  const rows = sinusoidMatrix(basis, gains.length);
  const scaled = rows.map((row, k) => row.map((entry) => entry * gains[k]));
  return multiply(transpose(rows), scaled).map((row) => row.map(snapped));
}
