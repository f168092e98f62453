import { type Matrix, range } from '../../math/matrix.js';

/** Signed permutations of the columns that one matrix may try. */
const TRY_LIMIT = 400;

/** Entry j of the image is ±entry (sources[j] >> 1), negative where sources[j] is odd. */
type Shuffle = number[];

function shuffled(row: number[], sources: Shuffle): number[] {
  return sources.map((source) => (source & 1 ? 0 - row[source >> 1] : row[source >> 1]));
}

function keyOf(row: number[]): string {
  return ((row.find((entry) => entry !== 0) ?? 0) < 0 ? row.map((entry) => 0 - entry) : row).join();
}

/** Every signed permutation that takes one row to the other. */
function* shufflesBetween(from: number[], to: number[], chosen: Shuffle = []): Generator<Shuffle> {
  if (chosen.length === to.length) yield chosen;
  else {
    const free = range(2 * from.length).filter(
      (source) =>
        (source & 1 ? -1 : 1) * from[source >> 1] === to[chosen.length] &&
        !chosen.some((used) => used >> 1 === source >> 1),
    );
    for (const source of free) yield* shufflesBetween(from, to, [...chosen, source]);
  }
}

/** The rows with all their images, or null if that makes more than `limit`. */
function closure(matrix: Matrix, shuffles: Shuffle[], limit: number): Matrix | null {
  const rows = [...matrix];
  const known = new Set(rows.map(keyOf));
  for (const row of rows) {
    for (const image of shuffles.map((shuffle) => shuffled(row, shuffle))) {
      if (known.has(keyOf(image))) continue;
      known.add(keyOf(image));
      if (rows.push(image) > limit) return null;
    }
  }
  return rows;
}

/**
 * A matrix that has lost rows has lost its symmetries too, but its rows are still signed permutations of each other.
 * This appends the missing images of those permutations, up to a square, or returns null if there are none.
 */
export function completeRows(matrix: Matrix): Matrix | null {
  const width = matrix[0].length;
  if (matrix.length < 3 || matrix.length >= width || 3 * matrix.length < width) return null;
  const magnitudes = matrix.map((row) => row.map(Math.abs).sort((a, b) => a - b));
  const variety = magnitudes.map((row) => new Set(row).size);
  const base = variety.indexOf(Math.max(...variety));
  const alike = matrix.filter((_, row) => row !== base && magnitudes[row].join() === magnitudes[base].join());
  const known = new Set(matrix.map(keyOf));
  const shuffles: Shuffle[] = [];
  let completed = matrix;
  for (const target of alike) {
    let tries = TRY_LIMIT / alike.length;
    for (const shuffle of shufflesBetween(matrix[base], target)) {
      const kept = matrix.filter((row) => known.has(keyOf(shuffled(row, shuffle)))).length;
      const rows = kept >= 2 ? closure(matrix, [...shuffles, shuffle], width) : null;
      if (rows) {
        shuffles.push(shuffle);
        completed = rows;
      }
      if (rows || --tries < 0) break;
    }
  }
  return completed.length > matrix.length ? completed : null;
}
