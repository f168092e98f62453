import { signedWidth } from '../math/integers.js';
import { GraphBuilder } from './graph/builder.js';
import {
  type AdderGraph,
  type GraphNode,
  hasMode,
  liveModes,
  type RangedGraph,
  scaled,
  type Term,
  termInterval,
  ZERO_TERM,
} from './graph/graph.js';

/** Copies the nodes that matter. `rewrite` makes each one's replacement from its copied operands. */
export function rebuild(
  graph: AdderGraph,
  rewrite: (builder: GraphBuilder, node: GraphNode, operands: Term[], index: number, live: bigint) => Term,
): AdderGraph {
  const builder = new GraphBuilder(graph.inputs, graph.modes);
  const live = liveModes(graph);
  const copies: Term[] = [];
  const read = (term: Term): Term => scaled(copies[term.node], term.shift, term.negative);
  graph.nodes.forEach((node, index) => {
    copies.push(
      live[index] === 0n ? ZERO_TERM : rewrite(builder, node, node.operands.map(read), index, live[index]),
    );
  });
  return builder.finish(graph.outputs.map(read));
}

/** Drops dead nodes, and the cases of a select for modes in which nothing reads it. */
export function prune(graph: AdderGraph): AdderGraph {
  const pruned = rebuild(graph, (builder, node, operands, _, live) => {
    if (node.op !== 'select') return builder.copy(node, operands);
    const fallback = operands.find((_, mode) => hasMode(live, mode)) as Term;
    return builder.copy(
      node,
      operands.map((term, mode) => (hasMode(live, mode) ? term : fallback)),
    );
  });
  // Merging nodes can cancel a sum and leave its operands unread.
  return liveModes(pruned).includes(0n, pruned.inputs + 1) ? prune(pruned) : pruned;
}

/** Drops each saturation whose operand is proven to fit. Returns undefined if there is none. */
export function dropIdleSaturations(graph: RangedGraph): AdderGraph | undefined {
  const isIdle = (node: GraphNode): boolean =>
    node.op === 'saturate' &&
    signedWidth(termInterval(graph.ranges[node.operands[0].node], node.operands[0])) <= node.width;
  if (!graph.nodes.some(isIdle)) return undefined;
  return prune(
    rebuild(graph, (builder, node, operands) => (isIdle(node) ? operands[0] : builder.copy(node, operands))),
  );
}
