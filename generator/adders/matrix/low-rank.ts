import { dot, identity, type Matrix, range } from '../../math/matrix.js';
import { matrixDigits } from './digits.js';

/** Entries that the reduction may read. */
const STEP_LIMIT = 40_000_000;
const SWEEP_LIMIT = 64;

/** Keeps every product below exact. */
const ENTRY_LIMIT = 2 ** 26;

/**
 * matrix = outer · inner through fewer lanes than the matrix has rows, or null if that saves few digits. Each row is shortened
 * by whole multiples of the others, as in Gauss's lattice reduction, and rows that depend on the rest vanish.
 * Among rows of equal length, row `first` is the first to go.
 */
export function factorLowRank(matrix: Matrix, first: number): { outer: Matrix; inner: Matrix } | null {
  const [height, width] = [matrix.length, matrix[0].length];
  const isSmall = (row: number[]): boolean => row.every((entry) => Math.abs(entry) < ENTRY_LIMIT);
  if (Math.min(height, width) < 2 || !matrix.every(isSmall)) return null;
  const rows = matrix.map((row) => [...row]);
  const norms = rows.map((row) => dot(row, row));
  /** The columns of the outer factor. */
  const weights = identity(height);
  let steps = Math.min(STEP_LIMIT, SWEEP_LIMIT * height * height * width);
  for (let changed = true; changed && steps > 0; steps -= height * height * width) {
    changed = false;
    const order = range(height)
      .map((place) => (first + place) % height)
      .sort((a, b) => norms[b] - norms[a]);
    for (const row of order) {
      for (const base of order) {
        if (base === row || norms[base] === 0 || norms[row] === 0) continue;
        const ratio = dot(rows[row], rows[base]) / norms[base];
        if (Math.abs(ratio) < 0.5) continue;
        const multiple = Math.sign(ratio) * Math.round(Math.abs(ratio));
        const rest = rows[row].map((entry, column) => entry - multiple * rows[base][column]);
        // A step that leaves the length as it is helps only if it lands on another row.
        const norm = dot(rest, rest);
        const isTwin = (other: number): boolean =>
          other !== row && norms[other] === norm && Math.abs(dot(rest, rows[other])) === norm;
        if (norm >= norms[row] && !order.some(isTwin)) continue;
        rows[row] = rest;
        weights[base] = weights[base].map((weight, place) => weight + multiple * weights[row][place]);
        if (!isSmall(weights[base])) return null;
        norms[row] = norm;
        changed = true;
      }
    }
  }
  const kept = range(height).filter((row) => norms[row] > 0);
  if (kept.length === height) return null;
  const outer = range(height).map((place) => kept.map((row) => weights[row][place]));
  const inner = kept.map((row) => rows[row]);
  return matrixDigits(outer) + matrixDigits(inner) - kept.length < 0.85 * matrixDigits(matrix)
    ? { outer, inner }
    : null;
}
