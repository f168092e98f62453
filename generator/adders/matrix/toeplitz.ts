import { type Matrix, range, subtract, sum } from '../../math/matrix.js';
import { buildNetwork, type Signal } from './builder.js';
import { matrixDigits } from './digits.js';
import type { Network } from './network.js';
import { cyclesOf, entryAt, inputAt, signedBy, type Symmetry } from './symmetry.js';

/** The points of the first and second half of the rows and of the columns. */
interface Halves {
  rows: number[][];
  columns: number[][];
}

/** [[D, B], [C, D]] in three products: p = D·(x₀ + x₁), y₀ = p + (B − D)·x₁, y₁ = p + (C − D)·x₀. */
export interface ToeplitzSplit extends Halves {
  /** D, B − D and C − D. */
  blocks: Matrix[];
}

/** Halves, and even and odd places, as the matrix stands; then the pairs of each symmetry with P² = −I. */
function candidateHalves(matrix: Matrix, symmetries: Symmetry[]): Halves[] {
  const [height, width] = [matrix.length, matrix[0].length];
  if (height % 2 !== 0 || width % 2 !== 0) return [];
  const cut = (first: number, count: number, interleaved: boolean): number[][] =>
    [0, 1].map((half) =>
      range(count / 2).map(
        (index) => 2 * (first + (interleaved ? 2 * index + half : index + (half * count) / 2)),
      ),
    );
  const inPlace = [false, true].map((interleaved) => ({
    rows: cut(0, height, interleaved),
    columns: cut(height, width, interleaved),
  }));
  const quarterTurns = symmetries.filter((symmetry) =>
    symmetry.every((image, point) => symmetry[image] === (point ^ 1)),
  );
  const paired = quarterTurns.slice(0, 4).map((symmetry) => {
    const cycles = cyclesOf(symmetry, height);
    const [rows, columns] = [cycles.rows, cycles.columns].map((side) =>
      [0, 1].map((half) => side.map(({ points }) => points[half])),
    );
    return { rows, columns };
  });
  return [...inPlace, ...paired];
}

/** Signs the second halves so that the two diagonal blocks are equal, if any signs can. */
function withEqualDiagonal(matrix: Matrix, { rows, columns }: Halves): Halves | null {
  const signs = [rows, columns].map(([half]) => half.map(() => 0));
  const ratio = (i: number, j: number): number => {
    const [first, second] = [0, 1].map((half) => entryAt(matrix, rows[half][i], columns[half][j]));
    return first === second ? Math.abs(Math.sign(first)) : first === -second ? -1 : NaN;
  };
  for (const start of rows[0].keys()) {
    if (signs[0][start] !== 0) continue;
    signs[0][start] = 1;
    const reached = [{ side: 0, line: start }];
    for (const { side, line } of reached) {
      for (const other of signs[1 - side].keys()) {
        const sign = signs[side][line] * (side === 0 ? ratio(line, other) : ratio(other, line));
        if (sign === 0 || sign === signs[1 - side][other]) continue;
        if (Number.isNaN(sign) || signs[1 - side][other] !== 0) return null;
        signs[1 - side][other] = sign;
        reached.push({ side: 1 - side, line: other });
      }
    }
  }
  const signed = ([first, second]: number[][], side: number): number[][] => [
    first,
    second.map((point, line) => point ^ Number(signs[side][line] < 0)),
  ];
  return { rows: signed(rows, 0), columns: signed(columns, 1) };
}

function splitOn(matrix: Matrix, { rows, columns }: Halves): ToeplitzSplit | null {
  const block = (row: number, column: number): Matrix =>
    rows[row].map((point) => columns[column].map((other) => entryAt(matrix, point, other)));
  const diagonal = block(0, 0);
  const excess = [block(0, 1), block(1, 0)].map((part) => subtract(part, diagonal));
  return excess.flat(2).every(Number.isSafeInteger) ? { rows, columns, blocks: [diagonal, ...excess] } : null;
}

/** The split with the fewest digits. Swapping the columns' halves covers Hankel blocks. */
export function findToeplitzSplit(matrix: Matrix, symmetries: Symmetry[]): ToeplitzSplit | null {
  const flipSecond = ([first, second]: number[][]): number[][] => [first, second.map((point) => point ^ 1)];
  const splits = candidateHalves(matrix, symmetries)
    .flatMap(({ rows, columns }) =>
      [columns, columns.toReversed()].map((order) => ({ rows, columns: order })),
    )
    .flatMap((halves) => withEqualDiagonal(matrix, halves) ?? [])
    .flatMap(({ rows, columns }) => [
      { rows, columns },
      { rows: flipSecond(rows), columns: flipSecond(columns) },
    ])
    .flatMap((halves) => splitOn(matrix, halves) ?? []);
  const digits = splits.map(({ blocks }) => sum(blocks.map(matrixDigits)));
  const fewest = Math.min(...digits);
  return fewest < matrixDigits(matrix) ? splits[digits.indexOf(fewest)] : null;
}

export function buildToeplitz(matrix: Matrix, { rows, columns }: ToeplitzSplit, parts: Network[]): Network {
  return buildNetwork(matrix[0].length, (builder, inputs) => {
    const halves = columns.map((points) => points.map((point) => inputAt(matrix, inputs, point)));
    const mixed = halves[0].map((signal, index) => builder.add(signal, halves[1][index], 'mix'));
    const shared = builder.embed(parts[0], mixed);
    const outputs: Signal[] = [];
    rows.forEach((points, half) =>
      builder.embed(parts[1 + half], halves[1 - half]).forEach((signal, index) => {
        outputs[points[index] >> 1] = signedBy(points[index], builder.add(shared[index], signal, 'join'));
      }),
    );
    return outputs;
  });
}
