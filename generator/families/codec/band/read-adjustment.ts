import { Refusal } from '../../../errors.js';
import type { Reading } from '../../../formats/reading.js';
import { readNumberTable } from '../../../formats/table.js';
import type { Matrix } from '../../../math/matrix.js';
import { adjustmentFault } from './matrix.js';

/** A user's band matrix. A size or θ that is not given is taken from the file. */
export function readAdjustment(path: string, size?: number, theta = Infinity, reading?: Reading): Matrix {
  const table = readNumberTable(path, reading);
  const fault = adjustmentFault(table, size ?? table.length, theta);
  if (fault) throw new Refusal(`${path} cannot serve as the band matrix: ${fault}.`);
  return table;
}
