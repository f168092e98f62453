import { type Interval, signedWidth } from '../math/integers.js';
import { roundShift } from '../math/rounding.js';
import { range, sum } from '../math/matrix.js';
import {
  type GraphNode,
  isAdder,
  keepNodes,
  type RangedGraph,
  readersOf,
  type RoundNode,
  type Scale,
  scaled,
  type Term,
  termInterval,
  termOf,
  weightOf,
} from './graph/graph.js';
import { nodeWidths, passedBits } from './graph/netlist.js';

// A carry chain has a carry-in to spare: a + b can add one more, and a − b = a + ~b + 1 can take one more away.

/** Whether a node is a sum of two words that has its carry-in to spare. A DSP block's adder has none. */
function hasRoom(node: GraphNode | undefined, nodes: GraphNode[]): node is GraphNode {
  return (
    node?.op === 'add' &&
    !node.constant &&
    node.operands.length === 2 &&
    node.operands.every((term) => term.node !== 0 && nodes[term.node].op !== 'product')
  );
}

/** The cells by which a sum's chain must grow to start at bit `low`; Infinity if it starts below that. */
function growth(node: GraphNode, width: number, low: number): number {
  const { count } = passedBits(node, width);
  return low >= 0 && low <= count ? count - low : Infinity;
}

/**
 * round(x) is floor(x) and an increment. Where every reader is a ± round(x), each takes the increment as its carry-in,
 * and the rounding needs no adder. round(x) − a cannot: it has spent its carry-in.
 */
function deferIncrements(graph: RangedGraph): RangedGraph {
  const readers = readersOf(graph);
  const widths = nodeWidths(graph);
  const taken = new Set<number>();
  const deferred = new Set<number>();
  graph.nodes.forEach((node, index) => {
    if (node.op !== 'round' || !isAdder(node)) return;
    const costs = readers[index].map((at) => {
      const reader = graph.nodes[at] as GraphNode | undefined;
      if (taken.has(at) || !hasRoom(reader, graph.nodes)) return Infinity;
      const [own, other] = reader.operands[0].node === index ? reader.operands : reader.operands.toReversed();
      const after = { ...reader, operands: splitRounding(node, own, other, index, index) };
      if (other.negative || other.node === index || passedBits(after, widths[at]).count !== own.shift)
        return Infinity;
      // One cell brings the carry into the chain.
      return 1 + growth(reader, widths[at], own.shift);
    });
    if (sum(costs) >= widths[index]) return;
    deferred.add(index);
    for (const reader of readers[index]) taken.add(reader);
  });
  if (deferred.size === 0) return graph;

  const nodes: GraphNode[] = [];
  const ranges: Interval[] = [];
  const moved: number[] = [];
  const move = (term: Term): Term => ({ ...term, node: moved[term.node] });
  graph.nodes.forEach((node, index) => {
    const operands = node.operands.map(move);
    const side = node.operands.findIndex((term) => deferred.has(term.node));
    moved.push(nodes.length);
    if (node.op === 'round' && deferred.has(index)) {
      const { stage, shift, rounding } = node;
      const { low, high } = termInterval(ranges[operands[0].node], { ...operands[0], negative: false });
      nodes.push(
        { ...node, rounding: 'floor', negated: false, operands: [{ ...operands[0], negative: false }] },
        { op: 'increment', shift, rounding, stage, label: 'carry', operands },
      );
      ranges.push(
        { low: roundShift(low, shift, 'floor'), high: roundShift(high, shift, 'floor') },
        { low: -1n, high: 0n },
      );
      return;
    }
    if (node.op === 'add' && side >= 0) {
      const [own, rounding] = [operands[side], graph.nodes[node.operands[side].node] as RoundNode];
      nodes.push({
        ...node,
        carries: 1,
        operands: splitRounding(rounding, own, operands[1 - side], own.node, own.node + 1),
      });
    } else nodes.push({ ...node, operands });
    ranges.push(graph.ranges[index]);
  });
  return { ...graph, nodes, ranges, outputs: graph.outputs.map(move) };
}

/** The operands of other ± rounding, with the rounding as its floor less the node of its increment. */
function splitRounding(
  rounding: RoundNode,
  own: Term,
  other: Term,
  floor: number,
  increment: number,
): Term[] {
  const negative = own.negative !== (rounding.operands[0].negative !== rounding.negated);
  return [other, scaled(termOf(floor), own.shift, negative), scaled(termOf(increment), own.shift, !negative)];
}

/** A sum that can take a constant, after the others that pass it on. Each has the constant at its own scale. */
interface Site {
  cost: number;
  path: { node: number; constant: Scale }[];
}

/** Moves each offset, and the half of each half-up rounding, into the carry-in of a sum that serves nothing else. */
function placeConstants(graph: RangedGraph): RangedGraph {
  const readers = readersOf(graph);
  const widths = nodeWidths(graph);
  const [nodes, ranges] = [[...graph.nodes], [...graph.ranges]];
  const sitesUnder = (term: Term, wanted: Scale): Site[] => {
    const node = nodes[term.node];
    const constant = { shift: wanted.shift - term.shift, negative: wanted.negative !== term.negative };
    if (node.op !== 'add' || readers[term.node].length > 1 || term.shift < 0 || constant.shift < 0) return [];
    const fits = hasRoom(node, nodes) && node.operands[1].negative === constant.negative;
    const own = { cost: fits ? growth(node, widths[term.node], constant.shift) : Infinity, path: [] };
    return [own, ...node.operands.flatMap((operand) => sitesUnder(operand, constant))]
      .filter(({ cost }) => cost < Infinity)
      .map(({ cost, path }) => ({ cost, path: [...path, { node: term.node, constant }] }));
  };

  const bypassed = new Map<number, Term>();
  graph.nodes.forEach((node, index) => {
    const [term] = node.operands;
    const isHalfUp = node.op === 'round' && node.rounding === 'half-up' && !node.negated && !term.negative;
    if (!isHalfUp && (node.op !== 'offset' || term.shift !== 0)) return;
    const wanted = node.op === 'offset' ? node : { shift: node.shift - 1, negative: false };
    const saved = widths[index] - passedBits(node, widths[index]).count;
    const site = sitesUnder(term, wanted)
      .toSorted((a, b) => a.cost - b.cost)
      .at(0);
    if (!site || site.cost >= saved) return;
    site.path.forEach(({ node: at, constant }) => {
      ranges[at] = { low: ranges[at].low + weightOf(constant), high: ranges[at].high + weightOf(constant) };
      widths[at] = signedWidth(ranges[at]);
    });
    const [{ node: at, constant }] = site.path;
    nodes[at] = { ...nodes[at], op: 'add', constant };
    if (node.op === 'round') nodes[index] = { ...node, rounding: 'floor' };
    else bypassed.set(index, term);
  });
  if (nodes.every((node, index) => node === graph.nodes[index])) return graph;

  const bypass = (term: Term): Term => ({ ...term, node: bypassed.get(term.node)?.node ?? term.node });
  return keepNodes(
    {
      ...graph,
      nodes: nodes.map((node) => ({ ...node, operands: node.operands.map(bypass) })),
      ranges,
      outputs: graph.outputs.map(bypass),
    },
    range(nodes.length).filter((index) => !bypassed.has(index)),
  );
}

/** A graph with settled signs, without the rounding adders that other adders' carry-ins can stand for. */
export function useCarryIns(graph: RangedGraph): RangedGraph {
  if (!graph.nodes.some((node) => node.op !== 'add' && isAdder(node))) return graph;
  return placeConstants(deferIncrements(graph));
}
