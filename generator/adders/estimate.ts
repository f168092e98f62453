import { largest, range, sum } from '../math/matrix.js';
import type { IntegerPlan } from '../plan/plan.js';
import { arithmeticOf } from './arithmetic.js';
import { useCarryIns } from './carry-in.js';
import { bareCarries, nodeLuts } from './cells.js';
import { adderCount, isAdder, type RangedGraph } from './graph/graph.js';
import { nodeWidths } from './graph/netlist.js';
import { netsOf } from './graph/nets.js';
import { choosePolarity } from './polarity.js';
import { earliestSchedule } from './schedule.js';

export const DEFAULT_EFFORT = 1;

/** Several plans may be weighed for one core, so each gets only this share of the rewiring. */
const ESTIMATE_SHARE = 0.25;

export interface Estimate {
  adders: number;
  /** Four-input LUTs on an iCE40. */
  luts: number;
  /** Logic cells, registers aside: the LUTs, and the carries that have no LUT beside them. */
  cells: number;
}

/** Each product and the sum that it enters, which a DSP block holds. */
function nodesOfProducts({ nodes }: RangedGraph): Set<number> {
  const isProduct = (node: number): boolean => nodes[node].op === 'product';
  return new Set(
    range(nodes.length).filter(
      (node) => isProduct(node) || nodes[node].operands.some((term) => isProduct(term.node)),
    ),
  );
}

/** LUTs of a graph with settled signs, inverters aside. */
export function logicLuts(graph: RangedGraph, hardProducts = false): number {
  const nets = netsOf(graph);
  const inBlocks = hardProducts ? nodesOfProducts(graph) : undefined;
  return sum(graph.nodes.map((_, index) => (inBlocks?.has(index) ? 0 : nodeLuts(nets, index))));
}

/** LUTs of the graph folded to so many clocks a vector. Its widest word sets the digit of every adder and rounding. */
function foldedLuts(graph: RangedGraph, clocks: number): number {
  const digit = Math.ceil(largest(nodeWidths(graph)) / clocks);
  return (
    (digit + 1) *
    graph.nodes.filter((node) => isAdder(node) || (node.op === 'round' && node.shift >= digit)).length
  );
}

/** The cost of an integer plan by the quickest passes, for choosing between plans. */
export function estimateCost(plan: IntegerPlan, inputWidth: number, effort = 0, clocks = 1): Estimate {
  const { graph: settled } = arithmeticOf(
    plan,
    { objective: 'area', effort, inputWidth, share: ESTIMATE_SHARE },
    false,
  );
  if (clocks >= 2) {
    const luts = foldedLuts(settled, clocks);
    return { adders: adderCount(settled.nodes), luts, cells: luts };
  }
  const graph = useCarryIns(settled);
  const nets = netsOf(graph);
  const { inverters } = choosePolarity(graph, earliestSchedule(graph, 0), effort);
  const luts = logicLuts(graph) + inverters;
  const cells = luts + sum(graph.nodes.map((_, index) => bareCarries(nets, index)));
  return { adders: adderCount(graph.nodes), luts, cells };
}
