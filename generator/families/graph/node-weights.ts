import { z } from 'zod';
import { Refusal } from '../../errors.js';
import type { Reading } from '../../formats/reading.js';
import { checkEntries, MATRIX, numbersOf, readList, readTable, type Table } from '../../formats/table.js';
import type { Matrix } from '../../math/matrix.js';

// The node weights of the irregularity-aware transform: one pattern, or a codebook of them.

const [LIGHTEST, HEAVIEST] = [1e-6, 1e6];
export const PATTERNS = { least: 2, most: 16 };

export const nodeWeights = z.array(z.number().min(LIGHTEST).max(HEAVIEST));

function weightsIn(file: Table): Matrix {
  const weights = numbersOf(file);
  checkEntries(
    file,
    (weight) =>
      (weight < LIGHTEST || weight > HEAVIEST) &&
      `the weight ${weight} is out of range. Use ${LIGHTEST} to ${HEAVIEST}.`,
  );
  return weights;
}

export function readWeights(path: string, reading: Reading): number[] {
  return weightsIn(readList(path, reading)).flat();
}

export function readCodebook(path: string, reading: Reading): Matrix {
  const { least, most } = PATTERNS;
  const advice = `A codebook has ${least} to ${most} patterns, one a row, with a weight for each of up to ${MATRIX.limit.columns} nodes.`;
  const patterns = weightsIn(
    readTable(path, { ...MATRIX, limit: { ...MATRIX.limit, rows: () => most, advice } }, reading),
  );
  if (patterns.length < least)
    throw new Refusal(`${path} has one row. ${advice} For one pattern, use --weights.`);
  return patterns;
}

/** `owner` says what has so many nodes. */
export function checkPatterns(patterns: Matrix, nodes: number, owner: string): void {
  const wrong = patterns.findIndex(({ length }) => length !== nodes);
  if (wrong < 0) return;
  throw new Refusal(
    `Row ${wrong + 1} of --codebook has ${patterns[wrong].length} weights, but ${owner}. Give each pattern as one row.`,
  );
}
