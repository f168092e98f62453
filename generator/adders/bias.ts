import { range, sum } from '../math/matrix.js';
import { type RangedGraph, roundsWithCarry, type Term } from './graph/graph.js';
import { type Biasing, nodeWidths, passedBits } from './graph/netlist.js';

// A sign extension takes a full adder in each column, and a constant only a half adder. An operand with its sign bit
// inverted and a constant above it is its value plus a constant. The sums carry that bias on to a rounding adder,
// which takes it off at no cost. Anywhere else its removal would cost about what it had saved.

/** Sums that one search may evaluate. A graph that needs more keeps the rest of its sign extensions. */
const MOST_WORK = 200_000;

const shifted = (value: bigint, shift: number): bigint => value << BigInt(shift);

/** For each node, the low bits of its bias that must be zero; Infinity where it can have none. */
function grains({ nodes, outputs }: RangedGraph): number[] {
  const grain = nodes.map(({ op }): number => (op === 'add' ? 0 : Infinity));
  for (const term of outputs) grain[term.node] = Infinity;
  for (let index = nodes.length - 1; index > 0; index--) {
    const node = nodes[index];
    // The bits that decide a rounding must not change, and a tie to even reads one more.
    const kept =
      node.op === 'round' && roundsWithCarry(node.rounding)
        ? node.shift + Number(node.rounding === 'half-even')
        : grain[index] < Infinity
          ? 0
          : Infinity;
    for (const term of node.operands) grain[term.node] = Math.max(grain[term.node], kept - term.shift);
  }
  return grain;
}

/** The bias that a sum gets from its operands, when they have these fills. */
function biasOfOperands(
  operands: Term[],
  widths: number[],
  biases: bigint[],
  fills: Biasing['fills'][number],
): bigint {
  return operands.reduce((total, { node, shift, negative }, position) => {
    const fill = fills[position];
    const above = fill === undefined ? 0n : shifted(2n * fill + 1n, widths[node] + shift - 1);
    return total + (negative ? -1n : 1n) * (shifted(biases[node], shift) + above);
  }, 0n);
}

class Biaser implements Biasing {
  readonly biases: bigint[];
  readonly fills: Biasing['fills'];
  private readonly widths: number[];
  private readonly grain: number[];
  private readonly readers: number[][];
  private work = 0;

  constructor(private readonly graph: RangedGraph) {
    this.widths = nodeWidths(graph);
    this.grain = grains(graph);
    this.biases = graph.nodes.map(() => 0n);
    this.fills = graph.nodes.map(() => []);
    this.readers = graph.nodes.map(() => []);
    graph.nodes.forEach(({ op, operands }, index) => {
      if (op === 'add') for (const term of operands) this.readers[term.node].push(index);
    });
  }

  /** Those that save most go first. */
  fillAll(): void {
    const offers = range(this.graph.nodes.length)
      .filter((index) => this.grain[index] < Infinity)
      .map((index) => ({ index, columns: this.extensions(index) }))
      .filter(({ columns }) => sum(columns) > 0)
      .sort((a, b) => sum(b.columns) - sum(a.columns));
    for (const { index, columns } of offers) {
      if (this.work > MOST_WORK) return;
      this.tryFills(
        index,
        columns.map((count) => (count > 0 ? 0n : undefined)),
      );
    }
  }

  private end({ node, shift }: Term): number {
    return this.widths[node] + shift;
  }

  /** For each operand of a sum, the full adders that its sign extension takes. The top column has none. */
  private extensions(index: number): number[] {
    const [node, width] = [this.graph.nodes[index], this.widths[index]];
    const { count } = passedBits(node, width);
    return node.operands.map((term) =>
      this.widths[term.node] > 1 && this.end(term) > count ? Math.max(0, width - 1 - this.end(term)) : 0,
    );
  }

  /** Keeps the fills if every sum that they reach can hold its bias. */
  private tryFills(first: number, fills: Biasing['fills'][number]): void {
    const before = [{ index: first, bias: this.biases[first], fills: this.fills[first] }];
    this.fills[first] = fills;
    const waiting = new Set([first]);
    for (let index = first; waiting.size > 0; index++) {
      if (!waiting.delete(index)) continue;
      const bias = this.biases[index];
      before.push({ index, bias, fills: this.fills[index] });
      if (!this.settle(index)) {
        for (const old of before.reverse())
          [this.biases[old.index], this.fills[old.index]] = [old.bias, old.fills];
        return;
      }
      if (this.biases[index] !== bias) for (const reader of this.readers[index]) waiting.add(reader);
    }
  }

  /** Uses the fill of the shortest operand to bring the bias nearest to zero. Returns whether the wire can hold it. */
  private settle(index: number): boolean {
    this.work++;
    const { operands } = this.graph.nodes[index];
    const width = this.widths[index];
    const fills = this.fills[index].map((fill): bigint | undefined => (fill === undefined ? fill : 0n));
    const ends = operands.map((term, position) => (fills[position] === undefined ? width : this.end(term)));
    const fixed = Math.min(...ends);
    const natural = biasOfOperands(operands, this.widths, this.biases, fills);
    const bias = BigInt.asIntN(fixed, natural);
    if (fixed < width) {
      const shortest = ends.indexOf(fixed);
      const fill = shifted(bias - natural, -fixed);
      fills[shortest] = BigInt.asUintN(width - fixed, operands[shortest].negative ? -fill : fill);
    }
    [this.biases[index], this.fills[index]] = [bias, fills];
    return canHold(this.graph, index, width, this.grain[index], bias);
  }
}

function canHold(
  { ranges }: RangedGraph,
  index: number,
  width: number,
  grain: number,
  bias: bigint,
): boolean {
  if (bias === 0n) return true;
  const ends = [ranges[index].low + bias, ranges[index].high + bias];
  return (
    grain < Infinity &&
    BigInt.asUintN(grain, bias) === 0n &&
    ends.every((end) => BigInt.asIntN(width, end) === end)
  );
}

/** Throws unless each wire has the bias that its operands give it, fits its width with it, and is read by what allows it. */
export function checkBiasing(graph: RangedGraph, { biases, fills }: Biasing): void {
  const [widths, grain] = [nodeWidths(graph), grains(graph)];
  graph.nodes.forEach(({ op, operands }, index) => {
    const given = op === 'add' ? biasOfOperands(operands, widths, biases, fills[index]) : 0n;
    const isRight = BigInt.asUintN(widths[index], given - biases[index]) === 0n;
    if (!isRight || !canHold(graph, index, widths[index], grain[index], biases[index]))
      throw new Error(`the bias of node ${index} is wrong`);
  });
}

/** Replaces sign extensions by constants in the sums that end in rounding adders. */
export function biasSums(graph: RangedGraph): Biasing {
  const biaser = new Biaser(graph);
  biaser.fillAll();
  return { biases: biaser.biases, fills: biaser.fills };
}
