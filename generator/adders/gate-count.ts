import { largest, sum } from '../math/matrix.js';
import { type GraphNode, isAdder, type RangedGraph, type Term } from './graph/graph.js';
import { nodeWidths, passedBits } from './graph/netlist.js';

// What adders take in two-input gates, with carry chains that ripple.

const FULL_ADDER = 5;
const HALF_ADDER = 2;
/** Of a + b beside a − b, the second takes this share: each column has one exclusive-or for both. */
const TWIN_SHARE = 4 / 5;

/** The gates of a sum `width` bits wide. `widths` are those of the nodes that it reads. */
export function sumGates(node: GraphNode, width: number, widths: number[]): number {
  const words = node.operands.filter((term) => widths[term.node] > 1);
  // A single bit enters as a carry.
  const carries = node.operands.filter((term) => widths[term.node] === 1).length;
  const [, chain = width, ...later] = words.map((term) => Math.max(term.shift, 0)).sort((a, b) => a - b);
  // A carry-save layer takes half adders in the columns below its operand.
  const layers = later.map(
    (start) => FULL_ADDER * Math.max(0, width - 1 - start) + HALF_ADDER * (start - chain),
  );
  // The column above the widest operand costs nothing but the carry into it.
  const widest = largest(words.map((term) => widths[term.node] + term.shift));
  const end = later.length > 0 ? width - 1 : Math.min(width, widest);
  const negated = Math.max(0, chain - passedBits(node, width).count);
  const unusedCarry = end === width ? FULL_ADDER - HALF_ADDER : 0;
  return HALF_ADDER * negated + FULL_ADDER * Math.max(0, end - chain + carries) + sum(layers) - unusedCarry;
}

function pairKey(operands: Term[]): string {
  const [a, b] = operands.toSorted((one, other) => one.node - other.node || one.shift - other.shift);
  return `${a.node} ${b.node} ${a.shift - b.shift}`;
}

/** For each two-operand sum, another of the same operands in the same cycle, if there is one. */
export function twinsOf(nodes: GraphNode[], cycles: number[]): Map<number, number> {
  const [seen, twins] = [new Map<string, number>(), new Map<number, number>()];
  nodes.forEach(({ op, operands }, index) => {
    if (op !== 'add' || operands.length !== 2) return;
    const key = `${cycles[index]} ${pairKey(operands)}`;
    const earlier = seen.get(key);
    if (earlier === undefined) seen.set(key, index);
    else twins.set(index, earlier).set(earlier, index);
  });
  return twins;
}

/** The gates of a graph's adders. Multiplexers and products are left out: no choice of adders changes them. */
export function adderGates(graph: RangedGraph, cycles: number[]): number {
  const widths = nodeWidths(graph);
  const twins = twinsOf(graph.nodes, cycles);
  return sum(
    graph.nodes.map((node, index) => {
      const width = widths[index];
      if (node.op !== 'add') return isAdder(node) ? HALF_ADDER * (width - passedBits(node, width).count) : 0;
      return sumGates(node, width, widths) * ((twins.get(index) ?? index) < index ? TWIN_SHARE : 1);
    }),
  );
}
