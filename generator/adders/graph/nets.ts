import {
  type GraphNode,
  isAdder,
  type RangedGraph,
  type RoundingNode,
  type Term,
  termWidth,
  ZERO_TERM,
} from './graph.js';
import { nodeWidths, passedBits } from './netlist.js';

/** In place of a net: a bit that is always zero. */
export const CONSTANT = -1;

/** Bits low … end − 1 of an operand, which a node's own logic reads. */
export interface Read {
  term: Term;
  low: number;
  end: number;
  /** Those bits, without constants and copies of the sign. */
  nets: number[];
  /** They enter a carry chain, and not a LUT. */
  chained: boolean;
  /** That chain takes their complement, unless it is itself complemented. */
  inverted: boolean;
}

/** Whether a rounding's increment is just the highest bit that it drops. */
function isHalfEnough({ rounding, operands }: RoundingNode): boolean {
  return rounding === 'half-up' && !operands[0].negative;
}

/** A node's bits low … end − 1 are those of `term`, `offset` places higher, with no logic between. */
interface Wiring {
  term: Term;
  offset: number;
  low: number;
  end: number;
}

function wiringOf(node: GraphNode, width: number): Wiring {
  const [term = ZERO_TERM] = node.operands;
  if (node.op === 'round' && !isAdder(node))
    return { term, offset: node.shift, low: Number(node.rounding !== 'floor'), end: width };
  if (node.op === 'increment' && isHalfEnough(node)) return { term, offset: node.shift - 1, low: 0, end: 1 };
  const { count, from } = passedBits(node, width);
  return { term: node.operands[from] ?? term, offset: 0, low: 0, end: count };
}

/** A graph bit by bit, as synthesis sees it: a bit that is only passed on is one net, and an unread net has no logic. */
class Nets {
  readonly widths: number[];
  readonly wirings: Wiring[];
  /** Each node's bits as nets. */
  readonly bits: number[][] = [];
  /** The node that drives each net. */
  readonly owners: number[] = [];
  /** Whether an output depends on each net. */
  readonly isRead: Uint8Array;
  /** For each node, what it reads to drive those of its nets that are read. */
  readonly reads: Read[][];
  /** For each node, its own bits up to the highest that is read. Of an adder, these are its carry chain. */
  readonly spans: { low: number; end: number }[];

  constructor(readonly graph: RangedGraph) {
    const { nodes, outputs } = graph;
    this.widths = nodeWidths(graph);
    this.wirings = nodes.map((node, index) => wiringOf(node, this.widths[index]));
    this.wirings.forEach(({ term, offset, low, end }, index) => {
      const bits: number[] = [];
      for (let bit = 0; bit < this.widths[index]; bit++)
        bits.push(bit >= low && bit < end ? this.net(term, bit + offset) : this.owners.push(index) - 1);
      this.bits.push(bits);
    });

    this.isRead = new Uint8Array(this.owners.length);
    const mark = (nets: number[]): void => nets.forEach((net) => (this.isRead[net] = 1));
    for (const term of outputs) mark(this.ofOutput(term));
    this.reads = nodes.map(() => []);
    this.spans = nodes.map(() => ({ low: 0, end: 0 }));
    for (let index = nodes.length - 1; index > 0; index--) {
      const isOwn = (net: number): boolean => net !== CONSTANT && this.owners[net] === index;
      const end = this.bits[index].findLastIndex((net) => isOwn(net) && this.isRead[net]) + 1;
      if (end === 0) continue;
      this.spans[index] = { low: this.bits[index].findIndex(isOwn), end };
      this.reads[index] = this.readsOf(index);
      for (const read of this.reads[index]) mark(read.nets);
    }
  }

  net({ node, shift }: Term, bit: number): number {
    const nets = this.bits[node];
    return bit < shift || nets.length === 0 ? CONSTANT : nets[Math.min(bit - shift, nets.length - 1)];
  }

  ofOutput(term: Term): number[] {
    return this.read(term, 0, Infinity, false, false).nets;
  }

  /** How many of the nets that a node drives are read. */
  readBits(index: number): number {
    const { low, end } = this.spans[index];
    let count = 0;
    for (let bit = low; bit < end; bit++) count += this.isRead[this.bits[index][bit]];
    return count;
  }

  private read(term: Term, low: number, end: number, chained: boolean, inverted: boolean): Read {
    const bits = this.bits[term.node];
    const first = Math.min(Math.max(low - term.shift, 0), bits.length - 1);
    const nets = bits.slice(first, Math.max(end - term.shift, 0)).filter((net) => net !== CONSTANT);
    return { term, low, end, nets, chained, inverted };
  }

  private readsOf(index: number): Read[] {
    const node = this.graph.nodes[index];
    const { low, end } = this.spans[index];
    const logic = (term: Term, from: number, to: number): Read => this.read(term, from, to, false, false);
    const whole = (term: Term): Read => logic(term, 0, termWidth(this.graph, term));
    const dropped = (rounding: RoundingNode): Read =>
      logic(
        node.operands[0],
        isHalfEnough(rounding) ? rounding.shift - 1 : 0,
        rounding.shift + Number(rounding.rounding === 'half-even'),
      );
    switch (node.op) {
      case 'add':
      case 'offset':
        // A sign bit enters as a carry where it is subtracted.
        return node.operands.map((term, position) =>
          this.read(term, low, end, true, term.negative !== position > 1),
        );
      case 'round': {
        const { operands, shift, negated } = node;
        const [term] = operands;
        if (!isAdder(node)) return [logic(term, 0, shift + 1)];
        return [this.read(term, shift, shift + end, true, term.negative !== negated), dropped(node)];
      }
      case 'increment':
        return [dropped(node)];
      case 'delay':
      case 'select': {
        const first = isAdder(node) ? 0 : this.bits[index].findIndex((net) => this.isRead[net]);
        return node.operands.map((term) => logic(term, first, end));
      }
      default:
        return node.operands.map(whole);
    }
  }
}

const known = new WeakMap<RangedGraph, Nets>();

/** A graph's nets, which several passes share. */
export function netsOf(graph: RangedGraph): Nets {
  if (!known.has(graph)) known.set(graph, new Nets(graph));
  return known.get(graph) as Nets;
}

export type { Nets };
