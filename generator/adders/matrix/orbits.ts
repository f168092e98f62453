import { mapEntries, type Matrix } from '../../math/matrix.js';
import { buildNetwork, NetworkBuilder, type Signal } from './builder.js';
import type { Network } from './network.js';
import { ringProduct, type RingSearch } from './ring-product.js';
import { addLanes, factorUnit, timesUnit, type Unit } from './ring.js';
import { type Cycle, cyclesOf, entryAt, inputAt, signedBy, type Symmetry } from './symmetry.js';

/** The longest cycles of a symmetry. Where a cycle of rows meets one of columns, the block is a ring element. */
export interface Orbits {
  size: number;
  rows: Cycle[];
  columns: Cycle[];
}

/** Null unless rows and columns both have cycles that return negated, no longer ones, and an entry where they meet. */
export function orbitsOf(matrix: Matrix, symmetry: Symmetry): Orbits | null {
  const cycles = cyclesOf(symmetry, matrix.length);
  const size = Math.max(...[...cycles.rows, ...cycles.columns].map(({ points }) => points.length));
  const [rows, columns] = [cycles.rows, cycles.columns].map((side) =>
    side.filter(({ points, flips }) => flips && points.length === size),
  );
  const meets = rows.some(({ points }) =>
    columns.some(({ points: [first] }) => points.some((point) => entryAt(matrix, point, first) !== 0)),
  );
  return meets ? { size, rows, columns } : null;
}

/** The blocks that hold one element, each times some unit. */
interface Factor {
  element: number[];
  blocks: { row: number; column: number; unit: Unit }[];
}

function factorsOf(matrix: Matrix, { rows, columns }: Orbits): Factor[] {
  const factors = new Map<string, Factor>();
  rows.forEach(({ points }, row) =>
    columns.forEach(({ points: [first] }, column) => {
      const block = points.map((point) => entryAt(matrix, point, first));
      if (block.every((entry) => entry === 0)) return;
      const { unit, primitive } = factorUnit(block);
      const factor = factors.get(primitive.join()) ?? { element: primitive, blocks: [] };
      factor.blocks.push({ row, column, unit });
      factors.set(primitive.join(), factor);
    }),
  );
  return [...factors.values()];
}

/** One factor's share of each cycle of rows. It multiplies once a row or once a column, whichever is fewer. */
function applyFactor(
  builder: NetworkBuilder,
  { element, blocks }: Factor,
  inputs: Signal[][],
  options: RingSearch,
): { row: number; lanes: Signal[] }[] {
  const { build } = ringProduct(element, options);
  const rows = [...new Set(blocks.map(({ row }) => row))];
  if (new Set(blocks.map(({ column }) => column)).size < rows.length) {
    return blocks.map(({ row, column, unit }) => ({
      row,
      lanes: timesUnit(build(builder, inputs[column]), unit),
    }));
  }
  return rows.map((row) => {
    const terms = blocks
      .filter((block) => block.row === row)
      .map(({ column, unit }) => timesUnit(inputs[column], unit));
    const merged = terms.reduce((total, term) => addLanes(builder, total, term, 'merge'));
    return { row, lanes: build(builder, merged) };
  });
}

/** The matrix as the sum of the blocks of the longest cycles and of a border, or null if there is no border. */
export function peelBorder(matrix: Matrix, { rows, columns }: Orbits): Matrix[] | null {
  const lines = new Set([...rows, ...columns].flatMap(({ points }) => points.map((point) => point >> 1)));
  if (lines.size === matrix.length + matrix[0].length) return null;
  const inCore = (row: number, column: number): boolean =>
    lines.has(row) && lines.has(matrix.length + column);
  return [true, false].map((core) =>
    mapEntries(matrix, (entry, i, j) => (inCore(i, j) === core ? entry : 0)),
  );
}

/** A matrix without a border, as ring products. */
export function solveByOrbits(matrix: Matrix, orbits: Orbits, options: RingSearch): Network {
  return buildNetwork(matrix[0].length, (builder, inputs) => {
    const terms = matrix.map((): Signal[] => []);
    const cycleInputs = orbits.columns.map(({ points }) =>
      points.map((point) => inputAt(matrix, inputs, point)),
    );
    for (const factor of factorsOf(matrix, orbits)) {
      for (const { row, lanes } of applyFactor(builder, factor, cycleInputs, options)) {
        orbits.rows[row].points.forEach((point, lane) =>
          terms[point >> 1].push(signedBy(point, lanes[lane])),
        );
      }
    }
    return terms.map((row) => builder.sum(row));
  });
}
