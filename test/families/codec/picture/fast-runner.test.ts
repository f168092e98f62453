import { expect, it } from 'vitest';
import { fastRunner } from '../../../../generator/families/codec/picture/fast-runner.js';
import { range, tabulate } from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { ROUNDINGS } from '../../../../generator/math/rounding.js';
import { buildPlan } from '../../../../generator/plan/builder.js';
import { ZERO } from '../../../../generator/plan/plan.js';
import { planRunner } from '../../../../generator/plan/run-plan.js';

it.each(ROUNDINGS)('equals the golden model with %s rounding, along rows and columns', (rounding) => {
  const random = new Random(3);
  const matrix = tabulate(8, 8, () => random.integer(-9, 9));
  const plan = buildPlan(8, (builder, inputs) => {
    const rounded = builder.round('rounded', 2, rounding, builder.matrix('mixed', matrix, inputs));
    return [...builder.saturate('clipped', 9, rounded.slice(1)), ZERO];
  });
  const [fast, golden] = [fastRunner(plan), planRunner(plan)];
  for (const [vectorStride, laneStride] of [
    [8, 1],
    [1, 8],
  ]) {
    const vectors = (block) =>
      tabulate(8, 8, (vector, lane) => block[vector * vectorStride + lane * laneStride]);
    for (let trial = 0; trial < 20; trial++) {
      // Some blocks are mostly zero.
      const block = Int32Array.from(range(64), (at) =>
        trial % 2 === 0 || at < trial ? random.integer(-99, 99) : 0,
      );
      const expected = vectors(block).map((lanes) => golden(lanes.map(BigInt)).map(Number));
      fast(block, vectorStride, laneStride);
      expect(vectors(block)).toEqual(expected);
    }
  }
});
