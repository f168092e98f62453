import { largestMagnitude } from '../../../math/eigen.js';
import { type Matrix, range } from '../../../math/matrix.js';

/** (a, b) becomes (a·cos − b·sin, a·sin + b·cos), with |angle| ≤ π/4. */
export interface Rotation {
  a: number;
  b: number;
  angle: number;
}

function rotateBothSides(matrix: Matrix, { a, b, angle }: Rotation): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turn = (x: number, y: number): number[] => [x * cos - y * sin, x * sin + y * cos];
  for (const row of matrix) [row[a], row[b]] = turn(row[a], row[b]);
  for (const column of range(matrix.length)) {
    [matrix[a][column], matrix[b][column]] = turn(matrix[a][column], matrix[b][column]);
  }
}

/**
 * Parallel truncated Jacobi (Le Magoarou, Gribonval and Tremblay, 2017): each layer zeroes the largest
 * off-diagonal entries that share no node. `diagonal` is what then stands for the eigenvalues.
 */
export function jacobiLayers(
  symmetric: Matrix,
  layers: number,
): { layers: Rotation[][]; diagonal: number[] } {
  const matrix = symmetric.map((row) => [...row]);
  const unit = 1e-11 * largestMagnitude(matrix);
  const pairs = range(matrix.length).flatMap((b) => range(b).map((a) => ({ a, b })));
  const layer = (): Rotation[] => {
    // Whole units, so that rounding noise does not break ties.
    const ranked = pairs
      .map(({ a, b }) => ({ a, b, size: Math.round(Math.abs(matrix[a][b]) / unit) }))
      .filter(({ size }) => size > 0)
      .sort((first, second) => second.size - first.size);
    const free = new Set(range(matrix.length));
    const rotations: Rotation[] = [];
    for (const { a, b } of ranked) {
      if (!free.has(a) || !free.has(b)) continue;
      free.delete(a);
      free.delete(b);
      const gap = matrix[b][b] - matrix[a][a];
      const rotation = { a, b, angle: Math.atan((2 * matrix[a][b]) / (Math.abs(gap) < unit ? 0 : gap)) / 2 };
      rotateBothSides(matrix, rotation);
      rotations.push(rotation);
    }
    return rotations;
  };
  return { layers: range(layers).map(layer), diagonal: matrix.map((row, node) => row[node]) };
}
