import { sum } from '../math/matrix.js';
import { type GraphNode, isAdder, type Term, termKey } from './graph/graph.js';
import type { Polarity, Schedule } from './graph/netlist.js';
import { CONSTANT, type Nets, wiredFrom } from './graph/nets.js';

/** What a datapath takes of an iCE40. A logic cell holds a LUT, a carry and a flip-flop. */
export interface Cells {
  luts: number;
  flipFlops: number;
  logicCells: number;
}

/** Whether a node's own bits come out of LUTs. */
export function isLogic({ op, operands }: GraphNode): boolean {
  return operands.length > 0 && op !== 'delay';
}

/** A node's LUTs, inverters aside: one for each bit of a carry chain that is read, and the multiplexers. */
export function nodeLuts(nets: Nets, index: number): number {
  const node = nets.graph.nodes[index];
  const bits = nets.readBits(index);
  if (bits === 0) return 0;
  const [first, second] = node.operands.map((term) => nets.widths[term.node]);
  switch (node.op) {
    case 'add':
    case 'offset':
      return bits;
    case 'round':
      return (
        (isAdder(node) ? bits : 0) +
        (node.rounding === 'odd' || node.rounding === 'half-even' ? Math.ceil(node.shift / 3) : 0)
      );
    case 'increment':
      return Math.ceil((node.shift - 1) / 3);
    case 'pick':
    case 'select': {
      const sources = new Set(
        node.operands
          .slice(node.op === 'pick' ? 1 : 0)
          .filter((term) => term.node !== 0)
          .map((term) => termKey({ ...term, negative: false })),
      );
      return bits * (Math.ceil((2 * sources.size - 1) / 3) + Number(isAdder(node)));
    }
    case 'saturate':
      return bits + Math.ceil(Math.max(0, first - nets.widths[index]) / 2);
    case 'product':
      return 3 * first * second;
    default:
      return 0;
  }
}

/** A chain's cells that have no LUT: those of its unread bits, and one that brings in a carry that is no constant. */
export function bareCarries(nets: Nets, index: number): number {
  const node = nets.graph.nodes[index];
  const { low, end } = nets.spans[index];
  if (!isAdder(node) || end === 0) return 0;
  return end - low - nets.readBits(index) + Number(node.op === 'add' && node.operands.length > 2);
}

/**
 * The one-bit signals that synthesis leaves, and their loads. The nets come first and the flip-flops follow.
 * A literal is 2 · signal, plus 1 if it is inverted.
 */
class Signals {
  /** By literal. */
  readonly loads: number[];
  /** The signal of the flip-flop that each literal feeds, or 0. There is one at most, as synthesis merges equal ones. */
  private readonly registers: number[];
  /** The literals that feed flip-flops. */
  readonly held: number[] = [];
  private readonly sources: ReturnType<typeof wiredFrom>[];

  constructor(
    private readonly nets: Nets,
    private readonly cycles: number[],
    private readonly polarity: Polarity,
  ) {
    this.loads = new Array<number>(2 * nets.owners.length).fill(0);
    this.registers = [...this.loads];
    this.sources = nets.graph.nodes.map((node, index) => wiredFrom(node, nets.widths[index]));
  }

  /** The literal of each bit of a term from `low` to below `end`, without constants and copies of the sign. */
  literals(term: Term, low: number, end: number, cycle: number): number[] {
    const top = this.nets.widths[term.node] + term.shift;
    const literals: number[] = [];
    for (let bit = Math.min(low, top - 1); bit < Math.min(end, top); bit++)
      if (this.nets.net(term, bit) !== CONSTANT) literals.push(this.literal(term, bit, cycle));
    return literals;
  }

  private literal(term: Term, bit: number, cycle: number): number {
    const { node, shift } = term;
    const own = Math.min(bit - shift, this.nets.widths[node] - 1);
    const source = this.sources[node](own);
    let literal = source
      ? this.literal(...source, this.cycles[node])
      : 2 * this.nets.bits[node][own] + Number(this.polarity.complemented[node]);
    for (let age = 0; age < cycle - this.cycles[node]; age++) {
      const inverted = Number(this.polarity.storedInverted[node][age] ?? false);
      literal = 2 * this.register(literal ^ inverted) + inverted;
    }
    return literal;
  }

  private register(literal: number): number {
    if (this.registers[literal] === 0) {
      this.loads[literal]++;
      this.held.push(literal);
      this.registers[literal] = this.loads.length / 2;
      this.loads.push(0, 0);
      this.registers.push(0, 0);
    }
    return this.registers[literal];
  }
}

/**
 * Counts a datapath's cells as Yosys and nextpnr make them. A flip-flop shares the cell of the LUT that drives it if
 * nothing else reads that LUT, and an inverter joins the LUT before it on the same terms.
 */
export function countCells(nets: Nets, { cycles, latency }: Schedule, polarity: Polarity): Cells {
  const { nodes, outputs } = nets.graph;
  const signals = new Signals(nets, cycles, polarity);
  const { loads, held } = signals;
  nets.reads.forEach((reads, index) => {
    const isDelay = nodes[index].op === 'delay';
    for (const { term, low, end, chained, inverted } of reads) {
      for (const literal of signals.literals(term, low, end, cycles[index])) {
        if (isDelay) held.push(literal);
        // A LUT inverts its own inputs.
        loads[
          chained
            ? literal ^ Number(inverted !== polarity.complemented[index])
            : isDelay
              ? literal
              : literal & ~1
        ]++;
      }
    }
  });
  for (const term of outputs)
    for (const literal of signals.literals(term, 0, Infinity, latency)) loads[literal]++;

  const isLut = (signal: number): boolean =>
    signal < nets.owners.length && isLogic(nodes[nets.owners[signal]]);
  const sharesCell = (literal: number): boolean =>
    loads[literal] === 1 && (literal % 2 === 1 || (isLut(literal / 2) && loads[literal + 1] === 0));
  let inverters = 0;
  for (let signal = 0; 2 * signal < loads.length; signal++)
    if (loads[2 * signal + 1] > 0 && (loads[2 * signal] > 0 || !isLut(signal))) inverters++;
  const luts = inverters + sum(nodes.map((_, index) => nodeLuts(nets, index)));
  const carries = sum(nodes.map((_, index) => bareCarries(nets, index)));
  return {
    luts,
    flipFlops: held.length,
    logicCells: luts + carries + held.filter((literal) => !sharesCell(literal)).length,
  };
}
