import type { AdderGraph, Term } from '../../adders/graph/graph.js';
import { lastReads, type Netlist } from '../../adders/graph/netlist.js';
import { range } from '../../math/matrix.js';

export function bitRange(high: number, low = 0): string {
  return `[${high}:${low}]`;
}

export function concatenation(parts: string[]): string {
  return parts.length === 1 ? parts[0] : `{${parts.join(', ')}}`;
}

/** The complement of a name, a slice or a concatenation. */
export function complement(operand: string, apply = true): string {
  if (!apply) return operand;
  return operand.startsWith('~') ? operand.slice(1) : `~${operand}`;
}

/** The nodes of one label are numbered in `order`. */
export function nodeNames({ nodes }: AdderGraph, order: number[]): string[] {
  const names = nodes.map(() => '');
  const counts = new Map<string, number>();
  for (const index of order) {
    const node = nodes[index];
    // The prefix p<cycle>_ belongs to registers.
    const label = node.label.replace(/^(p\d+(_|$))/, 's$1');
    const count = counts.get(label) ?? 0;
    counts.set(label, count + 1);
    names[index] = node.op === 'input' ? `x${node.lane}` : `${label}_${count}`;
  }
  return names;
}

/** Names a netlist's wires and registers, prints slices of them, and tracks which bits are read. */
export class Wires {
  readonly lastRead: number[];
  /** The nodes that a product reads. */
  readonly factors: Set<number>;
  private readonly stems: string[];
  private readonly read = new Map<string, bigint>();

  constructor(
    private readonly netlist: Netlist,
    order: number[],
  ) {
    this.lastRead = lastReads(netlist.graph, netlist.schedule);
    this.factors = new Set(
      netlist.graph.nodes.flatMap(({ op, operands }) =>
        op === 'product' ? operands.map((term) => term.node) : [],
      ),
    );
    this.stems = nodeNames(netlist.graph, order);
  }

  /** The node's own wire, or the register that carries it into a later cycle. */
  name(node: number, cycle = this.netlist.schedule.cycles[node]): string {
    if (cycle === this.netlist.schedule.cycles[node]) return this.stems[node];
    return `p${cycle}_${this.stems[node]}${this.isInverted(node, cycle) ? '_n' : ''}`;
  }

  isInverted(node: number, cycle: number): boolean {
    const { polarity, schedule } = this.netlist;
    return (
      cycle > schedule.cycles[node] && !!polarity.storedInverted[node][cycle - schedule.cycles[node] - 1]
    );
  }

  /** Bits low … low + count − 1 of node · 2^shift, as read in `cycle`. The term's sign is not applied. */
  bits({ node, shift }: Term, cycle: number, low: number, count: number): string {
    const width = this.netlist.widths[node];
    const [first, end] = [low - shift, low - shift + count];
    if (node === 0 || end <= 0) return `${count}'b0`;
    const name = this.name(node, cycle);
    const [from, to] = [Math.max(first, 0), Math.min(end, width)];
    const copies = end - Math.max(first, width);
    const sign = `${name}[${width - 1}]`;
    const parts: string[] = [];
    if (copies > 0) {
      parts.push(copies === 1 ? sign : `{${copies}{${sign}}}`);
      this.markRead(name, width - 1, width);
    }
    if (to > from) {
      parts.push(
        to - from === width ? name : to - from === 1 ? `${name}[${from}]` : name + bitRange(to - 1, from),
      );
      this.markRead(name, from, to);
    }
    const inverted = this.isInverted(node, cycle);
    if (first < 0) parts.push(inverted ? `{${-first}{1'b1}}` : `${-first}'b0`);
    return complement(concatenation(parts), inverted);
  }

  /** Slices of the bits that nothing has read. */
  unread(): string[] {
    const { graph, widths, schedule } = this.netlist;
    return graph.nodes.flatMap((_, node) =>
      range(node === 0 ? 0 : this.lastRead[node] - schedule.cycles[node] + 1).flatMap((age) => {
        const name = this.name(node, schedule.cycles[node] + age);
        const bits = (this.read.get(name) ?? 0n).toString(2).padStart(widths[node], '0');
        return [...bits.matchAll(/0+/g)].map(({ 0: run, index }) => {
          const high = widths[node] - 1 - index;
          return run.length === widths[node] ? name : name + bitRange(high, high - run.length + 1);
        });
      }),
    );
  }

  private markRead(name: string, from: number, to: number): void {
    this.read.set(name, (this.read.get(name) ?? 0n) | ((1n << BigInt(to)) - (1n << BigInt(from))));
  }
}
