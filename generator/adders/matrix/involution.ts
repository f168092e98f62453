import type { Matrix } from '../../math/matrix.js';
import { buildNetwork, negated, scaled, type Signal } from './builder.js';
import { matrixDigits } from './digits.js';
import type { Network } from './network.js';
import { type Cycle, cyclesOf, entryAt, inputAt, signedBy, type Symmetry } from './symmetry.js';

/** A matrix as butterflies around two blocks: one on the part that a symmetry keeps, one on the part it negates. */
export interface Fold {
  rows: Cycle[];
  columns: Cycle[];
  /** Twice the even block and twice the odd block. */
  blocks: Matrix[];
  /** Levels of butterflies: one for paired inputs, one for paired outputs. */
  levels: number;
  /** Adders if nothing were shared. */
  estimate: number;
}

/** Entries of the folds that are compared for one matrix. */
const ENTRY_LIMIT = 2 ** 18;

const isPair = (cycle: Cycle): boolean => cycle.points.length === 2;

function inHalf(cycles: Cycle[], odd: boolean): Cycle[] {
  return cycles.filter((cycle) => isPair(cycle) || cycle.flips === odd);
}

/** Null if an entry would grow past the safe integers. */
function foldOn(matrix: Matrix, symmetry: Symmetry): Fold | null {
  const { rows, columns } = cyclesOf(symmetry, matrix.length);
  const blocks = [false, true].map((odd) => {
    const kept = inHalf(columns, odd);
    return inHalf(rows, odd).map(({ points: [row] }) =>
      kept.map(({ points: [first, second] }) => {
        const partner = second === undefined ? first : second ^ Number(odd);
        return entryAt(matrix, row, first) + entryAt(matrix, row, partner);
      }),
    );
  });
  if (!blocks.every((block) => block.every((row) => row.every(Number.isSafeInteger)))) return null;
  const pairs = [rows, columns].map((cycles) => cycles.filter(isPair).length);
  return {
    rows,
    columns,
    blocks,
    levels: pairs.filter((count) => count > 0).length,
    estimate: 2 * (pairs[0] + pairs[1]) + matrixDigits(blocks[0]) + matrixDigits(blocks[1]),
  };
}

/** The most promising fold on a symmetry with P² = I. The others survive in its blocks if they commute with it. */
export function findFold(matrix: Matrix, symmetries: Symmetry[]): Fold | null {
  const folds = symmetries
    .filter((symmetry) => symmetry.every((image, point) => symmetry[image] === point))
    .slice(0, Math.ceil(ENTRY_LIMIT / (matrix.length * matrix[0].length)))
    .flatMap((symmetry) => foldOn(matrix, symmetry) ?? []);
  return folds.sort((a, b) => a.estimate - b.estimate)[0] ?? null;
}

/** Puts the butterflies around the networks of the two blocks. */
export function buildFold(matrix: Matrix, { rows, columns }: Fold, halves: Network[]): Network {
  return buildNetwork(matrix[0].length, (builder, inputs) => {
    const read = (point: number): Signal => inputAt(matrix, inputs, point);
    const [even, odd] = [false, true].map((isOdd, half) => {
      const folded = inHalf(columns, isOdd).map(({ points: [first, second] }) =>
        second === undefined ? read(first) : builder.add(read(first), negated(read(second), isOdd), 'fold'),
      );
      const results = builder.embed(halves[half], folded);
      return new Map(inHalf(rows, isOdd).map((cycle, index) => [cycle, scaled(results[index], -1)]));
    });
    const outputs: Signal[] = [];
    for (const cycle of rows) {
      const [kept, flipped] = [even.get(cycle) ?? null, odd.get(cycle) ?? null];
      cycle.points.forEach((point, index) => {
        outputs[point >> 1] = signedBy(point, builder.add(kept, negated(flipped, index > 0), 'unfold'));
      });
    }
    return outputs;
  });
}
