import {
  type GraphNode,
  type PickNode,
  type RoundingNode,
  type RoundNode,
  roundsWithCarry,
  type Term,
  termKey,
  termWidth,
} from '../../adders/graph/graph.js';
import { type Netlist, passedBits } from '../../adders/graph/netlist.js';
import { range } from '../../math/matrix.js';
import type { Decoders } from './decoders.js';
import { complement, concatenation, type Wires } from './wires.js';

/** Above this many cases, AND-OR maps to fewer LUTs than a chain of conditionals. */
const CHAINED_CASES = 3;

function zeroExtended(bit: string, width: number): string {
  return width === 1 ? `(${bit})` : `{${width - 1}'b0, ${bit}}`;
}

/**
 * The right-hand side of one node. Every operand is sliced or extended to the exact width of its operator,
 * so nothing depends on Verilog's rules of width and sign; the proven range makes wrap-around harmless.
 */
export class Expression {
  private readonly node: GraphNode;
  private readonly width: number;
  private readonly cycle: number;
  private readonly complemented: boolean;

  constructor(
    private readonly netlist: Netlist,
    private readonly wires: Wires,
    private readonly decoders: Decoders,
    private readonly index: number,
  ) {
    this.node = netlist.graph.nodes[index];
    this.width = netlist.widths[index];
    this.cycle = netlist.schedule.cycles[index];
    this.complemented = netlist.polarity.complemented[index];
  }

  print(): string {
    const { node, width } = this;
    switch (node.op) {
      case 'zero':
        return `${width}'b0`;
      case 'input':
        return `in_data[${node.lane * width} +: ${width}]`;
      case 'add':
      case 'offset':
        return this.sum();
      case 'round':
        return this.fenced(this.rounded(node));
      case 'increment':
        return this.increment(node);
      case 'saturate':
        return this.saturated();
      case 'delay':
        return this.bits(node.operands[0], 0, width);
      case 'select':
        return this.fenced(this.selection());
      case 'table':
        throw new Error('a table is a slice of its ROM');
      case 'pick':
        return this.picked(node);
      case 'product':
        return node.operands
          .map(
            (term) => `$signed(${this.bits(term, 0, Math.min(width, termWidth(this.netlist.graph, term)))})`,
          )
          .join(' * ');
    }
  }

  private bits(term: Term, low: number, count: number): string {
    return this.wires.bits(term, this.cycle, low, count);
  }

  /** a ± b, or the same value as ~(~a ∓ b). */
  private chain(left: string, subtract: boolean, right: string): string {
    if (this.complemented) return `~(${complement(left)} ${subtract ? '+' : '-'} ${right})`;
    return `${left} ${subtract ? '-' : '+'} ${right}`;
  }

  /** Yosys cancels the two inverters only after it has merged sums. */
  private fenced(sum: string): string {
    return this.netlist.fenced?.[this.index] ? `~(~(${sum}))` : sum;
  }

  private sum(): string {
    const { node } = this;
    const { operands } = node;
    const { count, from } = passedBits(node, this.width);
    const length = this.width - count;
    // Synthesis moves such a sum into a DSP block's wider adder, and extends the operands as their type says.
    const typed = (bits: string): string => (this.touchesProduct() ? `$signed(${bits})` : bits);
    const [first, second, ...merged] = operands.map((_, position) => typed(this.addend(position, count)));
    const upper =
      this.withCarryIn(count) ??
      [
        node.op === 'offset'
          ? this.chain(first, node.negative, `${length}'d${node.shift === count ? 1 : 0}`)
          : this.chain(first, operands[1].negative, second),
        ...merged.map((operand, position) => {
          const term = operands[position + 2];
          return this.carry(term, count) ?? `${term.negative ? '-' : '+'} ${operand}`;
        }),
      ].join(' ');
    const passed = count === 0 ? [] : [this.bits(operands[from], 0, count)];
    const whole = concatenation([this.fenced(upper), ...passed]);
    const bias = this.biasOf(this.index);
    return bias === 0n ? whole : `${whole} /* its value ${bias < 0n ? `- ${-bias}` : `+ ${bias}`} */`;
  }

  /** a + b + c or a − b − c = a + ~b + ~c from bit `low` up, if the sum takes in a rounding's increment or a constant. */
  private withCarryIn(low: number): string | undefined {
    const { node, complemented } = this;
    const [first, second, third] = node.operands as [Term, Term, Term?];
    const isIncrement = third && this.netlist.graph.nodes[third.node].op === 'increment';
    if (node.op !== 'add' || !(isIncrement || node.constant)) return undefined;
    const length = this.width - low;
    const inverted = second.negative !== complemented;
    const constant = inverted ? [] : [`${length}'d1`];
    const total = [
      complement(this.bits(first, low, length), complemented),
      complement(this.bits(second, low, length), inverted),
      ...(third ? [zeroExtended(complement(this.bits(third, low, 1), inverted), length)] : constant),
    ].join(' + ');
    return complemented ? `~(${total})` : total;
  }

  private biasOf(node: number): bigint {
    return this.netlist.biasing?.biases[node] ?? 0n;
  }

  /** An operand of a sum from bit `low` up: sign-extended, or with its sign inverted below a constant. */
  private addend(position: number, low: number): string {
    const term = this.node.operands[position];
    const fill = this.netlist.biasing?.fills[this.index][position];
    if (fill === undefined) return this.bits(term, low, this.width - low);
    const sign = this.netlist.widths[term.node] + term.shift - 1;
    return concatenation([
      `${this.width - sign - 1}'d${fill}`,
      complement(this.bits(term, sign, 1)),
      ...(sign > low ? [this.bits(term, low, sign - low)] : []),
    ]);
  }

  private touchesProduct(): boolean {
    const { nodes } = this.netlist.graph;
    return (
      this.wires.factors.has(this.index) ||
      this.node.operands.some((term) => nodes[term.node].op === 'product')
    );
  }

  /** Minus a signed bit is plus the bit, which synthesis makes the carry into a chain that starts at bit `low`. */
  private carry(term: Term, low: number): string | undefined {
    const above = this.width - term.shift - 1;
    if (!term.negative || this.netlist.widths[term.node] > 1 || term.shift < low || above < 1)
      return undefined;
    const below = term.shift > low ? `, ${term.shift - low}'b0` : '';
    return `+ {${above}'b0, ${this.bits(term, term.shift, 1)}${below}}`;
  }

  /** A tree of conditionals on the bits of the code, highest first. */
  private picked({ operands: [code, ...cases], lowest }: PickNode): string {
    const { width } = this;
    const among = (codes: number[], bit: number, nested: boolean): string => {
      if (codes.length === 1) return complement(this.bits(cases[codes[0] - lowest], 0, width), codes[0] < 0);
      const sides = [1, 0].map((side) => codes.filter((value) => ((value >> bit) & 1) === side));
      if (sides.some((side) => side.length === 0)) return among(codes, bit - 1, nested);
      const [high, low] = sides.map((side) => among(side, bit - 1, true));
      const choice = `${this.bits(code, bit, 1)} ? ${high} : ${low}`;
      return nested ? `(${choice})` : choice;
    };
    const codes = cases.map((_, index) => lowest + index);
    return among(codes, this.netlist.widths[code.node] - 1, false);
  }

  private anyBelow(term: Term, count: number): string {
    return count === 1 ? this.bits(term, 0, 1) : `(|${this.bits(term, 0, count).replace(/^~.*/, '($&)')})`;
  }

  /** The bit that a rounding adds to those that it keeps. */
  private increment({ operands: [term], shift, rounding }: RoundingNode): string {
    // A tie carries when the rule says so; round(−x) is −round(x) with ties going the other way.
    const tieCarries = rounding === 'half-even' ? [this.bits(term, shift, 1)] : [];
    const pastHalf = [
      ...tieCarries,
      ...(shift > 1 && (term.negative || tieCarries.length > 0) ? [this.anyBelow(term, shift - 1)] : []),
    ];
    const half = (): string => this.bits(term, shift - 1, 1);
    return pastHalf.length > 0
      ? `(${half()} & ${pastHalf.length > 1 ? `(${pastHalf.join(' | ')})` : pastHalf[0]})`
      : term.negative
        ? "1'b0"
        : half();
  }

  private rounded(node: RoundNode): string {
    const {
      operands: [term],
      shift,
      rounding,
      negated,
    } = node;
    const { width } = this;
    if (rounding === 'odd') {
      return concatenation([
        ...(width > 1 ? [this.bits(term, shift + 1, width - 1)] : []),
        this.anyBelow(term, shift + 1),
      ]);
    }
    const kept = this.bits(term, shift, width);
    if (!roundsWithCarry(rounding)) return kept;
    const carry = this.increment(node);
    // −(kept + carry) = ~kept + ~carry
    const minus = term.negative !== negated;
    const total = this.chain(complement(kept, minus), false, zeroExtended(complement(carry, minus), width));
    const bias = this.biasOf(term.node) << BigInt(term.shift - shift);
    const amends = BigInt.asUintN(width, minus ? bias : -bias);
    return amends === 0n ? total : `${total} + ${width}'d${amends} /* undoes the operand's constant */`;
  }

  private saturated(): string {
    const { width } = this;
    const [term] = this.node.operands;
    const full = termWidth(this.netlist.graph, term);
    if (full <= width) return this.bits(term, 0, width);
    const sign = this.bits(term, full - 1, 1);
    const fits = `${this.bits(term, width - 1, full - width)} == {${full - width}{${sign}}}`;
    const limit = concatenation([sign, ...(width > 1 ? [`{${width - 1}{${complement(sign)}}}`] : [])]);
    return `${fits} ? ${this.bits(term, 0, width)} : ${limit}`;
  }

  private selection(): string {
    const { width } = this;
    const { operands } = this.node;
    const modesWhere = (test: (term: Term) => boolean): number[] =>
      range(operands.length).filter((mode) => test(operands[mode]));
    const condition = (modes: number[]): string => this.decoders.condition(this.cycle, modes);
    const sourceOf = (term: Term): string => termKey({ ...term, negative: false });
    const cases = [...new Map(operands.map((term) => [sourceOf(term), term]))].map(([source, term]) => ({
      term,
      modes: modesWhere((other) => sourceOf(other) === source),
    }));

    const chosen =
      cases.length <= CHAINED_CASES
        ? cases
            .slice(1)
            .reduce(
              (rest, { term, modes }) => `${condition(modes)} ? ${this.bits(term, 0, width)} : ${rest}`,
              this.bits(cases[0].term, 0, width),
            )
        : cases
            .filter(({ term }) => term.node !== 0)
            .map(({ term, modes }) => `({${width}{${condition(modes)}}} & ${this.bits(term, 0, width)})`)
            .join(' | ');
    const negating = modesWhere((term) => term.negative);
    if (negating.length === 0) return chosen;
    if (negating.length === operands.length) return `-(${chosen})`;
    // −x = ~x + 1
    const minus = condition(negating);
    return `((${chosen}) ^ {${width}{${minus}}}) + ${zeroExtended(minus, width)}`;
  }
}
