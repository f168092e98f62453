import { sum } from '../math/matrix.js';
import { type GraphNode, isAdder, termKey } from './graph/graph.js';
import { datapathRegisterBits, type Polarity, type Schedule } from './graph/netlist.js';
import { CONSTANT, type Nets, type Read } from './graph/nets.js';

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
  count: number;
  /** By literal. */
  readonly loads: Int32Array;
  /** The literals that feed flip-flops. */
  readonly held: number[] = [];
  /** The signal of the flip-flop that each literal feeds, or 0. There is one at most, as synthesis merges equal ones. */
  private readonly registers: Int32Array;

  constructor(
    private readonly nets: Nets,
    private readonly schedule: Schedule,
    private readonly polarity: Polarity,
  ) {
    this.count = nets.owners.length;
    this.loads = new Int32Array(2 * (this.count + datapathRegisterBits(nets.graph, schedule)));
    this.registers = this.loads.slice();
  }

  /** Adds a load to each bit of a read. A chain or a flip-flop takes one polarity; a LUT inverts its own inputs. */
  load(
    { term, low, end }: Pick<Read, 'term' | 'low' | 'end'>,
    cycle: number,
    by: 'upright' | 'inverted' | 'delay' | 'lut',
  ): void {
    const bits = this.nets.bits[term.node];
    const top = Math.min(end - term.shift, bits.length);
    for (let bit = Math.max(0, Math.min(low - term.shift, bits.length - 1)); bit < top; bit++) {
      if (bits[bit] === CONSTANT) continue;
      const literal = this.literal(term.node, bit, cycle);
      this.loads[by === 'lut' ? literal & ~1 : by === 'inverted' ? literal ^ 1 : literal]++;
      if (by === 'delay') this.held.push(literal);
    }
  }

  private literal(node: number, bit: number, cycle: number): number {
    const { nets, polarity } = this;
    const born = this.schedule.cycles[node];
    const net = nets.bits[node][bit];
    let literal = 2 * net + (polarity.complemented[node] ? 1 : 0);
    if (nets.owners[net] !== node) {
      const { term, offset } = nets.wirings[node];
      literal = this.literal(
        term.node,
        Math.min(bit + offset - term.shift, nets.widths[term.node] - 1),
        born,
      );
    }
    const stored = polarity.storedInverted[node];
    for (let age = 0; age < cycle - born; age++) {
      const inverted = age < stored.length && stored[age] ? 1 : 0;
      literal = 2 * this.register(literal ^ inverted) + inverted;
    }
    return literal;
  }

  private register(literal: number): number {
    if (this.registers[literal] === 0) {
      this.loads[literal]++;
      this.held.push(literal);
      this.registers[literal] = this.count++;
    }
    return this.registers[literal];
  }
}

/**
 * Counts a datapath's cells as Yosys and nextpnr make them. A flip-flop shares the cell of the LUT that drives it if
 * nothing else reads that LUT, and an inverter joins the LUT before it on the same terms.
 */
export function countCells(nets: Nets, schedule: Schedule, polarity: Polarity): Cells {
  const { nodes, outputs } = nets.graph;
  const signals = new Signals(nets, schedule, polarity);
  const { loads, held } = signals;
  nets.reads.forEach((reads, index) => {
    for (const read of reads) {
      const side = read.inverted === polarity.complemented[index] ? 'upright' : 'inverted';
      signals.load(
        read,
        schedule.cycles[index],
        read.chained ? side : nodes[index].op === 'delay' ? 'delay' : 'lut',
      );
    }
  });
  for (const term of outputs)
    signals.load({ term, low: 0, end: nets.widths[term.node] + term.shift }, schedule.latency, 'upright');

  const logic = nodes.map(isLogic);
  const isLut = (signal: number): boolean => signal < nets.owners.length && logic[nets.owners[signal]];
  const sharesCell = (literal: number): boolean =>
    loads[literal] === 1 && (literal % 2 === 1 || (isLut(literal >> 1) && loads[literal + 1] === 0));
  let inverters = 0;
  for (let signal = 0; signal < signals.count; signal++)
    if (loads[2 * signal + 1] > 0 && (loads[2 * signal] > 0 || !isLut(signal))) inverters++;
  const luts = inverters + sum(nodes.map((_, index) => nodeLuts(nets, index)));
  const carries = sum(nodes.map((_, index) => bareCarries(nets, index)));
  return {
    luts,
    flipFlops: held.length,
    logicCells: luts + carries + held.filter((literal) => !sharesCell(literal)).length,
  };
}
