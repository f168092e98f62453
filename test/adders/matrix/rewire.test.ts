import { expect, test } from 'vitest';
import { buildNetwork, negated, scaled } from '../../../generator/adders/matrix/builder.js';
import { adderCost, networkDepth } from '../../../generator/adders/matrix/cost.js';
import { FluidGraph, LUT } from '../../../generator/adders/matrix/fluid-graph.js';
import { proveNetwork } from '../../../generator/adders/matrix/proof.js';
import { hasten } from '../../../generator/adders/matrix/rewire.js';
import { optimise } from '../../../generator/adders/optimise.js';
import { buildPlan } from '../../../generator/plan/builder.js';
import { integerPlan } from '../../../generator/plan/plan.js';

const prices = { inputWidth: 16, costlyInverters: true };
const costOf = (network, own = {}) =>
  new FluidGraph(network, { ...prices, ...own }, 2 ** 20, networkDepth(network)).cost / LUT;

test('a bit that passes through an adder costs an inverter if it is wanted the other way up', () => {
  // y = z − (a + 8b): the three low bits of a + 8b are a's own, and the subtraction wants them inverted.
  const network = buildNetwork(3, (builder, [a, b, z]) => [
    builder.add(z, negated(builder.add(a, scaled(b, 3)))),
  ]);
  expect(costOf(network) - costOf(network, { costlyInverters: false })).toBe(3);
});

test('a register is free behind an adder that nothing else reads, and only there', () => {
  // (a + b) + c in two cycles: c waits in 16 flip-flops, and the two sums in 17 and 18.
  const network = buildNetwork(3, (builder, [a, b, c]) => [builder.add(builder.add(a, b), c)]);
  const adders = adderCost(16, 1, 0) + adderCost(16, 2, 0);
  expect(costOf(network, { registers: { pipeline: 1, price: 1 } })).toBe(adders + 16 + 17 + 18);
  expect(costOf(network, { registers: { pipeline: 1, price: 1, sharesCell: true } })).toBe(adders + 16);
});

test('butterflies between stages need no word of inverters', () => {
  const plan = buildPlan(4, (builder, [a, b, c, d]) => {
    const [[sum, gap], [otherSum, otherGap]] = [
      builder.butterfly('fold', a, b),
      builder.butterfly('fold', c, d),
    ];
    return [builder.combine('join', [1, 2, 4, 8], [sum, gap, otherSum, otherGap])];
  });
  const { polarity } = optimise(integerPlan(plan), { ...prices, objective: 'area', effort: 1, pipeline: 0 });
  expect(polarity.inverters).toBeLessThan(prices.inputWidth);
});

test('a chain of sums loses levels down to a tree, and no further', () => {
  let network = buildNetwork(8, (builder, inputs) => [inputs.reduce((sum, x) => builder.add(sum, x))]);
  const settings = { ...prices, sweeps: 12, heat: 3, seed: 0 };
  for (let next = network; next; next = hasten(network, settings)) network = next;
  expect([networkDepth(network), network.adders.length]).toEqual([3, 7]);
  proveNetwork(network, [new Array(8).fill(1)], 'test');
});
