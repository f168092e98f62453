import { type Matrix, range, tabulate } from './matrix.js';

/** An edge whose two ends are one node is a self-loop. */
export type Edge = [from: number, to: number, weight: number];

/** An undirected graph on the nodes 0 … nodes − 1. Node i is input lane i. */
export interface Graph {
  nodes: number;
  edges: Edge[];
}

/** L = Σ w·(eᵢ − eⱼ)(eᵢ − eⱼ)ᵀ over the edges + Σ w·eᵢeᵢᵀ over the self-loops. */
export function laplacian({ nodes, edges }: Graph): Matrix {
  const matrix = tabulate(nodes, nodes, () => 0);
  for (const [from, to, weight] of edges) {
    matrix[from][from] += weight;
    if (from === to) continue;
    matrix[to][to] += weight;
    matrix[from][to] -= weight;
    matrix[to][from] -= weight;
  }
  return matrix;
}

/** diag(factors) · matrix · diag(factors) */
export function scaledBothSides(matrix: Matrix, factors: number[]): Matrix {
  return matrix.map((row, i) => row.map((entry, j) => entry * (factors[i] * factors[j])));
}

/** D^(−1/2) · L · D^(−1/2), with D the diagonal of L. An isolated node keeps its row of zeros. */
export function normalisedLaplacian(matrix: Matrix): Matrix {
  return scaledBothSides(
    matrix,
    matrix.map((row, node) => (row[node] > 0 ? row[node] ** -0.5 : 0)),
  );
}

export function submatrix(matrix: Matrix, nodes: number[]): Matrix {
  return nodes.map((row) => nodes.map((column) => matrix[row][column]));
}

/** For each node, the others that its row reaches. */
export function neighbours(matrix: Matrix): number[][] {
  return matrix.map((row, node) => range(row.length).filter((other) => other !== node && row[other] !== 0));
}

/** The hops from `start` to each node that it reaches, in breadth-first order. */
export function distancesFrom(start: number, adjacent: number[][]): Map<number, number> {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    if (distances.size === adjacent.length) break;
    for (const next of adjacent[node]) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return distances;
}

/** The nodes of each connected part of a graph, ascending. */
export function connectedParts(adjacent: number[][]): number[][] {
  const unseen = new Set(range(adjacent.length));
  const parts: number[][] = [];
  for (const start of unseen) {
    const part = [...distancesFrom(start, adjacent).keys()].sort((a, b) => a - b);
    for (const node of part) unseen.delete(node);
    parts.push(part);
  }
  return parts;
}

/** `connectedParts` of a symmetric matrix. */
export function components(matrix: Matrix): number[][] {
  return connectedParts(neighbours(matrix));
}

/** The line whose edge i joins nodes i and i + 1. */
export function lineGraph(weights: number[]): Graph {
  return { nodes: weights.length + 1, edges: weights.map((weight, node) => [node, node + 1, weight]) };
}

export function pathGraph(nodes: number): Graph {
  return lineGraph(range(nodes - 1).map(() => 1));
}

export function cycleGraph(nodes: number): Graph {
  return { nodes, edges: range(nodes).map((node) => [node, (node + 1) % nodes, 1]) };
}

/** The weight of a grid's edges in each direction. A `falling` edge goes down and to the right. */
export type GridWeights = Partial<Record<'horizontal' | 'vertical' | 'falling' | 'rising', number>>;

/** Nodes are numbered row by row. */
export function gridGraph(width: number, height: number, weights: GridWeights): Graph {
  const steps = [
    [1, 0, weights.horizontal],
    [0, 1, weights.vertical],
    [1, 1, weights.falling],
    [-1, 1, weights.rising],
  ] as const;
  const edges = range(width * height).flatMap((node) =>
    steps.flatMap(([right, down, weight]): Edge[] => {
      const [x, y] = [(node % width) + right, Math.floor(node / width) + down];
      return weight && x >= 0 && x < width && y < height ? [[node, y * width + x, weight]] : [];
    }),
  );
  return { nodes: width * height, edges };
}

/** Chains of joints, numbered from 0 in the order of the Florence 3D (15) and NTU RGB+D (25) data sets. */
export const SKELETONS: Record<number, number[][]> = {
  15: [
    [0, 1, 2],
    [1, 3, 4, 5],
    [1, 6, 7, 8],
    [2, 9, 10, 11],
    [2, 12, 13, 14],
  ],
  25: [
    [0, 1, 20, 2, 3],
    [20, 4, 5, 6, 7, 22, 21],
    [20, 8, 9, 10, 11, 24, 23],
    [0, 12, 13, 14, 15],
    [0, 16, 17, 18, 19],
  ],
};

export function skeletonGraph(joints: number): Graph {
  return {
    nodes: joints,
    edges: SKELETONS[joints].flatMap((chain) =>
      chain.slice(1).map((joint, at): Edge => [chain[at], joint, 1]),
    ),
  };
}
