import { range } from '../math/matrix.js';
import { anneal, sweepsFor } from './anneal.js';
import { type GraphNode, isAdder, type RangedGraph, scaled, type Term, termKey } from './graph/graph.js';
import { nodeWidths, passedBits, type Polarity, type Schedule } from './graph/netlist.js';

const CONSTANT = -1;

/**
 * The inverters of an iCE40 netlist. Its carry chain cannot invert an operand, but a LUT's result comes in
 * either polarity free. So each one-bit net costs a LUT exactly when it is wanted both ways.
 */
class InverterModel {
  readonly complemented: boolean[];
  /** Each node's bits as nets; bits that pass through an adder are its operand's nets. */
  private readonly nets: number[][] = [];
  /** What each adder wants when it is not complemented: 2 · net, plus 1 if inverted. */
  private readonly wants: number[][];
  private readonly demand: Int32Array;

  constructor(private readonly graph: RangedGraph) {
    const widths = nodeWidths(graph);
    this.complemented = graph.nodes.map(() => false);
    this.wants = graph.nodes.map(() => []);
    const owners: number[] = [];
    const upright: number[] = [];

    graph.nodes.forEach((node, index) => {
      const width = widths[index];
      const { count, from } = passedBits(node, width);
      const isWiring = node.op === 'round' && !isAdder(node);
      this.nets.push(
        range(width).map((bit) => {
          if (bit < count) return this.net(node.operands[from], bit);
          if (isWiring && (bit > 0 || node.rounding === 'floor'))
            return this.net(node.operands[0], bit + node.shift);
          return owners.push(index) - 1;
        }),
      );
      if (node.op === 'input' || node.op === 'delay') upright.push(...this.nets[index]);
      const chained = this.chainInputs(node, count, width);
      this.wants[index].push(...chained);
      if (chained.length > 0 || isWiring) return;
      for (const term of node.operands) {
        // Synthesis feeds other logic from an adder's own sum bits, which keeps that polarity in use.
        for (const net of this.nets[term.node]) {
          if (net === CONSTANT) continue;
          if (node.op === 'delay') upright.push(net);
          else if (isAdder(graph.nodes[owners[net]])) this.wants[owners[net]].push(2 * net);
        }
      }
    });
    for (const term of graph.outputs) upright.push(...this.nets[term.node]);

    this.demand = new Int32Array(2 * owners.length);
    for (const net of upright) if (net !== CONSTANT) this.demand[2 * net]++;
    this.wants = this.wants.map((wants) => [...new Set(wants)]);
    for (const wants of this.wants) for (const want of wants) this.demand[want]++;
  }

  get inverters(): number {
    return range(this.demand.length / 2).filter(
      (net) => this.demand[2 * net] > 0 && this.demand[2 * net + 1] > 0,
    ).length;
  }

  readonly flip = (index: number): number => {
    const { demand } = this;
    const side = Number(this.complemented[index]);
    let change = 0;
    const wants = this.wants[index];
    for (let at = 0; at < wants.length; at++) {
      const old = wants[at] ^ side;
      if (--demand[old] > 0) change++;
      if (demand[old ^ 1]++ > 0) change--;
    }
    this.complemented[index] = !side;
    return change;
  };

  /** A node's registers hold the polarity that most of its later readers want. */
  storedInverted({ cycles }: Schedule): boolean[] {
    const votes = this.graph.nodes.map(() => 0);
    this.graph.nodes.forEach((node, index) => {
      if (node.op === 'select' || !isAdder(node)) return;
      for (const term of node.operands) {
        if (cycles[term.node] < cycles[index])
          votes[term.node] += this.isInverted(node, term) !== this.complemented[index] ? 1 : -1;
      }
    });
    for (const term of this.graph.outputs) votes[term.node] = 0;
    return votes.map((vote) => vote > 0);
  }

  private isInverted(node: GraphNode, term: Term): boolean {
    return term.negative !== (node.op === 'round' && node.negated);
  }

  private net({ node, shift }: Term, bit: number): number {
    const nets = this.nets[node];
    return bit < shift || nets.length === 0 ? CONSTANT : nets[Math.min(bit - shift, nets.length - 1)];
  }

  private chainInputs(node: GraphNode, passed: number, width: number): number[] {
    if (node.op === 'select' || !isAdder(node)) return [];
    const offset = node.op === 'round' ? node.shift : 0;
    return node.operands.flatMap((term) =>
      range(width - passed)
        .map((bit) => this.net(term, passed + offset + bit))
        .filter((net) => net !== CONSTANT)
        .map((net) => 2 * net + Number(this.isInverted(node, term))),
    );
  }
}

/**
 * Each a − b that a select chooses beside b itself. As ~(~a + b) its LUTs read b as it is, and so have an
 * input to spare for the choice.
 */
function bypassedDifferences({ nodes }: RangedGraph): number[] {
  return nodes.flatMap(({ op, operands }) => {
    const sources =
      op === 'select' ? [...new Map(operands.map((term) => [termKey(term), term])).values()] : [];
    if (sources.length !== 2) return [];
    return sources.flatMap(({ node, shift }, side) => {
      const isBypassed =
        nodes[node].op === 'add' &&
        termKey(scaled(nodes[node].operands[1], shift, true)) === termKey(sources[1 - side]);
      return isBypassed && !sources[1 - side].negative ? [node] : [];
    });
  });
}

export function uprightPolarity(graph: RangedGraph): Polarity {
  return { complemented: graph.nodes.map(() => false), storedInverted: graph.nodes.map(() => false) };
}

/** Chooses which adders work on complements, so that few wires are needed both ways. */
export function choosePolarity(
  graph: RangedGraph,
  schedule: Schedule,
  effort: number,
): Polarity & { inverters: number } {
  const model = new InverterModel(graph);
  const free = range(graph.nodes.length).filter(
    (index) => isAdder(graph.nodes[index]) && graph.nodes[index].op !== 'select',
  );
  anneal({ free, flip: model.flip }, sweepsFor(free.length, effort), 10, 1);
  // Plain adders read better, so a complement stays only where it saves a LUT.
  for (const index of free) if (model.complemented[index] && model.flip(index) > 0) model.flip(index);
  for (const index of bypassedDifferences(graph))
    if (!model.complemented[index] && model.flip(index) > 0) model.flip(index);
  return {
    complemented: model.complemented,
    storedInverted: model.storedInverted(schedule),
    inverters: model.inverters,
  };
}
