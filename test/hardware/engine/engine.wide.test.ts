import { describe, expect, it } from 'vitest';
import { ENGINE_LANES, ENGINE_SIZES } from '../../../generator/families/codec/engine-options.js';
import { simulate } from '../../../generator/library/simulate.js';
import { Random } from '../../../generator/math/random.js';
import { problemsOf } from '../../../sim/transcript.js';
import { coveringShapes, engineStimulus } from '../../../tb/engine-blocks.js';
import { lint, withBundle } from '../../support/cosimulate.js';
import { dctShape, engineFor, noiseBlocks } from '../../support/engines.js';

/** A lone largest block, then thin blocks of every kernel, then framing faults. */
async function check({ dsp, target, pipeline, ...options }) {
  const engine = engineFor(options);
  const { shapes, lanes } = engine;
  const random = new Random(options.maxSize + lanes);
  const thin = [
    ...coveringShapes(shapes),
    ...shapes.filter(({ width, height }) => width === 1 || height === 1),
  ];
  const runs = [
    { input: noiseBlocks([dctShape(options.maxSize)], lanes), steady: true },
    { input: noiseBlocks(random.shuffled(thin), lanes) },
    { input: engineStimulus(engine, random)[3] },
  ];
  await withBundle(
    { transform: 'mts2d', effort: 0, dsp, target, pipeline, ...options },
    async (dir, manifest) => {
      await lint(dir, manifest);
      const report = await simulate(dir, { simulator: 'icarus', runs });
      expect(problemsOf(report)).toEqual([]);
      expect(report.passed).toBe(true);
      expect(report.runs[0].latency).toBe(manifest.latency);
    },
  );
}

describe('mts2d', () => {
  // Directions alternate like the squares of a chessboard, and bit depths go round.
  it.each(
    ENGINE_SIZES.vvc.flatMap((maxSize, row) =>
      ENGINE_LANES.map((lanes, column) => ({
        maxSize,
        lanes,
        inverse: (row + column) % 2 === 1,
        bitDepth: 8 + ((row + column) % 5),
      })),
    ),
  )('VVC %j', check);

  it.each([
    { standard: 'hevc', maxSize: 32, lanes: 1 },
    { standard: 'hevc', maxSize: 32, lanes: 4, inverse: true },
    { standard: 'hevc', maxSize: 32, lanes: 8 },
    { standard: 'hevc', maxSize: 32, lanes: 32, inverse: true },
    { theta: 1, maxSize: 16, lanes: 32, guardBits: 7 },
    { theta: 2, maxSize: 16, lanes: 8, inverse: true, guardBits: 7, bitDepth: 12 },
    { theta: 16, maxSize: 16, lanes: 1, inverse: true },
    { theta: 5, maxSize: 64, lanes: 2 },
    { theta: 5, maxSize: 64, lanes: 16, inverse: true },
    { theta: 5, maxSize: 16, lanes: 1, dsp: true },
    { theta: 6, maxSize: 32, lanes: 2, inverse: true, dsp: true, guardBits: 7 },
    { theta: 5, maxSize: 64, lanes: 8, dsp: true },
    { maxSize: 64, lanes: 8, inverse: true, dsp: true },
    { maxSize: 32, lanes: 2, inverse: true, target: 'gates', pipeline: 1 },
    { maxSize: 32, lanes: 1, target: 'gates', pipeline: 0 },
  ])('%j', check);
});
