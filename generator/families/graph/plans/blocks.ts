import { eigenbasis, snapped } from '../../../math/eigen.js';
import { distancesFrom, neighbours } from '../../../math/graph.js';
import { mapEntries, type Matrix, range, sum } from '../../../math/matrix.js';
import { PlanBuilder } from '../../../plan/builder.js';
import { mapOf } from '../../../plan/flow.js';
import type { Signal } from '../../../plan/plan.js';
import { jacobiLayers } from '../search/givens.js';

/** A symmetric matrix to diagonalise. Node i's value is `scales[i]` times its signal. */
export interface Block {
  matrix: Matrix;
  scales: number[];
}

/** A coefficient, worth `scale` times its signal. The scale waits for the next multiplication to absorb it. */
export interface Lane {
  signal: Signal;
  scale: number;
  eigenvalue: number;
}

/** The map from the builder's inputs to what the lanes are worth. */
export function mapOfLanes(builder: PlanBuilder, lanes: Lane[]): Matrix {
  const ofSignals = mapOf(builder.finish(lanes.map(({ signal }) => signal)));
  return mapEntries(ofSignals, (entry, k) => entry * lanes[k].scale);
}

/** One way to compute a block's coefficients. */
export interface Factoring {
  /** Of the exact form, the waiting scales included. */
  multiplications: number;
  /** With `layers`, dense blocks become that many layers of rotations wherever that is cheaper. */
  build(builder: PlanBuilder, signals: Signal[], layers?: number): Lane[];
}

/** How many of the factors are neither zero nor a signed power of two. */
export function multiplicationsBy(factors: number[]): number {
  return factors.filter((factor) => factor !== 0 && Math.abs(Math.log2(Math.abs(factor)) % 1) > 0).length;
}

function scaledColumns(rows: Matrix, scales: number[]): Matrix {
  return rows.map((row) => row.map((entry, column) => snapped(entry * scales[column])));
}

export function singleNode({ matrix, scales }: Block): Factoring {
  const scale = snapped(scales[0]);
  return {
    multiplications: multiplicationsBy([scale]),
    build: (_, [signal]) => [{ signal, scale, eigenvalue: matrix[0][0] }],
  };
}

export function denseBlock({ matrix, scales }: Block): Factoring {
  const { values, vectors } = eigenbasis(matrix);
  const rows = scaledColumns(vectors, scales);
  return {
    multiplications: multiplicationsBy(rows.flat()),
    build: (builder, signals) =>
      builder
        .matrix('block', rows, signals)
        .map((signal, k) => ({ signal, scale: 1, eigenvalue: values[k] })),
  };
}

/**
 * A bipartite block with a constant diagonal c has eigenvectors in pairs (u, v) and (u, −v), of eigenvalues
 * c ∓ σ (Lu, 2020, lemmas 1 and 2). So each side is multiplied once, and butterflies follow.
 */
export function bipartiteBlock({ matrix, scales }: Block, tolerance: number): Factoring | undefined {
  const centre = matrix[0][0];
  if (matrix.some((row, node) => Math.abs(row[node] - centre) > tolerance)) return undefined;
  const adjacent = neighbours(matrix);
  const distances = distancesFrom(0, adjacent);
  const sideOf = (node: number): number => (distances.get(node) ?? 0) % 2;
  if (adjacent.some((others, node) => others.some((other) => sideOf(other) === sideOf(node))))
    return undefined;

  const { values, vectors } = eigenbasis(matrix);
  // Near c the solver cannot tell the two vectors of a pair apart, so those rows are kept whole.
  const pairs = values.filter((value) => value < centre - 1e7 * tolerance).length;
  const rows = scaledColumns(vectors.slice(0, matrix.length - pairs), scales);
  const onSide = (values: number[], side: number): number[] =>
    values.filter((_, node) => sideOf(node) === side);
  return {
    multiplications: multiplicationsBy(rows.flat()),
    build(builder, signals) {
      const [first, second] = [0, 1].map((side) => {
        const weights = rows.slice(0, pairs).map((row) => onSide(row, side));
        return builder.matrix('side', weights, onSide(signals, side));
      });
      const whole = rows.length > pairs ? builder.matrix('block', rows.slice(pairs), signals) : [];
      return [
        ...range(pairs).flatMap((k) =>
          builder.butterfly('mirror', first[k], second[k]).map((signal, mirrored) => ({
            signal,
            scale: 1,
            eigenvalue: mirrored ? 2 * centre - values[k] : values[k],
          })),
        ),
        ...whole.map((signal, k) => ({ signal, scale: 1, eigenvalue: values[pairs + k] })),
      ];
    },
  };
}

/** The exact factoring, or on request layers of rotations if they take fewer multiplications. */
export function approximable(block: Block, exact: Factoring): Factoring {
  return {
    multiplications: exact.multiplications,
    build(builder, signals, count) {
      if (count === undefined) return exact.build(builder, signals);
      const { layers, diagonal } = jacobiLayers(block.matrix, count);
      const cost = 2 * sum(layers.map((layer) => layer.length)) + signals.length;
      if (cost >= exact.multiplications) return exact.build(builder, signals);

      const lanes = signals.map((signal, node) => ({
        signal,
        scale: block.scales[node],
        eigenvalue: diagonal[node],
      }));
      layers.forEach((layer, index) => {
        for (const { a, b, angle } of layer) {
          // The cosine joins the waiting scales, which leaves two multiplications of the four.
          const [x, y, tan] = [lanes[a], lanes[b], Math.tan(angle)];
          const shear = [
            [1, snapped((-tan * y.scale) / x.scale)],
            [snapped((tan * x.scale) / y.scale), 1],
          ];
          [x.signal, y.signal] = builder.matrix(`givens${index + 1}`, shear, [x.signal, y.signal]);
          x.scale *= Math.cos(angle);
          y.scale *= Math.cos(angle);
        }
      });
      return lanes;
    },
  };
}
