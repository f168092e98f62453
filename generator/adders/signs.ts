import type { Interval } from '../math/integers.js';
import { range } from '../math/matrix.js';
import { anneal, sweepsFor } from './anneal.js';
import {
  type GraphNode,
  isAdder,
  OUTPUT,
  type RangedGraph,
  readersOf,
  roundsWithCarry,
  scaled,
  type Term,
  termInterval,
  termOf,
  turnedOver,
  ZERO_TERM,
} from './graph/graph.js';
import { nodeWidths } from './graph/netlist.js';

/** In LUTs, on top of its width: one adder fewer is worth more than a few bits. */
const NEGATION_COST = 64;

/** Whether f(−x) = −f(x), or the node can negate its result at no cost. */
function mayHoldNegative(node: GraphNode): boolean {
  if (node.op === 'round') return node.rounding !== 'floor';
  return node.op !== 'zero' && node.op !== 'input' && node.op !== 'saturate';
}

/** A choice, for each node, of holding its value or minus its value. */
class SignChoice {
  readonly flipped: Uint8Array;
  /** For each operand in turn: its node, whether it is negative, and whether its reader's flip reaches it. */
  private readonly terms: Int32Array;
  private readonly firstTerms: number[] = [];
  private readonly widths: number[];
  /** Each node, then the nodes that read it: those whose cost its flip changes. */
  private readonly readers: number[][];
  private readonly outputsOf: Term[][];
  /** The width of each rounding adder that only sums with other words read, and 0 for any other node. */
  private readonly roundings: number[];
  private readonly costs: Float64Array;
  /** The last flip, which annealing usually takes back at once. */
  private readonly undo = { index: -1, change: 0, costs: [] as number[] };

  constructor(private readonly graph: RangedGraph) {
    this.widths = nodeWidths(graph);
    const rounds = (index: number): boolean =>
      graph.nodes[index].op === 'round' && isAdder(graph.nodes[index]);
    const takesCarry = (index: number): boolean =>
      index !== OUTPUT &&
      graph.nodes[index].op === 'add' &&
      !graph.nodes[index].operands.every((term) => rounds(term.node));
    this.roundings = readersOf(graph).map((readers, index) =>
      rounds(index) && readers.every(takesCarry) ? this.widths[index] : 0,
    );
    this.flipped = new Uint8Array(graph.nodes.length);
    const terms: number[] = [];
    for (const node of graph.nodes) {
      this.firstTerms.push(terms.length / 3);
      node.operands.forEach((term, position) => {
        const afterwards =
          (node.op === 'round' && roundsWithCarry(node.rounding)) ||
          (node.op === 'product' && position === 1);
        terms.push(
          term.node,
          Number(term.node !== 0 && term.negative),
          Number(term.node !== 0 && !afterwards),
        );
      });
    }
    this.terms = Int32Array.from(terms);
    this.readers = graph.nodes.map((_, index) => [index]);
    this.outputsOf = graph.nodes.map(() => []);
    for (const term of graph.outputs) this.outputsOf[term.node].push(term);
    graph.nodes.forEach((node, index) => {
      for (const operand of new Set(node.operands.map((term) => term.node)))
        this.readers[operand].push(index);
      if (!mayHoldNegative(node)) return;
      const kept = this.cost(index);
      this.flipped[index] = 1;
      this.flipped[index] = Number(this.cost(index) < kept);
    });
    this.costs = Float64Array.from(graph.nodes, (node, index) =>
      node.operands.length > 0 ? this.cost(index) : 0,
    );
  }

  /** Whether an operand arrives negative. A rounding adder or a product applies its own flip afterwards. */
  arrivesNegative(index: number, position: number): boolean {
    const at = 3 * (this.firstTerms[index] + position);
    const { terms, flipped } = this;
    return (terms[at + 1] ^ flipped[terms[at]] ^ (flipped[index] & terms[at + 2])) === 1;
  }

  readonly flip = (index: number): number => {
    const { undo, costs } = this;
    const readers = this.readers[index];
    if (undo.index === index) {
      this.flipped[index] ^= 1;
      for (let at = 0; at < readers.length; at++) costs[readers[at]] = undo.costs[at];
      undo.index = -1;
      return -undo.change;
    }
    let change = -this.outputCost(index);
    this.flipped[index] ^= 1;
    for (let at = 0; at < readers.length; at++) {
      undo.costs[at] = costs[readers[at]];
      costs[readers[at]] = this.cost(readers[at]);
      change += costs[readers[at]] - undo.costs[at];
    }
    undo.index = index;
    undo.change = change + this.outputCost(index);
    return undo.change;
  };

  private outputCost(index: number): number {
    for (const term of this.outputsOf[index]) {
      if (Number(term.negative) !== this.flipped[index]) return NEGATION_COST + this.widths[index];
    }
    return 0;
  }

  private cost(index: number): number {
    const node = this.graph.nodes[index];
    const negation = NEGATION_COST + this.widths[index];
    const first = this.arrivesNegative(index, 0);
    switch (node.op) {
      case 'add': {
        const second = this.arrivesNegative(index, 1);
        if (first === second) return first ? negation : 0;
        // A subtrahend's bits below the other operand need logic.
        const lead = node.operands[0].shift - node.operands[1].shift;
        // A rounding keeps its adder if a word is subtracted from it: see `useCarryIns`.
        return Math.max(0, second ? lead : -lead) + this.roundings[node.operands[second ? 0 : 1].node];
      }
      case 'select':
        return node.operands.some((_, position) => this.arrivesNegative(index, position)) ? negation : 0;
      case 'product':
        return first === this.arrivesNegative(index, 1) ? 0 : negation;
      case 'round':
        return first && !roundsWithCarry(node.rounding) ? negation : 0;
      default:
        return first ? negation : 0;
    }
  }
}

/**
 * Lets each node hold its value or minus its value so that few negations remain, and inserts those.
 * Afterwards a term is negative only as the second operand of a sum, a case of a select, or the operand
 * of a rounding adder.
 */
export function settleSigns(graph: RangedGraph, effort: number): RangedGraph {
  const choice = new SignChoice(graph);
  const free = range(graph.nodes.length)
    .filter((index) => mayHoldNegative(graph.nodes[index]))
    .reverse();
  anneal({ free, flip: choice.flip }, sweepsFor(free.length, effort), 8, 0.3);

  const flips = Array.from(choice.flipped, Boolean);
  const nodes: GraphNode[] = [];
  const ranges: Interval[] = [];
  const moved: number[] = [];
  const negations = new Map<number, number>();
  const append = (node: GraphNode, interval: Interval, negative: boolean): number => {
    ranges.push(termInterval(interval, { shift: 0, negative }));
    return nodes.push(node) - 1;
  };
  const positive = (term: Term, stage: string): Term => {
    if (!term.negative) return term;
    if (!negations.has(term.node)) {
      const operands = [ZERO_TERM, scaled(termOf(term.node), 0, true)];
      negations.set(
        term.node,
        append({ op: 'add', stage, label: 'negated', operands }, ranges[term.node], true),
      );
    }
    return { node: negations.get(term.node) as number, shift: term.shift, negative: false };
  };

  const legalised = (node: GraphNode, operands: Term[], flipped: boolean): GraphNode => {
    const [first, second] = operands;
    if (node.op === 'select') return { ...node, operands };
    if (node.op === 'round' && roundsWithCarry(node.rounding))
      return { ...node, operands, negated: node.negated !== flipped };
    if (node.op === 'offset')
      return { ...node, operands: [positive(first, node.stage)], negative: node.negative !== flipped };
    if (node.op === 'add') {
      const swap = first.negative && (!second.negative || second.shift > first.shift);
      return {
        ...node,
        operands: swap ? [positive(second, node.stage), first] : [positive(first, node.stage), second],
      };
    }
    const cancel = node.op === 'product' && first.negative && second.negative;
    return { ...node, operands: operands.map((term) => positive(scaled(term, 0, cancel), node.stage)) };
  };

  graph.nodes.forEach((node, index) => {
    const operands = node.operands.map((term, position) => ({
      node: moved[term.node],
      shift: term.shift,
      negative: choice.arrivesNegative(index, position),
    }));
    const turned = turnedOver(node, flips[index]);
    moved.push(append(legalised(turned, operands, flips[index]), graph.ranges[index], flips[index]));
  });
  const outputs = graph.outputs.map((term) =>
    positive(
      { ...term, node: moved[term.node], negative: term.negative !== flips[term.node] },
      graph.nodes[term.node].stage,
    ),
  );
  return { ...graph, nodes, ranges, outputs };
}
