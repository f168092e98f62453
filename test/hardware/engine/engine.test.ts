import { describe, expect, it } from 'vitest';
import { buildCore } from '../../../generator/library/generate.js';
import { simulate } from '../../../generator/library/simulate.js';
import { synthesize } from '../../../generator/library/synthesize.js';
import { range } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { designOf } from '../../../generator/spec/spec.js';
import { problemsOf } from '../../../sim/transcript.js';
import { engineStimulus } from '../../../tb/engine-blocks.js';
import { checkCModel } from '../../support/c-model.js';
import { cosimulateReport, lint, withBundle } from '../../support/cosimulate.js';
import { dctShape, engineFor, noiseBlocks } from '../../support/engines.js';

const mts2d = (options) => ({ transform: 'mts2d', ...options });

describe('mts2d', () => {
  it.each([
    { maxSize: 4, lanes: 1, bitDepth: 8 },
    { maxSize: 4, lanes: 32, inverse: true, bitDepth: 12, pipeline: 0 },
    { maxSize: 8, lanes: 4, bitDepth: 9 },
  ])('passes its own testbench: %j', async (options) => {
    const { runs } = await cosimulateReport(mts2d(options));
    expect(runs.some(({ errors }) => errors > 0)).toBe(true);
  });

  it.each([
    { standard: 'hevc', maxSize: 16, lanes: 2, inverse: true },
    { standard: 'hevc', maxSize: 16, lanes: 8, inverse: true },
    { standard: 'hevc', maxSize: 8, lanes: 1 },
    // Zeroed-out columns must not wait for room in the transpose buffer.
    { standard: 'vvc', maxSize: 64, lanes: 1, inverse: true, simulator: 'verilator' },
  ])('has the stated latency and takes a beat a clock: %j', ({ simulator = 'icarus', ...options }) =>
    withBundle(mts2d(options), async (dir, manifest) => {
      const { lanes, maxSize } = options;
      const equal = (side, count) =>
        noiseBlocks(
          range(count).map(() => dctShape(side)),
          lanes,
        );
      const side = Math.max(4, lanes);
      const runs = [
        { input: equal(maxSize, 5), steady: true },
        { input: equal(side, 20), steady: true },
        {
          input: noiseBlocks(
            [maxSize, 4, 8, maxSize, 8, 4].map((each) => dctShape(each)),
            lanes,
          ),
        },
      ];
      await lint(dir, manifest);
      const report = await simulate(dir, { simulator, runs });
      expect(problemsOf(report)).toEqual([]);
      expect(report.runs[0].latency).toBe(manifest.latency);
      for (const { clocks, latency, outputBeats } of report.runs.slice(0, 2))
        expect(outputBeats / (clocks - latency)).toBeGreaterThan(0.99);
    }),
  );

  it.each([{ inverse: false, guardBits: 2 }, { inverse: true }])(
    'approximates with θ: %j',
    async (options) => {
      const request = { theta: 4, maxSize: 16, lanes: 2, ...options };
      const thin = engineFor(request).shapes.filter(
        ({ width, height }) =>
          Math.max(width, height) === 16 && (width * height === 16 || width * height === 64),
      );
      const { vectors } = await cosimulateReport(mts2d(request), { runs: [{ input: noiseBlocks(thin, 2) }] });
      expect(vectors).toBeGreaterThan(300);
    },
  );

  it('keeps the transpose buffer in block RAM', () =>
    withBundle(mts2d({ standard: 'hevc', maxSize: 4, lanes: 1 }), async (dir, { cost }) => {
      const { rams, flipFlops, dsps } = await synthesize(dir);
      expect(rams).toBeGreaterThan(0);
      expect(flipFlops).toBeLessThanOrEqual(cost.registerBits + 64);
      expect(dsps).toBe(0);
    }));

  it('is written with no multiplication', async () => {
    const { manifest, files } = await buildCore(mts2d({ theta: 2, maxSize: 16, lanes: 2, effort: 0 }));
    const code = manifest.files.map((file) =>
      files[file].replace(/\/\/.*|\/\*[^]*?\*\/|always @\*|\(\* \w+( = "\w+")? \*\)/g, ''),
    );
    expect(code.join('\n').match(/.*\*.*/g)).toBeNull();
  });

  it('has a stimulus with every legal block', () => {
    const engine = engineFor({ lanes: 32 });
    const [, everyShape] = engineStimulus(engine, new Random(1));
    const firsts = everyShape.filter((_, at) => at === 0 || everyShape[at - 1].last);
    expect(new Set(firsts.map(({ user }) => user)).size).toBe(124);
  });

  it.each([
    { maxSize: 8, lanes: 8, bitDepth: 8 },
    { theta: 5, maxSize: 16, lanes: 1, inverse: true, guardBits: 1 },
  ])('has a C model that agrees: %j', (options) =>
    withBundle(mts2d(options), async (dir, manifest) => {
      expect(await checkCModel(dir, manifest.top)).toContain('PASS');
    }),
  );

  it('uses the band matrices that it is given, and the same ones both ways', async () => {
    const identity = range(32).map((row) => range(32).map((column) => (row === column ? 128 : 0)));
    const specs = await Promise.all(
      [false, true].map((inverse) =>
        resolveRequest(mts2d({ theta: 5, maxSize: 32, adjustment: [identity], inverse })),
      ),
    );
    expect(specs[0].coefficients.adjustments).toEqual(specs[1].coefficients.adjustments);
    expect(designOf(specs[1]).details).toMatchObject({
      adjustment: identity,
      roundTrip: [{ size: 16 }, { size: 32 }],
    });
  });

  it.each([
    [{ lanes: 3 }, /--lanes must be 1, 2, 4, 8, 16 or 32, not 3. Try --lanes 2/],
    [{ standard: 'hevc', maxSize: 64 }, /for HEVC, not 64. Try --max-size 32/],
    [{ theta: 5, maxSize: 8 }, /Try --max-size 16/],
    [{ theta: 5, standard: 'vvc' }, /one of the two/],
    [{ guardBits: 1 }, /Add --theta/],
    [{ bitDepth: 13 }, /at most 12/],
    [{ theta: 5, adjustment: [[[128]]] }, /no place for/],
    [{ interface: 'plain' }, /AXI4-Stream/],
  ])('refuses %j', (options, message) => expect(buildCore(mts2d(options))).rejects.toThrow(message));
});
