import { largestMagnitude } from '../../../math/eigen.js';
import {
  apply,
  dot,
  type Matrix,
  maxDifference,
  multiply,
  range,
  tabulate,
  transpose,
} from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';

/**
 * Nodes in equal groups, such as a block's rows. If the matrix is Σ Rₖ ⊗ eₖeₖᵀ with orthonormal eₖ, one
 * transform on every group leaves the small blocks Rₖ (Lu, 2020, section 3.3).
 */
export interface Grouping {
  groups: number[][];
  /** A random mix of the slices between groups: its eigenvectors are the eₖ. */
  common: Matrix;
}

/** The rows of each way to read `size` nodes as a rectangle, and its columns. */
function rectangles(size: number): number[][][] {
  return range(size)
    .filter((width) => width > 1 && size % width === 0)
    .map((width) => tabulate(size / width, width, (row, column) => row * width + column))
    .flatMap((rows) => [rows, transpose(rows)]);
}

function mixOfSlices(matrix: Matrix, groups: number[][], random: Random): Matrix {
  const length = groups[0].length;
  const mix = tabulate(length, length, () => 0);
  for (const first of groups) {
    for (const second of groups) {
      const share = (random.next() - 0.5) / groups.length;
      first.forEach((row, i) => second.forEach((column, j) => (mix[i][j] += share * matrix[row][column])));
    }
  }
  return mix;
}

/** Groupings whose slices are symmetric and commute. `blocksAcross` confirms one. */
export function findGroupings(matrix: Matrix, tolerance: number): Grouping[] {
  const random = new Random(1);
  return rectangles(matrix.length).flatMap((groups) => {
    const [common, other] = [0, 1].map(() => mixOfSlices(matrix, groups, random));
    if (maxDifference(common, transpose(common)) > tolerance) return [];
    const probe = common.map(() => random.next());
    const commutator = maxDifference(
      [apply(common, apply(other, probe))],
      [apply(other, apply(common, probe))],
    );
    return commutator > tolerance * largestMagnitude(matrix) * matrix.length ? [] : [{ groups, common }];
  });
}

/** The blocks Rₖ that remain after `basis` is applied to each group, if nothing else does. */
export function blocksAcross(
  matrix: Matrix,
  groups: number[][],
  basis: Matrix,
  tolerance: number,
): Matrix[] | undefined {
  const blocks = basis.map(() => tabulate(groups.length, groups.length, () => 0));
  for (const [a, first] of groups.entries()) {
    for (const [b, second] of groups.entries()) {
      const images = multiply(
        basis,
        second.map((column) => first.map((row) => matrix[row][column])),
      );
      for (const [k, image] of images.entries()) {
        const value = dot(image, basis[k]);
        if (image.some((entry, i) => Math.abs(entry - value * basis[k][i]) > 10 * tolerance))
          return undefined;
        blocks[k][a][b] = value;
      }
    }
  }
  return blocks;
}
