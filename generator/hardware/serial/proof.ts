import { range } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import type { Bit, TimedCircuit } from './circuit.js';
import { demandedBits, resultsOf } from './demand.js';
import type { FoldRequest } from './fold.js';
import { GraphBits, historyBit, inputBit, signExtended } from './graph-bits.js';
import { FALSE, type Literal, Logic, negated, TRUE, UNKNOWN } from './logic.js';

// The timed circuit is run on symbols for one frame, with every other frame unknown, and each output bit is compared
// with the graph's, written out in ripple adders. That the words are long enough rests on the graph's proven ranges.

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
    const samples = graph.outputs.map((term) => wanted.output(term, results));
    for (const beat of range(Math.ceil(samples.length / output.lanes))) {
      const lanes = range(output.lanes).flatMap((lane) =>
        signExtended(samples[beat * output.lanes + lane] ?? [FALSE], output.width),
      );
      if (got.cell(last, times[last] + beat * request.spacing).join() !== lanes.join())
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
