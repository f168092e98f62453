import { describe, expect, it } from 'vitest';
import { abreastOf, withVectorsAbreast } from '../../../generator/hardware/engine/abreast.js';
import { passesOf } from '../../../generator/hardware/engine/pass.js';
import { coresAbreast } from '../../../generator/hardware/engine/plans/side-cores.js';
import { transposer } from '../../../generator/hardware/engine/transposer.js';
import { apply, range } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { roundShift } from '../../../generator/math/rounding.js';
import { productsOf } from '../../../generator/plan/engine/transform.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { dctShape, engineFor, noiseBlocks } from '../../support/engines.js';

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
  ] as const)('is sized for its fabric: %j', ({ target, ...options }, words) => {
    const passes = passesOf(engineFor({ inverse: true, ...options }));
    const { files, cost } = transposer({ top: 'e', header: '', role: 'ring' }, passes, { target });
    expect(files['e_ring.v']).toContain(`localparam WORDS = ${words};`);
    expect(cost.memoryBits).toBeGreaterThan(16 * words * options.lanes);
  });
});

describe('short vectors abreast', () => {
  it.each(
    [
      { maxSize: 64, lanes: 32, bitDepth: 8 },
      { maxSize: 64, lanes: 16, bitDepth: 12 },
      { theta: 5, lanes: 32, guardBits: 3 },
      { theta: 2, lanes: 16, bitDepth: 8 },
    ].flatMap((form) => [false, true].map((inverse) => ({ ...form, inverse }))),
  )('each get their own product: %j', (form) => {
    const random = new Random(2);
    const starts = [0, 2, 1, 3].map((quarter) => (quarter * form.lanes) / 4);
    for (const pass of passesOf(engineFor(form)).map(withVectorsAbreast)) {
      const { plan, programOf, rescalings } = coresAbreast(pass);
      const run = planRunner(plan);
      expect(Math.max(...abreastOf(pass))).toBe(form.lanes / 8);
      pass.rules.forEach((rule, index) => {
        const kernel = pass.kernels.findIndex(({ type, size }) => type === rule.type && size === rule.size);
        const count = abreastOf(pass)[kernel];
        if (count === 1) return;
        const beat = range(plan.inputs).map(() => random.integer(-32768, 32767));
        const results = run(beat.map(BigInt), programOf(rule)[0]);
        const [{ matrix, shift, rounding }] = productsOf(pass.arithmetic, rule);
        const left = rescalings[index];
        for (const start of starts.slice(0, count)) {
          const products = apply(matrix, beat.slice(start, start + rule.size));
          expect(
            results.slice(start, start + rule.size).map((sum) => roundShift(sum, left.shift, left.rounding)),
          ).toEqual(products.map((sum) => roundShift(BigInt(sum), shift, rounding)));
        }
      });
    }
  });

  it('pass through the RTL, where 8 × 8 blocks fill every beat', async () => {
    const options = { lanes: 16, theta: 3, inverse: true };
    const { lanes } = options;
    const small = engineFor(options).shapes.filter(({ width, height }) => width * height <= 32);
    const { runs } = await cosimulateReport(mts2d(options), {
      runs: [
        {
          input: noiseBlocks(
            range(10).map(() => dctShape(8)),
            lanes,
          ),
          steady: true,
        },
        { input: noiseBlocks(new Random(4).shuffled([...small, dctShape(16), dctShape(64, 2)]), lanes) },
      ],
    });
    const [{ clocks, latency }] = runs;
    expect(clocks - latency).toBeLessThanOrEqual((10 * 64) / lanes);
  });
});
