import { EigenvalueDecomposition } from 'ml-matrix';
import { columnOf, dot, largest, mapEntries, type Matrix, multiply, range } from './matrix.js';

/** Eigenvalues this close, relative to the largest, count as one repeated eigenvalue. */
const REPEATED = 1e-10;
/** An entry of a unit vector below this counts as zero when signs and order are settled. */
const NEGLIGIBLE = 1e-7;

/** `vectors[k]` has eigenvalue `values[k]`. */
export interface Eigenbasis {
  values: number[];
  vectors: Matrix;
}

export function largestMagnitude(matrix: Matrix): number {
  return largest(matrix.map((row) => largest(row.map(Math.abs))));
}

/** Removes floating-point noise from a value that should be zero or a short binary fraction. */
export function snapped(value: number): number {
  const nearest = Math.round(value * 1024) / 1024;
  return (Math.abs(value - nearest) < 1e-13 ? nearest : value) + 0;
}

/** (A + Aᵀ)/2, which undoes what rounding did to a symmetric matrix. */
export function symmetricPart(matrix: Matrix): Matrix {
  return mapEntries(matrix, (entry, i, j) => (entry + matrix[j][i]) / 2);
}

/** The part of `vector` that is orthogonal to an orthonormal set. */
export function orthogonalPart(vector: number[], orthonormal: Matrix): number[] {
  const rest = [...vector];
  for (const unit of orthonormal) {
    const along = dot(rest, unit);
    for (let index = 0; index < rest.length; index++) rest[index] -= along * unit[index];
  }
  return rest;
}

export function normalised(vector: number[]): number[] {
  const norm = Math.sqrt(dot(vector, vector));
  return vector.map((entry) => entry / norm);
}

/** The indices of the values in ascending order, grouped where they repeat. */
export function repeats(values: number[]): number[][] {
  const tolerance = REPEATED * largest(values.map(Math.abs));
  const groups: number[][] = [];
  for (const index of range(values.length).sort((a, b) => values[a] - values[b])) {
    const last = groups.at(-1);
    if (last && values[index] - values[last[0]] <= tolerance) last.push(index);
    else groups.push([index]);
  }
  return groups;
}

/** Gram-Schmidt on the projections of the unit impulses, in order: it depends on the space alone. */
function echelonBasis(space: Matrix): Matrix {
  const mixes: Matrix = [];
  for (let lane = 0; lane < space[0].length && mixes.length < space.length; lane++) {
    const projection = columnOf(space, lane);
    const rest = orthogonalPart(orthogonalPart(projection, mixes), mixes);
    if (dot(rest, rest) > 1e-8) mixes.push(normalised(rest));
  }
  return multiply(mixes, space);
}

/** The orthonormal eigenvectors of a symmetric matrix, by ascending eigenvalue. */
export function eigenbasis(symmetric: Matrix): Eigenbasis {
  const solved = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const groups = repeats(solved.realEigenvalues);
  const columns = solved.eigenvectorMatrix;
  return {
    values: groups.flat().map((index) => solved.realEigenvalues[index]),
    vectors: groups.flatMap((group) => echelonBasis(group.map((index) => columns.getColumn(index)))),
  };
}

/**
 * The order and signs of every graph transform: eigenvalues ascend, each vector's first non-zero entry is
 * positive, and the vectors of a repeated eigenvalue descend in dictionary order.
 */
export function conventionalOrder({ values, vectors }: Eigenbasis): { index: number; sign: number }[] {
  const signs = vectors.map((vector) => Math.sign(vector.find((entry) => Math.abs(entry) > NEGLIGIBLE) ?? 1));
  const descending = (a: number, b: number): number =>
    vectors[a]
      .map((entry, lane) => signs[b] * vectors[b][lane] - signs[a] * entry)
      .find((difference) => Math.abs(difference) > NEGLIGIBLE) ?? 0;
  return repeats(values)
    .flatMap((group) => group.sort(descending))
    .map((index) => ({ index, sign: signs[index] }));
}

export function conventional(basis: Eigenbasis): Eigenbasis {
  const order = conventionalOrder(basis);
  return {
    values: order.map(({ index }) => basis.values[index]),
    vectors: order.map(({ index, sign }) => basis.vectors[index].map((entry) => sign * entry + 0)),
  };
}
