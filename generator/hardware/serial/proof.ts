import { type GraphNode, type Term, termInterval, termOf } from '../../adders/graph/graph.js';
import { signedWidth } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import type { Bit, TimedCircuit } from './circuit.js';
import { demandedBits, factorsInOrder, resultsOf, roundingSum } from './demand.js';
import type { FoldRequest } from './fold.js';
import { FALSE, type Literal, Logic, negated, TRUE, UNKNOWN } from './logic.js';

// The timed circuit is run on symbols for one frame, with every other frame unknown, and each output bit is compared
// with the graph's, written out in ripple adders. That the words are long enough rests on the graph's proven ranges.

const inputBit = (logic: Logic, sample: number, bit: number): Literal => logic.variable(`x${sample}.${bit}`);
const historyBit = (logic: Logic, node: number, bit: number): Literal => logic.variable(`h${node}.${bit}`);
const signExtended = (value: Literal[], width: number): Literal[] =>
  range(width).map((bit) => value[Math.min(bit, value.length - 1)]);

/** A graph's words in one mode, bit by bit, modulo 2^bits. */
class GraphBits {
  private readonly words: Literal[][] = [];

  constructor(
    private readonly logic: Logic,
    private readonly request: FoldRequest,
    private readonly bits: number,
    private readonly mode: number,
  ) {
    request.graph.nodes.forEach((node, index) =>
      this.words.push(signExtended(this.evaluate(node, index), bits)),
    );
  }

  /** Without its sign. */
  term({ node, shift }: Term): Literal[] {
    if (shift < 0) this.checkFits(termOf(node));
    return range(this.bits).map((bit) =>
      bit < shift ? FALSE : this.words[node][Math.min(bit - shift, this.bits - 1)],
    );
  }

  clipped(value: Literal[], width: number): Literal[] {
    if (value.length <= width) return value;
    const { logic } = this;
    const [sign, upper] = [value[value.length - 1], value.slice(width - 1, -1)];
    const fits = logic.mux(sign, logic.all(upper), negated(logic.any(upper)));
    return [...value.slice(0, width - 1).map((bit) => logic.mux(fits, bit, negated(sign))), sign];
  }

  /** Throws unless the term, plus `addend`, is whole in a word. Returns its width. */
  checkFits(term: Term, addend = 0n): number {
    const { low, high } = termInterval(this.request.graph.ranges[term.node], term);
    const width = signedWidth({ low: low + addend, high: high + addend });
    if (width > this.bits) throw new Error(`folding overflows node ${term.node}`);
    return width;
  }

  private number(value: bigint): Literal[] {
    return range(this.bits).map((bit) => Number((value >> BigInt(bit)) & 1n));
  }

  private add(left: Literal[], right: Literal[], subtract: boolean): Literal[] {
    let carry = Number(subtract);
    return left.map((bit, at) => {
      const [sum, next] = this.logic.add([bit, right[at] ^ Number(subtract), carry]);
      carry = next;
      return sum;
    });
  }

  private whole(term: Term): Literal[] {
    return this.term(term).slice(0, this.checkFits(term));
  }

  private evaluate(node: GraphNode, index: number): Literal[] {
    const { logic } = this;
    const [first, second] = node.operands;
    switch (node.op) {
      case 'zero':
        return [FALSE];
      case 'input':
        return range(this.request.input.width).map((bit) => inputBit(logic, node.lane, bit));
      case 'add':
        return this.add(this.term(first), this.term(second), second.negative);
      case 'offset':
        return this.add(this.term(first), this.number(1n << BigInt(node.shift)), node.negative);
      case 'round': {
        const { operand, addend } = roundingSum(node);
        this.checkFits(operand, addend);
        const total = this.add(this.number(addend), this.term(operand), operand.negative);
        const [lowest, ...upper] = total.slice(node.shift);
        const lost = logic.any(total.slice(0, node.shift));
        if (node.rounding === 'odd') return [logic.any([lowest, lost]), ...upper];
        return [node.rounding === 'half-even' ? logic.all([lowest, lost]) : lowest, ...upper];
      }
      case 'saturate':
        return this.clipped(this.whole(first), node.width);
      case 'delay':
        return range(this.bits).map((bit) =>
          logic.mux(logic.variable('fresh'), FALSE, historyBit(logic, index, bit)),
        );
      case 'select':
        return this.add(
          this.number(0n),
          this.term(node.operands[this.mode]),
          node.operands[this.mode].negative,
        );
      case 'product': {
        const [narrow, wide] = factorsInOrder(this.request.graph, node);
        const other = this.term(wide);
        return this.whole(narrow).reduce((total, gate, at, { length }) => {
          const row = other.map((_, bit) => logic.mux(gate, bit < at ? FALSE : other[bit - at], FALSE));
          return this.add(total, row, at === length - 1);
        }, this.number(0n));
      }
    }
  }
}

/** A timed circuit's cells in one mode, clock by clock. */
class CircuitBits {
  private readonly known: Map<number, Literal[]>[];

  constructor(
    private readonly logic: Logic,
    private readonly request: FoldRequest,
    private readonly circuit: TimedCircuit,
    private readonly mode: number,
  ) {
    this.known = circuit.cells.map(() => new Map());
    // In order, so that the recursion stays shallow.
    circuit.times.forEach((time, cell) => {
      if (circuit.cells[cell].sum)
        for (const digit of range(circuit.bits / circuit.digit)) this.cell(cell, time + digit);
    });
  }

  /** An adder's carry out follows its bits. */
  cell(index: number, clock: number): Literal[] {
    const value = this.known[index].get(clock) ?? this.evaluate(index, clock);
    this.known[index].set(clock, value);
    return value;
  }

  private evaluate(index: number, clock: number): Literal[] {
    const { cells, times, clocks, digit } = this.circuit;
    const { bits, sum, history } = cells[index];
    const own = clock - times[index];
    if (history !== undefined && own < 0)
      return bits.map((_, lane) =>
        own < -clocks ? UNKNOWN : historyBit(this.logic, history, (own + clocks) * digit + lane),
      );
    // Before clock 0 the core may have been in reset.
    if (clock < 0) return [...bits, sum].map(() => UNKNOWN);
    const left = bits.map((bit) => this.bit(bit, clock));
    if (!sum) return left;
    const right = sum.addend.map((bit) => this.bit(bit, clock));
    if ([...left, ...right].includes(UNKNOWN)) return [...left, sum].map(() => UNKNOWN);
    let carry =
      clock > 0 && this.bit(sum.last, clock - 1) === TRUE
        ? Number(sum.carry)
        : this.cell(index, clock - 1)[digit];
    if (carry === UNKNOWN) return [...left, sum].map(() => UNKNOWN);
    const result = left.map((bit, lane) => {
      const [total, next] = this.logic.add([bit, right[lane], carry]);
      carry = next;
      return total ^ Number(sum.inverted);
    });
    return [...result, carry];
  }

  private bit(bit: Bit, clock: number): Literal {
    const { logic } = this;
    const { clocks } = this.circuit;
    switch (bit.is) {
      case 'constant':
        return Number(bit.value);
      case 'timing':
        return Number(bit.pattern[modulo(clock, clocks)]);
      case 'tap':
        if (bit.age < 0) throw new Error('folding reads a digit before it is made');
        return this.cell(bit.cell, clock - bit.age)[bit.lane];
      case 'port': {
        const { lanes, width } = this.request.input;
        const sample = clock * lanes + Math.floor(bit.index / width);
        return clock >= 0 && sample < this.request.graph.inputs
          ? inputBit(logic, sample, bit.index % width)
          : UNKNOWN;
      }
      case 'frame':
        if (clock < bit.from || clock >= bit.from + clocks) return UNKNOWN;
        return typeof bit.fact === 'string' ? logic.variable(bit.fact) : Number(bit.fact.includes(this.mode));
      case 'not':
        return negated(this.bit(bit.of, clock));
      case 'any':
      case 'all':
        return logic[bit.is](bit.of.map((one) => this.bit(one, clock)));
      case 'mux': {
        const when = this.bit(bit.when, clock);
        if (when === TRUE || when === FALSE) return this.bit(when === TRUE ? bit.high : bit.low, clock);
        return logic.mux(when, this.bit(bit.high, clock), this.bit(bit.low, clock));
      }
    }
  }
}

/** Throws unless the circuit gives the graph's outputs, and keeps its history, whatever the other frames hold. */
export function proveFolding(request: FoldRequest, circuit: TimedCircuit): void {
  const { graph, output } = request;
  const { cells, times, digit, bits } = circuit;
  const results = resultsOf(graph, output.width);
  const demanded = demandedBits(graph, results, circuit);
  const last = cells.length - 1;
  for (const mode of range(graph.modes)) {
    const logic = new Logic();
    const [wanted, got] = [
      new GraphBits(logic, request, bits, mode),
      new CircuitBits(logic, request, circuit, mode),
    ];
    const samples = results.terms.map((term) =>
      wanted.clipped(wanted.term(term).slice(0, results.width), results.clip ?? bits),
    );
    for (const beat of range(Math.ceil(samples.length / output.lanes))) {
      const lanes = range(output.lanes).flatMap((lane) =>
        signExtended(samples[beat * output.lanes + lane] ?? [FALSE], output.width),
      );
      if (got.cell(last, times[last] + beat).join() !== lanes.join())
        throw new Error(`folding changes output beat ${beat}`);
    }
    cells.forEach(({ history }, cell) => {
      if (history === undefined) return;
      wanted
        .term(graph.nodes[history].operands[0])
        .slice(0, demanded[history])
        .forEach((next, bit) => {
          const kept = logic.mux(logic.variable('live'), next, historyBit(logic, history, bit));
          if (got.cell(cell, times[cell] + Math.floor(bit / digit))[bit % digit] !== kept)
            throw new Error(`folding changes the history of node ${history}`);
        });
    });
  }
}
