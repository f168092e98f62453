import { conventional, type Eigenbasis, eigenbasis, repeats, snapped } from '../../../math/eigen.js';
import { components, type Edge, submatrix } from '../../../math/graph.js';
import {
  apply,
  dot,
  mapEntries,
  type Matrix,
  multiply,
  sum,
  tabulate,
  transpose,
} from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { frequencies } from './filter.js';
import { type Base, baseWeight, changesFromPath } from './path-bases.js';

/** The transform of a path graph after a few changes (Fernández-Menduiña, Pavez and Ortega). */
export interface DctPlus extends Eigenbasis {
  base: Base;
  /** Each change, and what it adds to the base's Laplacian, as ρ·v·vᵀ, with z the base transform of v. */
  updates: { from: number; to: number; weight: number; rho: number; z: number[] }[];
  /** From the base's coefficients to this transform's. For one change, entry (i, j) is aᵢ·zⱼ / (μᵢ − λⱼ). */
  cauchy: Matrix;
}

/** The λₖ of the base's graph. */
export function baseEigenvalues(base: Base, size: number): number[] {
  return frequencies(base, size).map((omega) => 4 * Math.sin(omega / 2) ** 2);
}

/** `changes` set edges and self-loops of the base's graph to new weights. */
export function dctPlus(size: number, changes: Edge[], base: Base = 'dct2'): DctPlus {
  const rows = sinusoidMatrix(base, size);
  const eigenvalues = baseEigenvalues(base, size);
  const updates = changes
    .map(([from, to, weight]) => ({
      from,
      to,
      weight,
      rho: weight - baseWeight(base, size, [from, to, weight]),
      z: rows.map((row) => snapped(row[from] - (from === to ? 0 : row[to]))),
    }))
    .filter(({ rho }) => rho !== 0);
  const spectrum = tabulate(size, size, (i, j) => {
    const coupling = snapped(sum(updates.map(({ rho, z }) => rho * z[i] * z[j])));
    return coupling + (i === j ? eigenvalues[i] : 0);
  });
  // Deflation: a coefficient with zⱼ = 0 is a part of its own and passes straight through. Solving each
  // part as an eigenproblem stays accurate where μᵢ − λⱼ nearly vanishes.
  const modes = components(spectrum).flatMap((part) => {
    const { values, vectors } = eigenbasis(submatrix(spectrum, part));
    const columns = transpose(part.map((k) => rows[k]));
    return vectors.map((vector, k) => ({ value: values[k], vector: apply(columns, vector) }));
  });
  const values = modes.map((mode) => mode.value);
  // The vectors of a repeated eigenvalue depend on the base that they are found in, so that is always the DCT-II.
  const isFree = base !== 'dct2' && repeats(values).length < size;
  const basis = isFree
    ? dctPlus(size, changesFromPath(base, size, changes))
    : conventional({ values, vectors: modes.map((mode) => mode.vector) });
  return {
    ...basis,
    base,
    updates,
    cauchy: multiply(basis.vectors, transpose(rows)).map((row) => row.map(snapped)),
  };
}

/** Theorem 3.4: only the first `keep` coefficients go in and come out. The base itself has nothing to prune. */
export function prunedCauchy({ cauchy, updates }: DctPlus, keep = Infinity): Matrix {
  return mapEntries(cauchy, (entry, i, j) => (updates.length === 0 || (i < keep && j < keep) ? entry : 0));
}

/** What pruning loses, relative to a first-order Markov signal of this correlation, in dB. */
export function pruningSnr(error: Matrix, correlation: number): number {
  const size = error.length;
  const covariance = tabulate(size, size, (a, b) => correlation ** Math.abs(a - b));
  const energy = dot(error.flat(), multiply(error, covariance).flat());
  return 10 * Math.log10(size / Math.max(energy, 1e-30));
}
