import { describe, expect, test } from 'vitest';
import { hasMode, isAdder, liveModes, scaled } from '../../generator/adders/graph/graph.js';
import { Algebra, assertSameFunction } from '../../generator/adders/graph/symbolic.js';
import { optimise, provenArithmetic } from '../../generator/adders/optimise.js';
import { choosePolarity } from '../../generator/adders/polarity.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { signedInterval } from '../../generator/math/integers.js';
import { range, transpose } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan, matrixPlan, withOutputStages } from '../../generator/plan/builder.js';
import { modeCount } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { graphRunner } from '../support/graph-values.js';
import { randomPlan } from '../support/random-plans.js';

const settings = {
  inputWidth: 16,
  objective: 'area',
  effort: 0,
  pipeline: 0,
  costlyInverters: true,
} as const;
const adders = (plan, options = {}) =>
  provenArithmetic(plan, { ...settings, ...options }).graph.nodes.filter(isAdder).length;

describe('the passes', () => {
  test('keep the function of random plans, and every value inside its proven range', () => {
    for (const seed of range(300)) {
      const random = new Random(seed);
      const [plan, inputWidth] = [randomPlan(seed), random.pick([2, 4, 9, 32])];
      const { graph } = optimise(plan, {
        ...settings,
        inputWidth,
        pipeline: seed % 4,
        cheapCarrySave: seed % 3 === 0,
        costlyInverters: seed % 3 === 1,
      });
      const [model, run, live] = [planRunner(plan), graphRunner(graph), liveModes(graph)];
      const { low, high } = signedInterval(inputWidth);
      for (let beat = 0; beat < 40; beat++) {
        const lanes = range(plan.inputs).map(() => random.pick([low, high, random.signed(inputWidth)]));
        const mode = random.integer(0, modeCount(plan) - 1);
        const { values, outputs } = run(lanes, mode);
        expect(outputs, `seed ${seed}`).toEqual(model(lanes, mode));
        const outside = values.findIndex(
          (value, node) =>
            hasMode(live[node], mode) && (value < graph.ranges[node].low || value > graph.ranges[node].high),
        );
        expect(outside, `seed ${seed}`).toBe(-1);
      }
    }
  });

  test.each([2, 16, 32])(
    'give %i-bit inputs ranges that the extreme vectors reach at both ends',
    (inputWidth) => {
      const { graph, extremes } = optimise(matrixPlan('dst7', codecMatrix('dst7', 8)), {
        ...settings,
        inputWidth,
      });
      const seen = extremes.map(([beat]) => graphRunner(graph)(beat.lanes).values);
      graph.nodes.forEach((node, index) => {
        if (node.op !== 'add') return;
        const values = seen.map((vector) => vector[index]);
        expect(values).toContain(graph.ranges[index].low);
        expect(values).toContain(graph.ranges[index].high);
      });
    },
  );

  test('are exact past 2^53', () => {
    const big = 2 ** 52 + 1;
    const plan = buildPlan(2, (builder, inputs) =>
      builder.matrix(
        'b',
        [[big, -3]],
        builder.matrix(
          'a',
          [
            [big, 1],
            [7, -big],
          ],
          inputs,
        ),
      ),
    );
    const [x, y, wide] = [-(2n ** 31n), 2n ** 31n - 1n, BigInt(big)];
    const { graph } = optimise(plan, { ...settings, inputWidth: 32 });
    expect(graphRunner(graph)([x, y]).outputs).toEqual([wide * (wide * x + y) - 3n * (7n * x - wide * y)]);
  });

  test('pay for a negation only where no choice of signs avoids it', () => {
    expect(adders(matrixPlan('m', [[-1, -1]]))).toBe(2);
    expect(adders(matrixPlan('m', [[-1, -1, 1]]))).toBe(2);
    expect(adders(withOutputStages(matrixPlan('m', [[-1, -1]]), 3))).toBeLessThanOrEqual(2);
  });

  test('round all the outputs of an inverse DCT-II with one adder', () => {
    const plan = matrixPlan('dct2', transpose(codecMatrix('dct2', 8)));
    // With a price on inverters, a matrix that feeds roundings is rewired otherwise, and the two would not compare.
    const options = { effort: 1, costlyInverters: false };
    expect(adders(withOutputStages(plan, 7), options)).toBe(adders(plan, options) + 1);
  });

  test('drop a saturation that cannot act', () => {
    const saturations = (width) =>
      optimise(withOutputStages(matrixPlan('m', [[1, 1]]), 0, width), settings).graph.nodes.filter(
        (node) => node.op === 'saturate',
      );
    expect(saturations(17)).toHaveLength(0);
    expect(saturations(16)).toHaveLength(1);
  });

  test('need one inverted operand for a butterfly, and none for a plain sum', () => {
    const inverters = (matrix) => {
      const { graph, schedule } = optimise(matrixPlan('m', matrix), settings);
      return choosePolarity(graph, schedule, 1).inverters;
    };
    expect(
      inverters([
        [1, 1],
        [1, -1],
      ]),
    ).toBe(16);
    expect(inverters([[1, 1, 1, 1]])).toBe(0);
  });
});

describe('the proof', () => {
  const plan = withOutputStages(matrixPlan('dct2', transpose(codecMatrix('dct2', 4))), 2, 12);
  const { graph } = optimise(plan, settings);
  const check = (changed) => () => {
    const algebra = new Algebra(1);
    assertSameFunction('test', algebra.ofPlan(plan), algebra.ofGraph(changed));
  };

  test('accepts the optimised graph', () => expect(check(graph)).not.toThrow());

  test('rejects any one changed sign or shift', () => {
    graph.nodes.forEach((node, index) => {
      if (node.operands.length === 0) return;
      for (const operand of [scaled(node.operands.at(-1), 1), scaled(node.operands.at(-1), 0, true)]) {
        expect(
          check({
            ...graph,
            nodes: graph.nodes.with(index, { ...node, operands: node.operands.with(-1, operand) }),
          }),
        ).toThrow();
      }
    });
  });
});
