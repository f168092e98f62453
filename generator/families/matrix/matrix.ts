import { inverse as invert, SingularValueDecomposition } from 'ml-matrix';
import { z } from 'zod';
import { Refusal } from '../../errors.js';
import type { Reading } from '../../formats/reading.js';
import { checkEntries, MATRIX, numbersOf, readTable } from '../../formats/table.js';
import { snapped } from '../../math/eigen.js';
import { mapEntries, type Matrix, transpose } from '../../math/matrix.js';
import { matrixPlan } from '../../plan/builder.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { defineFamily } from '../family.js';
import { inverse, MAX_LANES, table } from '../options.js';
import { savedPlan } from '../plan-schema.js';
import { accuracyOptions, checkAccuracy, realDesign } from '../real-core.js';

const MAX_CONDITION = 1e10;

const options = z.strictObject({
  transform: z.enum(['matrix']),
  matrix: table.describe(
    `A file with the constant matrix, a row per output, up to ${MAX_LANES} x ${MAX_LANES}`,
  ),
  transpose: z
    .boolean()
    .default(false)
    .describe('The transpose of --matrix, which is how a codec inverts its kernel'),
  inverse,
  ...accuracyOptions,
});
type Options = z.output<typeof options>;

const tooLarge = (entry: number): string | false =>
  Math.abs(entry) > Number.MAX_SAFE_INTEGER && `${entry} is too large. Keep entries below 2^53.`;

function checkShape(matrix: Matrix): void {
  const place = (row: number, column: number): string => `--matrix, row ${row + 1}, column ${column + 1}`;
  const columns = matrix[0].length;
  const ragged = matrix.findIndex((row) => row.length !== columns);
  if (ragged >= 0)
    throw new Refusal(
      `${place(ragged, Math.min(columns, matrix[ragged].length))}: every row needs ${columns} entries.`,
    );
  if (matrix.length > MAX_LANES || columns > MAX_LANES) {
    throw new Refusal(
      `${matrix.length > MAX_LANES ? place(MAX_LANES, 0) : place(0, MAX_LANES)}: past the limit. The matrix is ` +
        `${matrix.length} x ${columns}, and the largest is ${MAX_LANES} x ${MAX_LANES}. Split it into several cores.`,
    );
  }
}

function readMatrix(path: string, reading: Reading): Matrix {
  const file = readTable(path, MATRIX, reading);
  const matrix = numbersOf(file);
  checkEntries(file, tooLarge);
  return matrix;
}

function inverseOf(matrix: Matrix): Matrix {
  const square = matrix.length === matrix[0].length;
  if (!square || !(new SingularValueDecomposition(matrix).condition < MAX_CONDITION)) {
    const cause = square ? 'singular, or nearly so' : `${matrix.length} x ${matrix[0].length}, not square`;
    throw new Refusal(`--inverse cannot be met: the matrix is ${cause}. For its transpose, use --transpose.`);
  }
  return mapEntries(invert(matrix).to2DArray(), snapped);
}

function idealOf({ matrix, transpose: transposed, inverse: inverted }: Options): Matrix {
  checkShape(matrix);
  const oriented = transposed ? transpose(matrix) : matrix;
  return inverted ? inverseOf(oriented) : oriented;
}

export const family = defineFamily({
  options,
  check: checkAccuracy,
  readers: { matrix: readMatrix },
  coefficients: savedPlan,
  search(request, progress) {
    const ideal = idealOf(request);
    const candidate = { name: 'the matrix', plan: matrixPlan('product', ideal) };
    return { plan: cheapestPlan([candidate], ideal, request, progress).plan };
  },
  build(request, { plan }) {
    const ideal = idealOf(request);
    const [rows, columns] = [ideal.length, ideal[0].length];
    const which = `${request.inverse ? 'the inverse of ' : ''}${request.transpose ? 'the transpose of ' : ''}the given matrix`;
    const description = {
      title: `Constant ${rows} x ${columns} matrix`,
      formula: `y[k] = sum over n of M[k][n] * x[n] / 2^${request.shift}, where M, in matrix.csv, is ${which}.`,
      scale: 'That of M.',
      order: 'Input lane n is column n of M, and output lane k is row k.',
    };
    return realDesign({ name: `matrix_${rows}x${columns}`, description, ideal, plan }, request);
  },
  list: () => [{ transform: 'matrix', variant: '--matrix FILE', sizes: `up to ${MAX_LANES} x ${MAX_LANES}` }],
});
