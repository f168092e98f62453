import { largest } from '../../math/matrix.js';
import type { Network } from './network.js';

/** What an adder costs beside its LUTs: wiring, registers, and the reader's attention. */
const OVERHEAD = 12;

/** The same in gates, where an adder's wiring is no scarce resource. */
const GATE_OVERHEAD = 10;

/** A level of adders costs a LUT for each output: enough to settle near ties. */
export function depthCost(depth: number, outputs: number): number {
  return depth * outputs;
}

/** About one LUT for each result bit above the larger shift. `growth` is log2 of the sum of |weights|. */
export function adderCost(inputWidth: number, growth: number, shift: number): number {
  return OVERHEAD + Math.max(2, inputWidth + growth - shift);
}

/** In full adders: one for each whole column from the larger shift to the top of the wider operand, `widest` bits up. */
export function gateAdderCost(inputWidth: number, growth: number, widest: number, shift: number): number {
  return GATE_OVERHEAD + Math.max(2, inputWidth + Math.ceil(Math.min(growth, widest)) - shift);
}

/** A node that is both added and subtracted needs an inverted copy. */
export function inverterCost(inputWidth: number, growth: number): number {
  return inputWidth + growth;
}

/** In gates, a + b and a − b share an exclusive-or in each column: a fifth of a full adder's gates, and more of its area. */
export function twinSaving(inputWidth: number, growth: number): number {
  return (inputWidth + growth) / 4;
}

export function networkDepth({ inputs, adders, outputs }: Network): number {
  const depths = new Array<number>(inputs).fill(0);
  for (const { left, right } of adders) depths.push(1 + Math.max(depths[left.node], depths[right.node]));
  return largest(outputs.map((output) => (output ? depths[output.node] : 0)));
}

/** For each node, a bound on the sum of its |weights| from those of its operands. */
function gainBounds({ inputs, adders }: Network): number[] {
  const gains = new Array<number>(inputs).fill(1);
  for (const { left, right } of adders) {
    gains.push(gains[left.node] * 2 ** left.shift + gains[right.node] * 2 ** right.shift);
  }
  return gains;
}

export function largestGain(network: Network): number {
  return largest(gainBounds(network));
}

/** A quick estimate for choosing between networks, without their inverters. */
export function networkCost(network: Network, inputWidth: number): number {
  const gains = gainBounds(network).slice(network.inputs);
  return network.adders.reduce(
    (total, { left, right }, index) =>
      total + adderCost(inputWidth, Math.log2(gains[index]), Math.max(left.shift, right.shift)),
    depthCost(networkDepth(network), network.outputs.length),
  );
}
