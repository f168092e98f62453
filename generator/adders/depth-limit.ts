import { largest, minBy } from '../math/matrix.js';
import type { IntegerPlan } from '../plan/plan.js';
import { arithmeticOf } from './arithmetic.js';
import { adderDepth, type AdderGraph, isAdder, type RangedGraph } from './graph/graph.js';
import { lower, type LoweredBlock, type LowerOptions, lowerBlocks } from './lower.js';

/** Targets that are tried before every block gets its least depth. */
const MOST_TRIALS = 4;

/** For each node, the most adders after it on the way to an output. */
function addersAfter({ nodes, outputs }: AdderGraph): number[] {
  const after = nodes.map(() => -Infinity);
  for (const term of outputs) after[term.node] = 0;
  for (let index = nodes.length - 1; index > 0; index--) {
    for (const { node } of nodes[index].operands)
      after[node] = Math.max(after[node], after[index] + Number(isAdder(nodes[index])));
  }
  return after;
}

/** Goes through the graph, and takes `cutOf` levels off each block. It is told by how much the block is too late. */
function walkBlocks(
  graph: AdderGraph,
  blocks: LoweredBlock[],
  target: number,
  cutOf: (block: LoweredBlock, excess: number) => number,
): void {
  const after = addersAfter(graph);
  const depths: number[] = [];
  for (const block of blocks) {
    for (const node of graph.nodes.slice(depths.length, block.end))
      depths.push(largest(node.operands.map((term) => depths[term.node])) + Number(isAdder(node)));
    const excess = largest(
      depths.slice(block.first).map((depth, at) => depth + after[block.first + at] - target),
    );
    const cut = excess > 0 && block.depth > block.leastDepth ? cutOf(block, excess) : 0;
    for (let node = block.first; node < block.end; node++) depths[node] -= cut;
  }
}

/**
 * Depth limits for the blocks on paths of more than `target` adders. A block's last levels cost the most to take off,
 * so those furthest from their least depth go first.
 */
function limitsFor(plan: IntegerPlan, options: LowerOptions, target: number): Map<string, number> {
  const depthLimits = new Map(options.depthLimits);
  const spareOf = (block: LoweredBlock): number => block.depth - block.leastDepth;
  for (;;) {
    const { graph, blocks } = lowerBlocks(plan, { ...options, depthLimits });
    const spares: number[] = [];
    // The first walk cuts nothing, and only finds the late blocks.
    walkBlocks(graph, blocks, target, (block) => {
      spares.push(spareOf(block));
      return 0;
    });
    if (spares.length === 0) return depthLimits;
    const [most, next = 0] = spares.sort((a, b) => b - a);
    walkBlocks(graph, blocks, target, (block, excess) => {
      if (spareOf(block) < most) return 0;
      const cut = Math.min(excess, Math.max(1, most - next));
      depthLimits.set(block.key, block.depth - cut);
      return cut;
    });
  }
}

/**
 * Options under which no path has more than `maxDepth` adders once the graph is `finished`. If there are none, those of
 * the least depth.
 */
export function optionsForDepth(
  plan: IntegerPlan,
  options: LowerOptions,
  maxDepth: number,
  finished: (graph: RangedGraph) => AdderGraph,
): LowerOptions {
  const tried = (own: LowerOptions): { options: LowerOptions; depth: number } => ({
    options: own,
    depth: adderDepth(finished(arithmeticOf(plan, own, false).graph)),
  });
  const trials = [tried(options)];
  let [last] = trials;
  // Later passes add negations and merge roundings, so the target for the lowered graph moves by what is still over.
  for (let target = Infinity; last.depth > maxDepth; trials.push(last)) {
    if (target <= 0 || trials.length > MOST_TRIALS)
      return minBy([...trials, tried({ ...options, objective: 'delay' })], ({ depth }) => depth).options;
    target = Math.min(target, adderDepth(lower(plan, last.options))) - (last.depth - maxDepth);
    last = tried({ ...options, depthLimits: limitsFor(plan, last.options, target) });
  }
  return last.options;
}
