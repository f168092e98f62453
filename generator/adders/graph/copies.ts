import { range } from '../../math/matrix.js';
import type { RangedGraph, Term } from './graph.js';

/** Copies of a graph on interleaved lanes: lane i of copy k is lane i · copies + k. */
export function sideBySide(graph: RangedGraph, copies: number): RangedGraph {
  const each = <T>(items: T[], copy: (item: T, index: number) => T): T[] =>
    items.flatMap((item) => range(copies).map((index) => copy(item, index)));
  const moved = (term: Term, copy: number): Term =>
    term.node === 0 ? term : { ...term, node: 1 + (term.node - 1) * copies + copy };
  const nodes = each(graph.nodes.slice(1), (node, copy) =>
    node.op === 'input'
      ? { ...node, lane: node.lane * copies + copy }
      : { ...node, operands: node.operands.map((term) => moved(term, copy)) },
  );
  return {
    inputs: graph.inputs * copies,
    modes: graph.modes,
    nodes: [graph.nodes[0], ...nodes],
    ranges: [graph.ranges[0], ...each(graph.ranges.slice(1), (interval) => interval)],
    outputs: each(graph.outputs, moved),
  };
}
