import { distancesFrom, neighbours } from '../../../math/graph.js';
import { type Matrix, range } from '../../../math/matrix.js';
import { numbered } from '../../../plan/modes.js';

/** A signed permutation P with P² = I: it sends node i to `signs[i]` times node `partners[i]`. */
export interface Involution {
  partners: number[];
  signs: number[];
}

/** Comparisons that one search may make; it then returns what it has found. */
const STEP_LIMIT = 4_000_000;
/** Solutions are spread over the first node's partners, as those of one partner differ little. */
const SOLUTIONS_PER_PARTNER = 4;

/** An integer for each pair of nodes that a symmetry must keep: the weight's magnitude, else the distance. */
function pairLabels(matrix: Matrix, adjacent: number[][], tolerance: number): Matrix {
  const label = new Map<number, number>();
  let [count, previous] = [0, -Infinity];
  for (const magnitude of Float64Array.from(matrix.flat(), Math.abs).sort()) {
    if (magnitude - previous > tolerance) [count, previous] = [count + 1, magnitude];
    label.set(magnitude, count);
  }
  return matrix.map((row, node) => {
    const distances = distancesFrom(node, adjacent);
    return row.map((entry, other) =>
      entry === 0 ? -(distances.get(other) ?? 0) : (label.get(Math.abs(entry)) ?? 0),
    );
  });
}

/**
 * Splits the nodes by their lists of weights, then by their neighbours' classes, until nothing changes. This
 * extends the degree lists of Lu (2020, appendix B), and on a tree it tells exactly which branches are alike.
 */
function refinedColours(matrix: Matrix, labels: Matrix, adjacent: number[][]): number[] {
  let keys = labels.map((row, node) => `${Math.sign(matrix[node][node]) * row[node]}:${row.toSorted()}`);
  for (let classes = 0; ;) {
    const { distinct, numbers: colours } = numbered(keys);
    if (distinct.length === classes) return colours;
    classes = distinct.length;
    keys = adjacent.map(
      (others, node) =>
        `${colours[node]}:${others.map((other) => labels[node][other] * labels.length + colours[other]).sort()}`,
    );
  }
}

/** Involutions with P·A = A·P for a connected symmetric A, found by backtracking that tries to pair first. */
export function findInvolutions(matrix: Matrix, tolerance: number): Involution[] {
  const size = matrix.length;
  const adjacent = neighbours(matrix);
  const labels = pairLabels(matrix, adjacent, tolerance);
  const colours = refinedColours(matrix, labels, adjacent);
  const alike = range(size).map((node) => [
    ...range(size)
      .filter((other) => other !== node && colours[other] === colours[node])
      .reverse(),
    node,
  ]);
  // Breadth first, so that every later node has a placed neighbour, which fixes its sign.
  const order = [...distancesFrom(0, adjacent).keys()];
  const partners = range(size).map(() => -1);
  const signs = range(size).map(() => 1);
  const placed: number[] = [];
  const found: Involution[] = [];
  let steps = 0;

  /** The sign with which `node` can go to `partner`, or 0. */
  const signOf = (node: number, partner: number): number => {
    let sign = 0;
    for (const other of placed) {
      steps++;
      if (labels[node][other] !== labels[partner][partners[other]]) return 0;
      const needed = signs[other] * Math.sign(matrix[node][other] * matrix[partner][partners[other]]);
      if (needed * sign < 0) return 0;
      sign ||= needed;
    }
    return sign || 1;
  };

  const extend = (quota: number): void => {
    const node = order.find((candidate) => partners[candidate] < 0);
    if (node === undefined) {
      if (partners.some((partner, at) => partner !== at))
        found.push({ partners: [...partners], signs: [...signs] });
      return;
    }
    for (const partner of alike[node]) {
      if (found.length >= quota || steps > STEP_LIMIT) return;
      const sign = partners[partner] < 0 ? signOf(node, partner) : 0;
      if (sign === 0) continue;
      const before = placed.length;
      [partners[node], partners[partner], signs[node], signs[partner]] = [partner, node, sign, sign];
      placed.push(...new Set([node, partner]));
      extend(before === 0 ? found.length + SOLUTIONS_PER_PARTNER : quota);
      placed.length = before;
      partners[node] = partners[partner] = -1;
    }
  };
  extend(Infinity);
  return found;
}
