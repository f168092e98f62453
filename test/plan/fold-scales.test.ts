import fc from 'fast-check';
import { expect, it } from 'vitest';
import { maxDifference, range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan } from '../../generator/plan/builder.js';
import { mapOf } from '../../generator/plan/flow.js';
import { operationCount } from '../../generator/plan/operation-count.js';
import { ZERO } from '../../generator/plan/plan.js';
import { foldScales } from '../../generator/plan/scales/fold.js';

function randomPlan(seed) {
  const random = new Random(seed);
  const weights = [0, 1, 1, -1, 0.5, 2, Math.SQRT1_2, -Math.SQRT2, 0.3, -0.6];
  return buildPlan(3, (builder, inputs) => {
    const signals = [ZERO, ...inputs];
    for (let stage = 0; stage < 8; stage++) {
      const operands = range(random.integer(1, 3)).map(() => random.pick(signals));
      const matrix = range(random.integer(1, 3)).map(() => operands.map(() => random.pick(weights)));
      signals.push(...builder.matrix('step', matrix, operands));
    }
    return range(5).map(() => random.pick(signals));
  });
}

it('keeps the map and adds no operation', () => {
  fc.assert(
    fc.property(fc.nat(), fc.nat(1), (seed, searches) => {
      const plan = randomPlan(seed);
      const folded = foldScales(plan, searches);
      expect(maxDifference(mapOf(folded), mapOf(plan))).toBeLessThan(1e-12);
      expect(operationCount(folded).additions).toBeLessThanOrEqual(operationCount(plan).additions);
      expect(operationCount(folded).multiplications).toBeLessThanOrEqual(
        operationCount(plan).multiplications,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

it('carries a gain through butterflies into a rotation', () => {
  const plan = buildPlan(2, (builder, [a, b]) => {
    const [sum, difference] = builder.butterfly('fold', ...builder.rotate('rotate', 0.3, a, b));
    return builder.scale('gain', [0.7, -0.7], [sum, difference]);
  });
  expect(operationCount(plan)).toEqual({ multiplications: 6, additions: 4 });
  expect(operationCount(foldScales(plan))).toEqual({ multiplications: 4, additions: 4 });
});

it('counts only what the outputs need, with shifts free and like factors of a row shared', () => {
  const plan = buildPlan(3, (builder, x) => {
    const rows = [
      [0.3, -0.6, 0.25, 5],
      [0.3, 0.7, 0, 0],
      [0.1, 0.7, 0.9, 0],
    ];
    const [first, second] = builder.matrix('mix', rows, [...x, ZERO]);
    return [builder.product('square', first, first), ...builder.delay('late', [second])];
  });
  expect(operationCount(plan)).toEqual({ multiplications: 1 + 2 + 1, additions: 2 + 1 });
});
