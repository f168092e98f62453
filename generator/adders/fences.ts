import { type GraphNode, isAdder } from './graph/graph.js';
import type { Polarity, Schedule } from './graph/netlist.js';
import type { Nets, Read } from './graph/nets.js';

/** What a sum asks of a carry chain, which has room for two words and one carry. */
interface Load {
  words: number;
  carries: number;
}

function loadOf(node: GraphNode, widths: number[], complemented: boolean): Load {
  if (node.op !== 'add') {
    const subtracts = node.op === 'offset' ? node.negative !== complemented : complemented;
    return subtracts ? { words: 2, carries: 1 } : { words: 1, carries: 1 };
  }
  const words = node.operands.filter((term) => widths[term.node] !== 1);
  const subtracts = words.some((term) => term.negative) !== complemented;
  return {
    words: words.length,
    carries: Math.max(node.operands.length - words.length, Number(subtracts || !!node.constant)),
  };
}

/**
 * The sums to hide from their reader. Yosys merges a sum that one other sum reads whole into a carry-save tree, which
 * takes more LUTs than two chains. A merge stays where it leaves one chain, or serves a DSP block.
 */
export function fencedSums(nets: Nets, { cycles }: Schedule, { complemented }: Polarity): boolean[] {
  const { graph, widths, owners } = nets;
  const { nodes } = graph;
  const readers = nodes.map(() => 0);
  const count = (read: number[]): void =>
    new Set(read.map((net) => owners[net])).forEach((node) => readers[node]++);
  for (const term of graph.outputs) count(nets.ofOutput(term));
  for (const read of nets.reads.flat()) count(read.nets);

  const addsProduct = (index: number): boolean =>
    nodes[index].operands.some((term) => nodes[term.node].op === 'product');
  const mergeable = (reader: number, { term, low, chained }: Read): number | undefined => {
    const net = nets.net(term, low);
    const inner = owners[net] as number | undefined;
    if (!chained || inner === undefined || !isAdder(nodes[inner]) || complemented[inner]) return undefined;
    const isWhole = net === nets.bits[inner][nets.spans[inner].low];
    const isAlone = readers[inner] === 1 && cycles[inner] === cycles[reader];
    return isWhole && isAlone && !addsProduct(inner) && !addsProduct(reader) ? inner : undefined;
  };

  const fenced = nodes.map(() => false);
  const loads = nodes.map((node, index) => loadOf(node, widths, complemented[index]));
  nets.reads.forEach((reads, reader) =>
    reads.forEach((read, position) => {
      const inner = mergeable(reader, read);
      // The first operand of ~(~a ± b) is behind an inverter already.
      if (inner === undefined || (position === 0 && read.inverted !== complemented[reader])) return;
      const words = loads[reader].words + loads[inner].words - 1;
      const carries = loads[reader].carries + loads[inner].carries;
      if (words > 2 || carries > 1) fenced[inner] = true;
      else loads[reader] = { words, carries };
    }),
  );
  return fenced;
}
