import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { useCarryIns } from '../../generator/adders/carry-in.js';
import { adderCount } from '../../generator/adders/graph/graph.js';
import { provenArithmetic } from '../../generator/adders/optimise.js';
import { prove } from '../../generator/library/prove.js';
import { range } from '../../generator/math/matrix.js';
import { buildPlan } from '../../generator/plan/builder.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';
import { graphRunner } from '../support/graph-values.js';
import { problemsOfRandomCore } from '../support/plan-rtl.js';
import { verdictsOfRandomCores } from '../support/proven-plans.js';
import { randomPlan } from '../support/random-plans.js';

const settled = (plan, inputWidth = 6) =>
  provenArithmetic(plan, { inputWidth, objective: 'area', effort: 0, pipeline: 0 }).graph;

/** The adders that the pass saves, once it is seen to keep the outputs and the ranges for every input. */
function saved(plan) {
  const before = settled(plan);
  const graph = useCarryIns(before);
  const [model, run] = [planRunner(plan), graphRunner(graph)];
  for (const all of range(64 * 64)) {
    const lanes = [all % 64, all >> 6].map((lane) => BigInt(lane - 32));
    const { values, outputs } = run(lanes);
    expect(outputs).toEqual(model(lanes, 0));
    expect(
      values.every((value, node) => value >= graph.ranges[node].low && value <= graph.ranges[node].high),
    ).toBe(true);
  }
  return adderCount(before.nodes) - adderCount(graph.nodes);
}

/** own · y + gain · round(weight · x / 8) */
const lifted = (rounding, weight, own, gain, alsoRounded = false) =>
  buildPlan(2, (builder, [x, y]) => {
    const [step] = builder.round('round', 3, rounding, [builder.combine('scale', [weight], [x])]);
    return [builder.combine('lift', [own, gain], [y, step]), ...(alsoRounded ? [step] : [])];
  });

const roundedSum = (weights, shift) =>
  buildPlan(2, (builder, inputs) =>
    builder.round('round', shift, 'half-up', [builder.combine('sum', weights, inputs)]),
  );

describe('a carry-in', () => {
  test.each(['half-up', 'half-even'])('takes the increment of a lifting step that rounds %s', (rounding) => {
    for (const weight of [7, -7])
      for (const [own, gain] of [
        [1, 1],
        [1, -1],
        [2, 1],
        [1, -4],
      ])
        expect(saved(lifted(rounding, weight, own, gain))).toBe(1);
  });

  test('cannot serve a rounding that is an output too, or from which a word is subtracted', () => {
    expect(saved(lifted('half-even', 7, 1, 1, true))).toBe(0);
    expect(saved(lifted('half-even', 7, -1, 1))).toBe(0);
  });

  test('takes a half that is no higher than the start of a chain that adds', () => {
    expect(saved(roundedSum([1, 1], 1))).toBe(1);
    expect(saved(roundedSum([1, 8], 3))).toBe(1);
    expect(saved(roundedSum([1, 1], 2))).toBe(0);
    expect(saved(roundedSum([1, -1], 1))).toBe(0);
  });

  test.each([
    { transform: 'dct2', size: 8, reversible: true },
    { transform: 'dct4', size: 4, reversible: true, inverse: true, target: 'xilinx7', pipeline: 1 },
  ] as const)('leaves %j equal to its model, and proven', async (request) => {
    await cosimulate(request);
    await withBundle(request, async (dir, { files: [file] }) => {
      expect(readFileSync(join(dir, file), 'utf8')).toContain('the carry that rounds');
      expect((await prove(dir)).verdict).toBe('proven');
    });
  });

  test.each([
    ['an increment', (node) => node.op === 'increment'],
    ['a constant', (node) => node.constant],
  ])('of %s is printed right in random plans', async (_, isWanted) => {
    const seeds = range(600).filter((seed) => useCarryIns(settled(randomPlan(seed), 8)).nodes.some(isWanted));
    expect(seeds.length).toBeGreaterThan(5);
    for (const seed of seeds.slice(0, 12))
      expect(await problemsOfRandomCore(seed), `seed ${seed}`).toEqual([]);
    const verdicts = await verdictsOfRandomCores(seeds.slice(0, 12));
    expect(verdicts).not.toContain('refuted');
    // Words of a few bits can leave a proof undecided.
    expect(verdicts.filter((verdict) => verdict === 'proven').length).toBeGreaterThan(0.7 * verdicts.length);
  });
});
