import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readBlockFile } from '../../../generator/formats/block-file.js';
import { sum } from '../../../generator/math/matrix.js';
import { area } from '../../../generator/plan/engine/shape.js';
import { packBlock } from '../../../generator/plan/engine/stream.js';
import { cosimulateReport } from '../../support/cosimulate.js';

describe('the inverse VVC engine on the shapes of real streams', () => {
  it.each([
    [1, 0.95],
    [4, 0.95],
    [8, 0.9],
    [16, 0.85],
    [32, 0.85],
  ])('at %i lanes keeps %f of them busy', async (lanes, share) => {
    const folder = process.env.DCTGEN_VECTORS;
    if (!folder) throw new Error("Set DCTGEN_VECTORS to the folder of the reference codecs' blocks.");
    const shapes = await readBlockFile(join(folder, 'vvc-streams.jsonl.gz'));
    // Timing does not depend on the samples, so they are zero.
    const input = shapes.flatMap((shape) => packBlock(shape, [], lanes, 'rows'));
    const { runs } = await cosimulateReport(
      { transform: 'mts2d', inverse: true, lanes, effort: 0 },
      { simulator: 'verilator', runs: [{ input, expected: { beats: input, errors: 0 }, steady: true }] },
    );
    expect(sum(shapes.map(area)) / (lanes * runs[0].clocks)).toBeGreaterThan(share);
  });
});
