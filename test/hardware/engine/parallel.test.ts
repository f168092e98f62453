import { describe, expect, it } from 'vitest';
import { ENGINE_LANES } from '../../../generator/families/codec/engine-options.js';
import { mayOverflow } from '../../../generator/hardware/engine/overflow.js';
import { beatsFor, passesOf } from '../../../generator/hardware/engine/pass.js';
import { parallelCore } from '../../../generator/hardware/engine/plans/parallel.js';
import { simulate } from '../../../generator/library/simulate.js';
import { apply, identity, range, scale } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { roundShift } from '../../../generator/math/rounding.js';
import { packBlock } from '../../../generator/plan/engine/stream.js';
import { productsOf, scanOrders } from '../../../generator/plan/engine/transform.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { problemsOf } from '../../../sim/transcript.js';
import { lint, withBundle } from '../../support/cosimulate.js';
import { engineFor, noiseBlocks } from '../../support/engines.js';

const FORMS = [
  { maxSize: 64 },
  { maxSize: 16, bitDepth: 8 },
  { standard: 'hevc' },
  { theta: 5 },
  { theta: 2, maxSize: 32, guardBits: 7, bitDepth: 12 },
  { theta: 8, maxSize: 16, guardBits: 2, bitDepth: 8 },
].flatMap((form) => [false, true].map((inverse) => ({ ...form, inverse })));

const passesFor = (form) => {
  const engine = engineFor(form);
  return ENGINE_LANES.flatMap((lanes) => passesOf({ ...engine, lanes }));
};
const noise = (random, length) => range(length).map(() => random.integer(-32768, 32767));
const rescaled = (value, { shift, rounding }) => Number(roundShift(BigInt(value), shift, rounding));

describe.each(FORMS)('the parallel core of %j', (form) => {
  it("equals each rule's rounded products within its beats, whatever came before", () => {
    const random = new Random(1);
    for (const pass of passesFor(form)) {
      const { plan, programOf, rescalings } = parallelCore(pass);
      const run = planRunner(plan);
      for (const index of random.shuffled([...pass.rules.keys(), ...pass.rules.keys()])) {
        const rule = pass.rules[index];
        const vector = noise(random, 64);
        const results = programOf(rule).map((mode) => run(vector.slice(0, plan.inputs).map(BigInt), mode));
        const actual = range(rule.size).map((lane) => rescaled(results.at(-1)[lane] ?? 0, rescalings[index]));
        const expected = productsOf(pass.arithmetic, rule).reduce(
          (values, product) => apply(product.matrix, values).map((value) => rescaled(value, product)),
          vector,
        );
        expect(actual).toEqual(expected);
        expect(results.length).toBeLessThanOrEqual(beatsFor(rule.size, pass.lanes));
      }
    }
  });
});

/** Its gain is over 2, which no forward pass holds in 16 bits. */
const LOUD_BAND = range(16).map((row) => range(16).map((column) => (Math.abs(row - column) < 2 ? 90 : 0)));

describe('a forward pass with θ', () => {
  it.each([
    [scale(identity(16), 128), false],
    [LOUD_BAND, true],
  ])('saturates only if its band can overflow: %#', (band, overflows) => {
    const engine = engineFor({ theta: 3, maxSize: 16, adjustment: [band] });
    expect(passesOf(engine).map(mayOverflow)).toEqual([overflows, overflows]);
  });
});

describe('the parallel engine with θ', () => {
  it.each([
    { theta: 5, maxSize: 16, lanes: 16, inverse: true, guardBits: 1 },
    { theta: 5, maxSize: 32, lanes: 16, inverse: true },
    { theta: 3, maxSize: 16, lanes: 16, adjustment: [LOUD_BAND] },
  ])('equals the golden model at a beat a clock: %#', (options) =>
    withBundle({ transform: 'mts2d', effort: 0, ...options }, async (dir, manifest) => {
      const { shapes, lanes, arithmetic } = engineFor(options);
      const random = new Random(3);
      const thin = shapes.filter(({ width, height }) => [16, 4 * options.maxSize].includes(width * height));
      const loud = random
        .shuffled(thin)
        .flatMap((shape) =>
          packBlock(
            shape,
            noise(random, shape.width * shape.height),
            lanes,
            scanOrders(arithmetic.inverse).input,
          ),
        );
      const side = options.maxSize;
      const square = { width: side, height: side, horizontal: 'dst7', vertical: 'dct8' };
      const equal = noiseBlocks([square, square, square], lanes);
      await lint(dir, manifest);
      const runs = [{ input: equal, steady: true }, { input: loud }];
      const report = await simulate(dir, { simulator: 'icarus', runs });
      expect(problemsOf(report)).toEqual([]);
      const [{ clocks, latency, outputBeats }] = report.runs;
      expect(outputBeats / (clocks - latency)).toBeGreaterThan(0.95);
    }),
  );
});
