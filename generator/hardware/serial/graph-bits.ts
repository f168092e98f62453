import {
  type GraphNode,
  type RoundNode,
  type Term,
  termInterval,
  termOf,
  termWidth,
} from '../../adders/graph/graph.js';
import { signedWidth } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { roundShift } from '../../math/rounding.js';
import { factorsInOrder, type Results, roundingSum } from './demand.js';
import type { FoldRequest } from './fold.js';
import { FALSE, type Literal, type Logic, negated } from './logic.js';

export const inputBit = (logic: Logic, sample: number, bit: number): Literal =>
  logic.variable(`x${sample}.${bit}`);
export const historyBit = (logic: Logic, node: number, bit: number): Literal =>
  logic.variable(`h${node}.${bit}`);
export const signExtended = (value: Literal[], width: number): Literal[] =>
  range(width).map((bit) => value[Math.min(bit, value.length - 1)]);

/** The rounding of `total`'s upper bits, which the bits below may mend. */
function upperBits(logic: Logic, total: Literal[], { shift, rounding }: RoundNode): Literal[] {
  const [lowest, ...upper] = total.slice(shift);
  const lost = logic.any(total.slice(0, shift));
  if (rounding === 'odd') return [logic.any([lowest, lost]), ...upper];
  return [rounding === 'half-even' ? logic.all([lowest, lost]) : lowest, ...upper];
}

const literalsOf = (value: bigint, bits: number): Literal[] =>
  range(bits).map((bit) => Number((value >> BigInt(bit)) & 1n));

/** `roundingSum`, held against the definition. Both repeat every four halves, and step only beside a half. */
function checkedRoundingSum(logic: Logic, node: RoundNode): ReturnType<typeof roundingSum> {
  const { operand, addend } = roundingSum(node);
  const { shift, rounding, operands } = node;
  const signed = (value: bigint, negative: boolean): bigint => (negative ? -value : value);
  for (const halves of range(5)) {
    for (const beside of [-1n, 0n, 1n]) {
      const value = (BigInt(halves) << BigInt(shift - 1)) + beside;
      const wanted = signed(roundShift(signed(value, operands[0].negative), shift, rounding), node.negated);
      const got = upperBits(logic, literalsOf(signed(value, operand.negative) + addend, shift + 4), node);
      if (got.join() !== literalsOf(wanted, 4).join()) throw new Error(`folding misrounds ${rounding}`);
    }
  }
  return { operand, addend };
}

/** A graph's words in one mode, bit by bit, modulo 2^bits. */
export class GraphBits {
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

  /** An output as the port shows it, if words of `width` bits are clipped there. It throws if that would change it. */
  output(term: Term, { width, clip }: Pick<Results, 'width' | 'clip'>): Literal[] {
    const { graph, output } = this.request;
    const last = graph.nodes[term.node];
    const isClipped = last.op === 'saturate' && last.width === clip && term.shift === 0;
    const sent = isClipped ? last.operands[0] : term;
    const room = isClipped ? width : Math.min(width, clip ?? width);
    const isCutByPort = clip === undefined && width === output.width;
    if (width > this.bits || (termWidth(graph, sent) > room && !isCutByPort))
      throw new Error(`folding overflows node ${term.node}`);
    return this.clipped(this.term(sent).slice(0, width), clip ?? width);
  }

  private clipped(value: Literal[], width: number): Literal[] {
    if (value.length <= width) return value;
    const { logic } = this;
    const [sign, upper] = [value[value.length - 1], value.slice(width - 1, -1)];
    const fits = logic.mux(sign, logic.all(upper), negated(logic.any(upper)));
    return [...value.slice(0, width - 1).map((bit) => logic.mux(fits, bit, negated(sign))), sign];
  }

  /** Throws unless the term, plus `addend`, is whole in a word. Returns its width. */
  private checkFits(term: Term, addend = 0n): number {
    const { low, high } = termInterval(this.request.graph.ranges[term.node], term);
    const width = signedWidth({ low: low + addend, high: high + addend });
    if (width > this.bits) throw new Error(`folding overflows node ${term.node}`);
    return width;
  }

  private number(value: bigint): Literal[] {
    return literalsOf(value, this.bits);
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
        const { operand, addend } = checkedRoundingSum(logic, node);
        this.checkFits(operand, addend);
        const total = this.add(this.number(addend), this.term(operand), operand.negative);
        return upperBits(logic, total, node);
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
      default:
        throw new Error(`a ${node.op} cannot be folded`);
    }
  }
}
