import type { Network } from './network.js';

/**
 * An adder may hold minus its value, but one of its two terms must be positive. So an output needs no negation if
 * a path of positive terms leads to it from an input. This returns the outputs that found no such path.
 */
function strandedOutputs({ inputs, adders, outputs }: Network, order: number[]): number[] {
  /** +1 or −1 once a path has fixed the node's sign. */
  const held = new Int8Array(inputs + adders.length).fill(1, 0, inputs);
  const reserved = new Int8Array(held.length);
  const failed = new Uint8Array(2 * held.length);
  for (const output of outputs) if (output) reserved[output.node] ||= output.negative ? -1 : 1;
  const reach = (node: number, sign: number): boolean => {
    if (held[node] !== 0) return held[node] === sign;
    if (reserved[node] === -sign || failed[2 * node + Number(sign < 0)]) return false;
    const { left, right } = adders[node - inputs];
    const reached =
      reach(left.node, left.negative ? -sign : sign) || reach(right.node, right.negative ? -sign : sign);
    if (reached) held[node] = sign;
    else failed[2 * node + Number(sign < 0)] = 1;
    return reached;
  };
  return order.filter((index) => {
    const output = outputs[index];
    return output !== null && !reach(output.node, output.negative ? -1 : 1);
  });
}

/** Negations that are enough for the outputs to have their signs, with the inputs as they are. */
export function countNegations(network: Network): number {
  const order = network.outputs.map((_, index) => index);
  const stranded = strandedOutputs(network, order);
  if (stranded.length === 0) return 0;
  return Math.min(stranded.length, strandedOutputs(network, [...new Set([...stranded, ...order])]).length);
}
