import { sumGates, twinsOf } from './gate-count.js';
import { type GraphNode, keepNodes, type RangedGraph, readersOf, scaled, type Term } from './graph/graph.js';
import { nodeWidths, type Schedule } from './graph/netlist.js';

/** The gates that a merge may add to ripple chains. Where chains look ahead, it saves about four times as many. */
const MOST_ADDED = 9;

/**
 * Folds a sum that has one reader, in the same cycle, into that reader. Synthesis then builds a carry-save tree with
 * one carry chain. The tree spans all the reader's columns, so sums that lie far apart stay apart; so do twins, which
 * would lose what they share.
 */
export function mergeSums(
  graph: RangedGraph,
  schedule: Schedule,
): { graph: RangedGraph; schedule: Schedule } {
  const readers = readersOf(graph);
  const folded = new Set<number>();
  const operands: Term[][] = [];
  const carries = graph.nodes.map((node) => (node.op === 'add' && node.carries) || 0);
  const widths = nodeWidths(graph);
  const twins = twinsOf(graph.nodes, schedule.cycles);
  const gates = (index: number, terms: Term[]): number =>
    sumGates({ ...graph.nodes[index], operands: terms }, widths[index], widths);
  graph.nodes.forEach((node, index) => {
    let terms = node.operands;
    for (const term of node.op === 'add' && !twins.has(index) ? node.operands : []) {
      const inner = graph.nodes[term.node];
      const isPlainSum = inner.op === 'add' && inner.operands[0].node !== 0 && !twins.has(term.node);
      if (!isPlainSum || readers[term.node].length > 1 || term.shift < 0) continue;
      if (schedule.cycles[term.node] !== schedule.cycles[index]) continue;
      const parts = operands[term.node].map((part) => scaled(part, term.shift, term.negative));
      const merged = terms.flatMap((own) => (own === term ? parts : [own]));
      const added = gates(index, merged) - gates(index, terms) - gates(term.node, operands[term.node]);
      if (added > MOST_ADDED) continue;
      terms = merged;
      folded.add(term.node);
      carries[index] += carries[term.node];
    }
    operands.push(terms);
  });

  const kept = graph.nodes.map((_, index) => index).filter((index) => !folded.has(index));
  const nodes = graph.nodes.map((node, index): GraphNode => ({
    ...node,
    ...(carries[index] > 0 && { carries: carries[index] }),
    operands: operands[index],
  }));
  return {
    graph: keepNodes({ ...graph, nodes }, kept),
    schedule: { ...schedule, cycles: kept.map((index) => schedule.cycles[index]) },
  };
}
