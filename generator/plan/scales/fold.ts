import { nearestShift, operationCount } from '../operation-count.js';
import type { Plan } from '../plan.js';
import { annealScales } from './anneal.js';
import {
  type Edge,
  type FlowGraph,
  flowGraphOf,
  likeFactors,
  multipliersOf,
  planOf,
  sumsOf,
  type Vertex,
} from './flow-graph.js';

type Side = keyof Vertex;
/** Returns whether anything moved. */
type Move = (graph: FlowGraph) => boolean;

/** Takes a factor off one side of a sum and puts it on the other. The map stays the same. */
function moveAcross(sum: Vertex, side: Side, weight: number): void {
  const factor = (weight / nearestShift(weight)) ** (side === 'incoming' ? 1 : -1);
  for (const edge of sum.incoming) edge.weight /= factor;
  for (const edge of sum.outgoing) edge.weight *= factor;
}

/** Carries each factor that all the edges on one side of a sum share across it, as far as it will go. */
const sweep =
  (side: Side): Move =>
  (graph) => {
    const sums = sumsOf(graph);
    let moved = false;
    for (const sum of side === 'incoming' ? sums : sums.toReversed()) {
      const [group] = likeFactors(sum[side]);
      if (group?.length !== sum[side].length) continue;
      moveAcross(sum, side, group[0].weight);
      moved = true;
    }
    return moved;
  };

/** Carries the commonest factor at one end of the graph to the other end. */
const swapEnds =
  (side: Side): Move =>
  (graph) => {
    const edges: Edge[] =
      side === 'incoming'
        ? graph.inputs.flatMap(({ outgoing }) => outgoing)
        : graph.outputs.flatMap(({ incoming }) => incoming);
    const weight = likeFactors(edges).sort((a, b) => b.length - a.length)[0]?.[0].weight ?? 1;
    for (const sum of sumsOf(graph)) moveAcross(sum, side, weight);
    return weight !== 1;
  };

const [FORWARD, BACKWARD] = [sweep('incoming'), sweep('outgoing')];
const ROUTES: Move[][] = [
  [BACKWARD, swapEnds('incoming'), BACKWARD, FORWARD],
  [swapEnds('outgoing'), FORWARD, BACKWARD],
  [FORWARD, swapEnds('outgoing'), FORWARD, BACKWARD],
];

/**
 * The same linear map with no more operations: signs and scalings move through the sums until a constant
 * that is there anyway absorbs them. The plan has only matrix stages.
 * Each of the seeded `searches` takes up to a second, and may save another tenth of the multiplications.
 */
export function foldScales(plan: Plan, searches = 0): Plan {
  const graph = flowGraphOf(plan);
  const edges = [...sumsOf(graph), ...graph.outputs].flatMap(({ incoming }) => incoming);
  const snapshot = (): { weights: number[]; multipliers: number } => ({
    weights: edges.map(({ weight }) => weight),
    multipliers: multipliersOf(graph).length,
  });
  const restore = (weights: number[]): void => edges.forEach((edge, index) => (edge.weight = weights[index]));
  const start = snapshot();
  let best = start;
  const keepIfBetter = (): void => {
    const reached = snapshot();
    if (reached.multipliers < best.multipliers) best = reached;
  };
  for (const route of ROUTES) {
    restore(start.weights);
    for (const move of route) if (move(graph)) keepIfBetter();
  }
  for (let seed = 1; seed <= searches; seed++) {
    restore(best.weights);
    annealScales(graph, seed);
    keepIfBetter();
  }
  restore(best.weights);
  return best.multipliers <= operationCount(plan).multiplications ? planOf(graph) : plan;
}
