import { conventional, type Eigenbasis, eigenbasis, snapped } from '../../../math/eigen.js';
import { components, type Edge, submatrix } from '../../../math/graph.js';
import {
  apply,
  dot,
  mapEntries,
  type Matrix,
  multiply,
  subtract,
  sum,
  tabulate,
  transpose,
} from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';

/** The transform of a path graph after a few changes (Fernández-Menduiña, Pavez and Ortega). */
export interface DctPlus extends Eigenbasis {
  /** What each change adds to the path's Laplacian, as ρ·v·vᵀ, with z the DCT-II of v. */
  updates: { rho: number; z: number[] }[];
  /** From the DCT-II's coefficients to this transform's. For one change, entry (i, j) is aᵢ·zⱼ / (μᵢ − λⱼ). */
  cauchy: Matrix;
}

/** The eigenvalue λₖ of the unit path. */
export function pathEigenvalue(size: number, k: number): number {
  return 4 * Math.sin((k * Math.PI) / (2 * size)) ** 2;
}

/** `changes` set edges and self-loops of the unit path to new weights. */
export function dctPlus(size: number, changes: Edge[]): DctPlus {
  const dct = sinusoidMatrix('dct2', size);
  const updates = changes
    .map(([from, to, weight]) => ({
      rho: weight - Number(Math.abs(from - to) === 1),
      z: dct.map((row) => snapped(row[from] - (from === to ? 0 : row[to]))),
    }))
    .filter(({ rho }) => rho !== 0);
  const spectrum = tabulate(size, size, (i, j) => {
    const coupling = snapped(sum(updates.map(({ rho, z }) => rho * z[i] * z[j])));
    return coupling + (i === j ? pathEigenvalue(size, i) : 0);
  });
  // Deflation: a coefficient with zⱼ = 0 is a part of its own and passes straight through. Solving each
  // part as an eigenproblem stays accurate where μᵢ − λⱼ nearly vanishes.
  const modes = components(spectrum).flatMap((part) => {
    const { values, vectors } = eigenbasis(submatrix(spectrum, part));
    const columns = transpose(part.map((k) => dct[k]));
    return vectors.map((vector, k) => ({ value: values[k], vector: apply(columns, vector) }));
  });
  const basis = conventional({
    values: modes.map((mode) => mode.value),
    vectors: modes.map((mode) => mode.vector),
  });
  return {
    ...basis,
    updates,
    cauchy: multiply(basis.vectors, transpose(dct)).map((row) => row.map(snapped)),
  };
}

/** Theorem 3.4: only the first `keep` coefficients go in and come out. The plain DCT has nothing to prune. */
export function prunedCauchy({ cauchy, updates }: DctPlus, keep = Infinity): Matrix {
  return mapEntries(cauchy, (entry, i, j) => (updates.length === 0 || (i < keep && j < keep) ? entry : 0));
}

/** What pruning loses, relative to a first-order Markov signal of this correlation, in dB. */
export function pruningSnr(exact: Matrix, pruned: Matrix, correlation: number): number {
  const size = exact.length;
  const error = subtract(exact, pruned);
  const covariance = tabulate(size, size, (a, b) => correlation ** Math.abs(a - b));
  const energy = dot(error.flat(), multiply(error, covariance).flat());
  return 10 * Math.log10(size / Math.max(energy, 1e-30));
}
