import { largest, range, sum } from '../math/matrix.js';
import type { IntegerPlan } from '../plan/plan.js';
import { arithmeticOf } from './arithmetic.js';
import { adderCount, isAdder, type RangedGraph, termKey } from './graph/graph.js';
import { nodeWidths, passedBits } from './graph/netlist.js';
import { choosePolarity } from './polarity.js';
import { earliestSchedule } from './schedule.js';

export const DEFAULT_EFFORT = 1;

export interface Estimate {
  adders: number;
  /** Four-input LUTs on an iCE40. */
  luts: number;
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

/** LUTs of a graph with settled signs, inverters aside: one for each bit of a carry chain, and the multiplexers. */
export function logicLuts(graph: RangedGraph, hardProducts = false): number {
  const widths = nodeWidths(graph);
  const inBlocks = hardProducts ? nodesOfProducts(graph) : undefined;
  return sum(
    graph.nodes.map((node, index) => {
      const width = widths[index];
      if (inBlocks?.has(index)) return 0;
      switch (node.op) {
        case 'add':
        case 'offset':
          return width - passedBits(node, width).count;
        case 'round':
          return (
            (isAdder(node) ? width : 0) +
            (node.rounding === 'odd' || node.rounding === 'half-even' ? Math.ceil(node.shift / 3) : 0)
          );
        case 'pick':
        case 'select': {
          const sources = new Set(
            node.operands
              .slice(node.op === 'pick' ? 1 : 0)
              .filter((term) => term.node !== 0)
              .map((term) => termKey({ ...term, negative: false })),
          );
          return width * (Math.ceil((2 * sources.size - 1) / 3) + Number(isAdder(node)));
        }
        case 'saturate':
          return width + Math.ceil(Math.max(0, widths[node.operands[0].node] - width) / 2);
        case 'product':
          return 3 * widths[node.operands[0].node] * widths[node.operands[1].node];
        default:
          return 0;
      }
    }),
  );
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
  const { graph } = arithmeticOf(plan, { objective: 'area', effort, inputWidth }, false);
  if (clocks >= 2) return { adders: adderCount(graph.nodes), luts: foldedLuts(graph, clocks) };
  const { inverters } = choosePolarity(graph, earliestSchedule(graph, 0), effort);
  return { adders: adderCount(graph.nodes), luts: logicLuts(graph) + inverters };
}
