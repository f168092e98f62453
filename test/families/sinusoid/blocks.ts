import { expect } from 'vitest';
import { multiply, range, transpose } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { type Sinusoid, sinusoidMatrix } from '../../../generator/math/sinusoids.js';
import { type Design, referenceOf } from '../../../generator/plan/design.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { separableStimulus } from '../../../tb/separable-blocks.js';

export type BlockRequest = { transform: Sinusoid; size: string; [option: string]: unknown };

export const designFor = async (request: BlockRequest) => designOf(await resolveRequest(request));

export function inGroups<T>(items: T[], length: number): T[][] {
  return range(items.length / length).map((index) => items.slice(index * length, (index + 1) * length));
}

/** What the golden model gives for a table of rows. */
export function modelRows(design: Design, rows: bigint[][]): bigint[][] {
  return referenceOf(design)(rows.map((lanes) => ({ lanes }))).beats.map(({ lanes }) => lanes);
}

/** The rows of the core's own stimulus: extremes, worst cases and random blocks. */
export function stimulusRows(design: Design): bigint[][] {
  if (design.framing !== 'blocks') throw new Error('not a 2-D core');
  return separableStimulus(design, new Random(7))[0].map(({ lanes }) => lanes);
}

/** The largest distance of the outputs from V · X · Hᵀ. */
export function distanceFromDefinition(request: BlockRequest, input: bigint[][], output: bigint[][]): number {
  const [across, down] = request.size.split('x').map((side) => {
    const matrix = sinusoidMatrix(request.transform, Number(side));
    return request.inverse ? transpose(matrix) : matrix;
  });
  expect(output).toHaveLength(input.length);
  const expected = inGroups(input, down.length).flatMap((block) =>
    multiply(
      down,
      block.map((row) => row.map(Number)),
      transpose(across),
    ),
  );
  const unit = 2 ** Number(request.shift ?? 0);
  return Math.max(
    ...expected.map((row, y) =>
      Math.max(...row.map((value, x) => Math.abs(value / unit - Number(output[y][x])))),
    ),
  );
}

export const asRows = (blocks: number[][]) => inGroups(blocks.flat().map(BigInt), 8);
export const asBlocks = (rows: bigint[][]) => inGroups(rows.flat().map(Number), 64);
