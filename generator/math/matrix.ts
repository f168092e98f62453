/** Row-major: a row per output. */
export type Matrix = number[][];

export function range(length: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= length; index++) indices.push(index);
  return indices;
}

/** The items at these indices. */
export function pick<T>(items: readonly T[], indices: readonly number[]): T[] {
  return indices.map((index) => items[index]);
}

/** Items `start`, `start + step` and so on, for a `start` below `step`. */
export function strided<T>(items: readonly T[], step: number, start: number): T[] {
  return items.filter((_, index) => index % step === start);
}

/** Each value once, least first. */
export const distinct = (values: readonly number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}

/** The first item with each key. */
export function distinctBy<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const keys = items.map(keyOf);
  return items.filter((_, index) => keys.indexOf(keys[index]) === index);
}

/** The first item of least cost. */
export function minBy<T>(items: readonly T[], costOf: (item: T) => number): T {
  const costs = items.map(costOf);
  return items[costs.reduce((best, cost, index) => (cost < costs[best] ? index : best), 0)];
}

export function tabulate(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const indices = range(columns);
  // Adding zero turns -0 into 0.
  return range(rows).map((row) => indices.map((column) => entry(row, column) + 0));
}

export function identity(size: number): Matrix {
  return tabulate(size, size, (row, column) => (row === column ? 1 : 0));
}

export function transpose(matrix: Matrix): Matrix {
  return tabulate(matrix[0]?.length ?? 0, matrix.length, (row, column) => matrix[column][row]);
}

export function columnOf(matrix: Matrix, column: number): number[] {
  return matrix.map((row) => row[column]);
}

export function mapEntries<From, To>(rows: From[][], map: (entry: From, i: number, j: number) => To): To[][] {
  return rows.map((row, i) => row.map((entry, j) => map(entry, i, j)));
}

export function scale(matrix: Matrix, factor: number): Matrix {
  return mapEntries(matrix, (entry) => entry * factor + 0);
}

export function subtract(left: Matrix, right: Matrix): Matrix {
  return mapEntries(left, (entry, i, j) => entry - right[i][j]);
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The largest value, or `floor` if that is larger. Unlike Math.max(...values), it takes any length. */
export function largest(values: readonly number[], floor = 0): number {
  return values.reduce((best, value) => Math.max(best, value), floor);
}

export function dot(left: readonly number[], right: readonly number[]): number {
  return left.reduce((total, value, index) => total + value * right[index], 0);
}

export function frobeniusNorm(matrix: Matrix): number {
  const entries = matrix.flat();
  return Math.sqrt(dot(entries, entries));
}

export function apply(matrix: Matrix, vector: readonly number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

/** The product first · second · … */
export function multiply(first: Matrix, ...rest: Matrix[]): Matrix {
  return rest.reduce((left, right) => {
    const columns = transpose(right);
    return left.map((row) => apply(columns, row));
  }, first);
}

/** The largest entry of |left − right|. */
export function maxDifference(left: Matrix, right: Matrix): number {
  return largest(left.map((row, i) => largest(row.map((entry, j) => Math.abs(entry - right[i][j])))));
}

/** (−1)^index */
export function alternatingSign(index: number): 1 | -1 {
  return index % 2 === 0 ? 1 : -1;
}

/** The most that the map can magnify its largest input. */
export function peakGain(map: Matrix): number {
  return largest(map.map((row) => sum(row.map(Math.abs))));
}
