import {
  type GraphNode,
  type RangedGraph,
  type RoundNode,
  roundsWithCarry,
  type Term,
  termKey,
  termWidth,
} from '../../adders/graph/graph.js';
import { range } from '../../math/matrix.js';
import { aged, all, any, type Bit, type FrameFact, LOW, mux } from './circuit.js';
import { factorsInOrder, roundingSum } from './demand.js';
import { beside, type Label, type Word, type WordBuilder } from './words.js';

/** Turns each node of an adder graph into cells that work a digit at a time. */
export class SerialArithmetic {
  /** By node. */
  readonly words: Word[];
  private readonly shifts = new Map<string, Bit[]>();

  /** With `registeredMasks`, the mask of a shift is a flip-flop's reset, since a carry chain has no gate for it. */
  constructor(
    private readonly builder: WordBuilder,
    private readonly graph: RangedGraph,
    private readonly labels: Label[],
    private readonly registeredMasks: boolean,
  ) {
    this.words = [() => LOW];
  }

  /** Makes a node's word, of which the lowest `needed` bits are read. */
  build(index: number, needed: number): void {
    this.words[index] = this.wordFor(index, needed);
  }

  /** The digit of a term without its sign. With `inline`, a mask is left to the reader's own gates. */
  digit({ node, shift }: Term, stage: string, inline = false): Bit[] {
    const { builder } = this;
    const word = this.words[node];
    if (shift === 0 || node === 0) return builder.digitOf(word);
    if (shift > 0 && inline && !this.registeredMasks) return builder.shiftedUp(word, shift);
    const name = `${this.labels[node].name}_${shift > 0 ? `up${shift}` : `down${-shift}`}`;
    let bits = this.shifts.get(name);
    if (!bits) {
      bits = builder.cell(
        shift > 0
          ? { name, stage, bits: builder.shiftedUp(word, shift), registered: true }
          : {
              name,
              stage,
              bits: builder.extended((at) => word(at - shift), builder.bits + shift, builder.bits),
            },
      );
      this.shifts.set(name, bits);
    }
    return bits;
  }

  private wordFor(index: number, needed: number): Word {
    const { builder } = this;
    const [node, label] = [this.graph.nodes[index], this.labels[index]];
    const [first, second] = node.operands;
    const operand = (term: Term): Bit[] => this.digit(term, label.stage, true);
    switch (node.op) {
      case 'add':
        return builder.add(label, operand(first), operand(second), second.negative);
      case 'offset':
        return builder.add(label, operand(first), builder.number(1n << BigInt(node.shift)), node.negative);
      case 'round':
        return this.rounded(node, label, needed);
      case 'saturate':
        return builder.serialised(label, builder.clipped(label, this.atOnce(first, label), node.width));
      case 'delay':
        return this.previous(index, operand(first));
      case 'select':
        return this.selected(node, label);
      case 'product':
        return this.product(node, label);
      default:
        throw new Error(`${node.op} is no arithmetic`);
    }
  }

  /** Every bit of a term, as seen from clock 0. */
  private atOnce(term: Term, { stage }: Label): Bit[] {
    return range(termWidth(this.graph, term)).map(this.builder.word(this.digit(term, stage)));
  }

  /** After a half is added, a tie is where the lost bits are all zero. */
  private rounded(node: RoundNode, label: Label, needed: number): Word {
    const { builder } = this;
    const { shift, rounding } = node;
    const { operand, addend } = roundingSum(node);
    const [value, half] = [this.digit(operand, label.stage), builder.number(addend)];
    const total = !roundsWithCarry(rounding)
      ? builder.word(value)
      : operand.negative
        ? builder.add(beside(label, 'sum'), half, value, true)
        : builder.add(beside(label, 'sum'), value, half);
    const join = rounding === 'odd' ? any : rounding === 'half-even' ? all : undefined;
    const lowest = join?.([total(shift), builder.anyBelow(label, total, shift)]);
    const bits = builder.extended((at) => total(at + shift), builder.bits - shift, needed);
    if (lowest) bits[0] = mux(builder.first, lowest, bits[0]);
    return builder.word(builder.cell({ ...label, bits }));
  }

  /** The word goes round a loop of one frame until the next vector replaces it. */
  private previous(index: number, value: Bit[]): Word {
    const { builder } = this;
    const label = this.labels[index];
    const fact = (name: FrameFact): Bit => ({ is: 'frame', fact: name, from: 0 });
    const kept = builder.cell({
      ...beside(label, 'kept'),
      bits: value.map((bit, lane) => mux(fact('live'), bit, builder.own(lane, builder.clocks))),
      history: index,
    });
    const bits = kept.map((bit) => mux(fact('fresh'), LOW, aged(bit, builder.clocks)));
    return builder.word(builder.cell({ ...label, bits, registered: true }));
  }

  private selected({ operands }: GraphNode, label: Label): Word {
    const { builder } = this;
    const cases = [...new Map(operands.map((term) => [termKey(term), term]))].map(([key, term], at) => {
      const value = this.digit(term, label.stage, true);
      return {
        modes: range(operands.length).filter((mode) => termKey(operands[mode]) === key),
        bits: term.negative
          ? builder.digitOf(builder.add(beside(label, `minus${at}`), builder.number(0n), value, true))
          : value,
      };
    });
    const bits = builder.digitOf((lane) =>
      cases
        .slice(1)
        .reduce(
          (rest, one) => mux({ is: 'frame', fact: one.modes, from: 0 }, one.bits[lane], rest),
          cases[0].bits[lane],
        ),
    );
    return builder.word(builder.cell({ ...label, bits }));
  }

  /** Shift and add: a · b = Σ aᵢ · 2^i · b, where the sign bit of a counts negative. */
  private product(node: GraphNode, label: Label): Word {
    const { builder } = this;
    const [narrow, wide] = factorsInOrder(this.graph, node);
    const other = builder.word(this.digit(wide, label.stage));
    return this.atOnce(narrow, label).reduce(
      (total: Word, bit, at, { length }) => {
        const gate = builder.held(beside(label, `bit${at}`), bit);
        const bits = builder.shiftedUp(other, at).map((one) => mux(gate, one, LOW));
        const row = builder.cell({ ...beside(label, `row${at}`), bits });
        const isSign = at === length - 1;
        if (at === 0 && !isSign) return builder.word(row);
        return builder.add(isSign ? label : beside(label, `sum${at}`), builder.digitOf(total), row, isSign);
      },
      () => LOW,
    );
  }
}
