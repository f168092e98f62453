import { signedWidth } from '../../math/integers.js';
import type { GraphNode, RangedGraph } from './graph.js';

/** A table is read with the mode of the cycle before. */
export const FIRST_TABLE_CYCLE = 1;

/** When each node is computed. The mode arrives in cycle 0, and outputs leave registers in cycle `latency`. */
export interface Schedule {
  latency: number;
  cycles: number[];
  /** The cycle of the inputs, if they follow the mode so as to meet the tables. */
  inputCycle?: number;
}

/** Which way up values travel. It changes no value: ~x is −x − 1, so a + b = ~(~a − b). */
export interface Polarity {
  /** The node's carry chain works on complements. */
  complemented: boolean[];
  /** Which of the node's pipeline registers hold its complement, from the first on. */
  storedInverted: boolean[][];
  /** The LUTs that inverters still take, on a fabric where they take any. */
  inverters?: number;
}

/** Which wires hold their value plus a constant, so that operands need no sign extension. */
export interface Biasing {
  biases: bigint[];
  /** For each operand of a sum: the constant above its inverted sign bit, or undefined if its sign is extended. */
  fills: (bigint | undefined)[][];
}

/** Everything that the printer needs: it infers nothing. */
export interface Netlist {
  /** Signs are settled: see `settleSigns`. */
  graph: RangedGraph;
  widths: number[];
  /** Adders on the longest path, counted before any are merged. */
  depth: number;
  schedule: Schedule;
  polarity: Polarity;
  biasing?: Biasing;
  /** The sums that synthesis must not merge into their reader. */
  fenced?: boolean[];
}

export function nodeWidths(graph: RangedGraph): number[] {
  return graph.ranges.map((interval, node) => (node === 0 ? 0 : signedWidth(interval)));
}

/** The last cycle in which each node is read. */
export function lastReads(graph: RangedGraph, { cycles, latency }: Schedule): number[] {
  const last = [...cycles];
  graph.nodes.forEach((node, index) => {
    for (const term of node.operands) last[term.node] = Math.max(last[term.node], cycles[index]);
  });
  for (const term of graph.outputs) last[term.node] = latency;
  return last;
}

/** Bits in the pipeline registers, delays and ROM outputs of the datapath. */
export function datapathRegisterBits(graph: RangedGraph, schedule: Schedule): number {
  const last = lastReads(graph, schedule);
  return nodeWidths(graph).reduce(
    (bits, width, node) =>
      bits +
      width *
        (last[node] - schedule.cycles[node] + Number(['delay', 'table'].includes(graph.nodes[node].op))),
    0,
  );
}

/**
 * The low bits of a sum that only one operand reaches; they need no logic. Those of a subtrahend do,
 * as they must be negated. `from` is the operand that supplies them.
 */
export function passedBits(node: GraphNode, width: number): { count: number; from: number } {
  if (node.op === 'offset') return { count: Math.min(node.shift, width - 1), from: 0 };
  if (node.op !== 'add' || node.operands[0].node === 0) return { count: 0, from: 0 };
  const [lowest, next] = node.operands.toSorted((a, b) => a.shift - b.shift);
  return {
    count: Math.min(lowest.negative ? 0 : Math.max(0, next.shift), node.constant?.shift ?? width, width - 1),
    from: node.operands.indexOf(lowest),
  };
}
