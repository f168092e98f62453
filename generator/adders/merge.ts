import { type GraphNode, type RangedGraph, scaled, type Term } from './graph/graph.js';
import type { Schedule } from './graph/netlist.js';

/**
 * Folds each sum that has one reader, in the same cycle, into that reader. Synthesis then builds a carry-save
 * tree with one carry chain, which takes fewer gates than a chain for each addition.
 */
export function mergeSums(
  graph: RangedGraph,
  schedule: Schedule,
): { graph: RangedGraph; schedule: Schedule } {
  const readers = graph.nodes.map(() => 0);
  for (const term of [...graph.nodes.flatMap((node) => node.operands), ...graph.outputs])
    readers[term.node]++;
  const folded = new Set<number>();
  const operands: Term[][] = [];
  const carries = graph.nodes.map((node) => (node.op === 'add' && node.carries) || 0);
  graph.nodes.forEach((node, index) => {
    const terms = node.operands.flatMap((term) => {
      const inner = graph.nodes[term.node];
      const isPlainSum = inner.op === 'add' && inner.operands[0].node !== 0;
      if (
        node.op !== 'add' ||
        !isPlainSum ||
        readers[term.node] > 1 ||
        term.shift < 0 ||
        schedule.cycles[term.node] !== schedule.cycles[index]
      )
        return [term];
      folded.add(term.node);
      carries[index] += carries[term.node];
      return operands[term.node].map((part) => scaled(part, term.shift, term.negative));
    });
    operands.push(terms);
  });

  const kept = graph.nodes.map((_, index) => index).filter((index) => !folded.has(index));
  const position = new Map(kept.map((index, at) => [index, at]));
  const moved = (term: Term): Term => ({ ...term, node: position.get(term.node) as number });
  return {
    graph: {
      ...graph,
      nodes: kept.map((index): GraphNode => ({
        ...graph.nodes[index],
        ...(carries[index] > 0 && { carries: carries[index] }),
        operands: operands[index].map(moved),
      })),
      ranges: kept.map((index) => graph.ranges[index]),
      outputs: graph.outputs.map(moved),
    },
    schedule: { ...schedule, cycles: kept.map((index) => schedule.cycles[index]) },
  };
}
