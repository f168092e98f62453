import { describe, expect, it } from 'vitest';
import { Random } from '../../../generator/math/random.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { dctShape, engineFor, noiseBlocks } from '../../support/engines.js';

describe('mts2d up to 64', () => {
  // The ring is three blocks for gates, and four in these engines' block RAMs.
  it.each([
    { lanes: 32, inverse: true },
    { lanes: 32, target: 'gates' },
    { lanes: 16, inverse: true, target: 'gates', theta: 5 },
    { lanes: 16 },
    { lanes: 2, target: 'gates' },
  ])('takes every shape in random order under stalls: %j', async ({ target = 'ice40', ...options }) => {
    const random = new Random(options.lanes);
    const shapes = random.shuffled(engineFor(options).shapes);
    const { runs } = await cosimulateReport(
      { transform: 'mts2d', effort: 0, target, ...options },
      {
        simulator: 'verilator',
        runs: [
          { input: noiseBlocks(shapes, options.lanes) },
          { input: noiseBlocks(random.shuffled(shapes), options.lanes), steady: true },
          { input: noiseBlocks(Array(8).fill(dctShape(32, 64)), options.lanes), steady: true },
        ],
      },
    );
    const { outputBeats, clocks, latency } = runs[2];
    expect(outputBeats / (clocks - latency)).toBeGreaterThan(0.99);
  });
});
