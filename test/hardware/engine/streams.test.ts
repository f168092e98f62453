import { describe, expect, it } from 'vitest';
import { buildCore } from '../../../generator/library/generate.js';
import { Random } from '../../../generator/math/random.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { engineFor, noiseBlocks } from '../../support/engines.js';

const mts2d = (options: object) => ({ transform: 'mts2d', effort: 0, ...options });

describe('the transpose ring', () => {
  it.each([
    { maxSize: 8, lanes: 1, inverse: true },
    { maxSize: 8, lanes: 2 },
    { maxSize: 8, lanes: 4, inverse: true },
  ])('wraps at three blocks, with every shape in any order: %j', async (options) => {
    const shapes = new Random(options.lanes).shuffled(engineFor(options).shapes);
    const { passed } = await cosimulateReport(mts2d({ target: 'gates', ...options }), {
      runs: [{ input: noiseBlocks(shapes, options.lanes) }],
    });
    expect(passed).toBe(true);
  });

  it.each([
    [{ maxSize: 32, lanes: 1, target: 'ice40' }, 2 * 1024],
    [{ maxSize: 32, lanes: 1, target: 'ecp5' }, 3 * 1024],
    [{ maxSize: 32, lanes: 2, target: 'ice40' }, 3 * 512],
    [{ maxSize: 32, lanes: 8, target: 'ice40' }, 4 * 128],
    [{ maxSize: 64, lanes: 1, target: 'ice40' }, 3 * 2048],
  ])('is sized for its fabric: %j', async (options, words) => {
    const { manifest, files } = await buildCore(mts2d({ standard: 'vvc', inverse: true, ...options }));
    expect(files[`${manifest.top}_transpose.v`]).toContain(`localparam WORDS = ${words};`);
    expect(manifest.cost.memoryBits).toBeGreaterThan(16 * words * options.lanes);
  });
});
