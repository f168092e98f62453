import { type Matrix, range } from '../../math/matrix.js';
import { negated, type Signal } from './builder.js';

/**
 * A signed permutation of the rows and the columns that leaves the matrix unchanged. It maps points: row i is
 * point 2i, column j is point 2(rows + j), and p xor 1 is the negative of p.
 */
export type Symmetry = Int32Array;

/** Entries that colour refinement may read for one matrix. */
const STEP_LIMIT = 12_000_000;
const STEPS_PER_ENTRY = 1500;

function mix(value: number): number {
  const bits = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
  return Math.imul(bits ^ (bits >>> 13), 0x297a2d39) ^ (bits >>> 16);
}

function sameColours(left: Int32Array, right: Int32Array): boolean {
  const sorted = right.toSorted();
  return left.toSorted().every((colour, index) => colour === sorted[index]);
}

/** Colour refinement with individualisation (McKay and Piperno 2014), cut off after a fixed number of steps. */
class SymmetrySearch {
  private readonly points: number;
  /** Four words for each non-zero entry: its row's point, its column's, and hashes of it and of its negative. */
  private readonly edges: number[] = [];
  private steps: number;
  /** The colourings along one branch, from the coarsest to one in which all points differ. */
  private readonly path: { colours: Int32Array; point: number }[] = [];

  constructor(private readonly matrix: Matrix) {
    this.points = 2 * (matrix.length + matrix[0].length);
    const hash = (entry: number): number => mix(mix(entry | 0) + Math.floor(entry / 2 ** 32));
    matrix.forEach((entries, row) =>
      entries.forEach((entry, column) => {
        if (entry !== 0) this.edges.push(2 * row, 2 * (matrix.length + column), hash(entry), hash(-entry));
      }),
    );
    this.steps = Math.min(STEP_LIMIT, (STEPS_PER_ENTRY * this.edges.length) / 4);
  }

  generators(): Symmetry[] {
    let colours = this.refine(new Int32Array(this.points).fill(1, 2 * this.matrix.length));
    for (;;) {
      const point = this.ambiguousPoint(colours);
      this.path.push({ colours, point });
      if (point < 0) break;
      if (this.steps < 0) return [];
      colours = this.single(colours, point);
    }
    const found: Symmetry[] = [];
    const orbits = range(this.points);
    const root = (point: number): number =>
      orbits[point] === point ? point : (orbits[point] = root(orbits[point]));
    const record = (symmetry: Symmetry): void => {
      found.push(symmetry);
      symmetry.forEach((image, point) => (orbits[root(point)] = root(image)));
    };
    for (let level = this.path.length - 2; level >= 0; level--) {
      const { colours, point } = this.path[level];
      if (level === 0) record(Int32Array.from(range(this.points), (other) => other ^ 1));
      for (let image = 0; image < this.points; image++) {
        if (colours[image] !== colours[point] || root(image) === root(point)) continue;
        const symmetry = this.follow(colours, image, level + 1);
        if (symmetry) record(symmetry);
      }
    }
    return found;
  }

  private refine(start: Int32Array): Int32Array {
    const { edges } = this;
    let colours = start;
    for (let classes = new Set(colours).size; classes < this.points;) {
      const next = colours.map((colour) => mix(colour + 1));
      for (let edge = 0; edge < edges.length; edge += 4) {
        const row = edges[edge];
        const column = edges[edge + 1];
        const plus = edges[edge + 2];
        const minus = edges[edge + 3];
        next[row] += mix(colours[column] ^ plus) + mix(colours[column + 1] ^ minus);
        next[row + 1] += mix(colours[column] ^ minus) + mix(colours[column + 1] ^ plus);
        next[column] += mix(colours[row] ^ plus) + mix(colours[row + 1] ^ minus);
        next[column + 1] += mix(colours[row] ^ minus) + mix(colours[row + 1] ^ plus);
      }
      this.steps -= edges.length / 4 + this.points;
      const refined = new Set(next).size;
      if (refined <= classes) break;
      classes = refined;
      colours = next;
    }
    return colours;
  }

  private single(colours: Int32Array, point: number): Int32Array {
    const marked = colours.slice();
    marked[point] = mix(marked[point] + 2);
    marked[point ^ 1] = mix(marked[point ^ 1] + 3);
    return this.refine(marked);
  }

  /** A point of the largest class, or −1 when every class has one point. */
  private ambiguousPoint(colours: Int32Array): number {
    const sizes = new Map<number, number>();
    let [best, bestSize] = [-1, 1];
    colours.forEach((colour, point) => {
      const size = (sizes.get(colour) ?? 0) + 1;
      sizes.set(colour, size);
      if (size > bestSize) [best, bestSize] = [point, size];
    });
    return best;
  }

  /** Singles out `image` where the path singled out its own point, and descends to a symmetry if there is one. */
  private follow(parent: Int32Array, image: number, level: number): Symmetry | null {
    if (this.steps < 0) return null;
    const colours = this.single(parent, image);
    const { colours: wanted, point } = this.path[level];
    if (!sameColours(colours, wanted)) return null;
    if (point < 0) {
      const places = new Map(Array.from(colours, (colour, place) => [colour, place]));
      const symmetry = wanted.map((colour) => places.get(colour) ?? 0);
      return this.holds(symmetry) ? symmetry : null;
    }
    for (let next = 0; next < this.points; next++) {
      const symmetry = colours[next] === wanted[point] && this.follow(colours, next, level + 1);
      if (symmetry) return symmetry;
    }
    return null;
  }

  private holds(symmetry: Symmetry): boolean {
    const rows = this.matrix.length;
    const keepsSides = symmetry.every(
      (image, point) => symmetry[point ^ 1] === (image ^ 1) && image < 2 * rows === point < 2 * rows,
    );
    return (
      keepsSides &&
      this.matrix.every((entries, row) =>
        entries.every(
          (entry, column) => entry === entryAt(this.matrix, symmetry[2 * row], symmetry[2 * (rows + column)]),
        ),
      )
    );
  }
}

/** The signed entry where a row's point meets a column's. */
export function entryAt(matrix: Matrix, row: number, column: number): number {
  const entry = matrix[row >> 1][(column >> 1) - matrix.length];
  return (row ^ column) & 1 ? 0 - entry : entry;
}

/** A line's signal as one of its two points sees it. */
export function signedBy(point: number, signal: Signal): Signal {
  return negated(signal, (point & 1) > 0);
}

/** The input at a column's point. */
export function inputAt(matrix: Matrix, inputs: Signal[], point: number): Signal {
  return signedBy(point, inputs[(point >> 1) - matrix.length]);
}

/** The points that repeating the symmetry visits from `start`, until it returns there or to its negative. */
export interface Cycle {
  points: number[];
  /** Whether it returns to the negative. */
  flips: boolean;
}

export function cyclesOf(symmetry: Symmetry, rows: number): { rows: Cycle[]; columns: Cycle[] } {
  const seen = new Uint8Array(symmetry.length / 2);
  const cycles = { rows: [] as Cycle[], columns: [] as Cycle[] };
  for (let line = 0; line < seen.length; line++) {
    if (seen[line]) continue;
    const points: number[] = [];
    let point = 2 * line;
    for (; !seen[point >> 1]; point = symmetry[point]) {
      seen[point >> 1] = 1;
      points.push(point);
    }
    (line < rows ? cycles.rows : cycles.columns).push({ points, flips: point !== 2 * line });
  }
  return cycles;
}

/** Symmetries of a matrix other than ±I: all of them if the group is small, else a sample with its powers. */
export function findSymmetries(matrix: Matrix): Symmetry[] {
  const generators = new SymmetrySearch(matrix).generators().reverse();
  const compose = (outer: Symmetry, inner: Symmetry): Symmetry => inner.map((point) => outer[point]);
  // Enough for every power of a cycle through all the rows.
  const limit = 128 + 2 * matrix.length;
  const group: Symmetry[] = [];
  const seen = new Set<number>();
  const admit = (symmetry: Symmetry): boolean => {
    const hash = symmetry.reduce((total, point) => mix(total + point + 1), 0);
    if (seen.has(hash) || group.length >= limit) return false;
    seen.add(hash);
    return group.push(symmetry) > 0;
  };
  const admitPowers = (symmetry: Symmetry): void => {
    for (let power = symmetry; admit(power);) power = compose(symmetry, power);
  };
  generators.forEach(admitPowers);
  for (let index = 0; index < group.length && group.length < limit; index++) {
    for (const generator of generators) admitPowers(compose(generator, group[index]));
  }
  return group.filter((symmetry) => symmetry.some((image, point) => image >> 1 !== point >> 1));
}
