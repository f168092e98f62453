import type { Factor, FluidNode } from './fluid-node.js';

// The low bits of a sum are its lower operand's own wires, so a reader that wants them the other way up costs an
// inverter there. Each node counts who wants each of its lowest bits, with all the counters in one word. Past 32 readers a
// counter runs into the next, which only blurs the price.

export const LOW_BITS = 5;
const COUNTER = 6;

/** The counters of the bits below each place. */
const BELOW = Int32Array.from({ length: LOW_BITS + 1 }, (_, bits) => 2 ** (COUNTER * bits) - 1);
const ONES = BELOW[LOW_BITS] / BELOW[1];
const TOPS = ONES << (COUNTER - 1);

/** The counters of the bits of the left operand that lie below the right one, and so pass through. */
export function passing(leftFactor: Factor, rightFactor: Factor): number {
  return BELOW[Math.max(0, Math.min(LOW_BITS, (rightFactor >> 1) - (leftFactor >> 1)))];
}

/** One reader of all the bits but these. */
export const readerBeyond = (passed: number): number => ONES & ~passed;

/** Adds or removes readers of a node's low bits, down to where they are made. Returns the change in inverters. */
export function countLowReaders(first: FluidNode, upright: number, inverted: number, change: 1 | -1): number {
  let inverters = 0;
  for (let node = first; (upright | inverted) !== 0;) {
    const throughLeft = passing(node.leftFactor, node.rightFactor);
    const passed = throughLeft || passing(node.rightFactor, node.leftFactor);
    node.lowUpright = (node.lowUpright + change * upright) | 0;
    node.lowInverted = (node.lowInverted + change * inverted) | 0;
    inverters += recount(node, passed);
    const swaps = (throughLeft ? node.leftFactor : node.rightFactor) & 1;
    const onward = (swaps ? inverted : upright) & passed;
    inverted = (swaps ? upright : inverted) & passed;
    upright = onward;
    node = throughLeft ? node.left : node.right;
  }
  return inverters;
}

/** Counts the low bits that the node makes itself and that are wanted both ways. Returns the change. */
export function recount(node: FluidNode, passed: number): number {
  // Adding 31 to a counter sets its top bit unless it is zero.
  const both = (node.lowUpright + TOPS - ONES) & (node.lowInverted + TOPS - ONES) & TOPS & ~passed;
  const count = (Math.imul(both >> (COUNTER - 1), ONES) >> (COUNTER * (LOW_BITS - 1))) & BELOW[1];
  const change = count - node.lowInverters;
  node.lowInverters = count;
  return change;
}
