import { signedWidth } from '../../math/integers.js';
import { largest, range } from '../../math/matrix.js';
import {
  type AdderGraph,
  type GraphNode,
  isAdder,
  type Operation,
  type Origin,
  scaled,
  type Term,
  termKey,
  termOf,
  ZERO_TERM,
} from '../graph/graph.js';
import { FIRST_TABLE_CYCLE, type Schedule } from '../graph/netlist.js';

/** A value that is one short in some modes, and the table whose negative entries mark them. */
export interface Picked {
  term: Term;
  short?: { code: Term; codes: number[] };
}

/** Makes nodes and gives each its cycle: the one asked for, or else the first in which its adder has room. */
export class TimedBuilder {
  readonly inputs: Term[];
  private readonly nodes: GraphNode[] = [];
  private readonly cycles: number[] = [];
  /** Adders between the last register and each node. */
  private readonly chained: number[] = [];
  private readonly known = new Map<string, number>();

  constructor(
    inputs: number,
    private readonly modes: number,
    private readonly mostChained: number,
  ) {
    const origin = { stage: 'input', label: 'inputs' };
    this.node({ op: 'zero' }, origin, [], 0);
    this.inputs = range(inputs).map((lane) =>
      this.node({ op: 'input', lane }, origin, [], FIRST_TABLE_CYCLE),
    );
  }

  cycleOf({ node }: Term): number {
    return this.cycles[node];
  }

  node(operation: Operation, origin: Origin, operands: Term[], from = 0): Term {
    const key = `${from} ${Object.values(operation).join()}${operands.map(termKey).join('')}`;
    const known = this.known.get(key);
    if (known !== undefined) return termOf(known);
    const node = { ...operation, ...origin, operands };
    const ready = largest(
      operands.map((term) => this.cycleOf(term)),
      from,
    );
    const own = Number(isAdder(node));
    const chained =
      own + largest(operands.map((term) => (this.cycleOf(term) === ready ? this.chained[term.node] : 0)));
    const fits = chained <= this.mostChained;
    this.cycles.push(fits ? ready : ready + 1);
    this.chained.push(fits ? chained : own);
    this.known.set(key, this.nodes.length);
    return termOf(this.nodes.push(node) - 1);
  }

  table(origin: Origin, values: number[], cycle: number): Term {
    return this.node({ op: 'table', values }, origin, [], cycle);
  }

  /** The term that each mode wants. A negative one comes as a complement, and so may zero if that saves a bit of code. */
  pick(origin: Origin, codeLabel: string, wanted: Term[], cycle: number): Picked {
    const terms = [...new Map(wanted.map((term) => [termKey(term), term])).values()];
    if (terms.length === 1 && !terms[0].negative) return { term: terms[0] };
    const plain = terms.filter((term) => !term.negative && term.node !== 0);
    const complemented = terms.filter((term) => term.negative);
    if (terms.length > plain.length + complemented.length)
      (complemented.length > 0 && complemented.length < plain.length ? complemented : plain).push(ZERO_TERM);
    const cases = [...complemented, ...plain];
    const lowest = 0 - complemented.length;
    const codes = wanted.map((term) => lowest + cases.map(termKey).indexOf(termKey(term)));
    const code = this.table({ ...origin, label: codeLabel }, codes, cycle);
    const operands = [code, ...cases.map((term) => ({ ...term, negative: false }))];
    const term = this.node({ op: 'pick', lowest }, origin, operands, cycle);
    return lowest < 0 ? { term, short: { code, codes } } : { term };
  }

  /** The 1 that a complement leaves out: minus the sign bit of its code. */
  carry(origin: Origin, { code, codes }: NonNullable<Picked['short']>): Term {
    const shift = signedWidth({ low: BigInt(Math.min(...codes)), high: BigInt(largest(codes)) }) - 1;
    const sign =
      shift === 0
        ? code
        : this.node({ op: 'round', shift, rounding: 'floor', negated: false }, origin, [code]);
    return scaled(sign, 0, true);
  }

  /** The sum of two terms, and of a `carry` if there is one. */
  add(origin: Origin, left: Term, right: Term, carry?: Term, from?: number): Term {
    const terms = carry ? [left, right, carry] : [left, right];
    const shift = Math.min(...terms.map((term) => term.shift));
    const operands = terms.map((term) => scaled(term, -shift));
    return scaled(this.node({ op: 'add', ...(carry && { carries: 1 }) }, origin, operands, from), shift);
  }

  finish(outputs: Term[]): { graph: AdderGraph; schedule: Schedule } {
    const { nodes, cycles, modes } = this;
    return {
      graph: { inputs: this.inputs.length, modes, nodes, outputs },
      schedule: { cycles, latency: largest(cycles) + 1, inputCycle: FIRST_TABLE_CYCLE },
    };
  }
}
