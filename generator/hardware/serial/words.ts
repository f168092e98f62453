import { range } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import { aged, all, any, type Bit, type Cell, type Circuit, LOW, mux, not, tap, timing } from './circuit.js';

/** The bit that stands `position` places above the lowest of the current digit. */
export type Word = (position: number) => Bit;

export type Label = Pick<Cell, 'name' | 'stage' | 'note'>;

/** Up to this many bits of a word go straight into one gate. */
const FEW_BITS = 3;

/** A helper's label: no node's name ends as its own does. */
export const beside = ({ name, stage }: Label, role: string): Label => ({ name: `${name}_${role}`, stage });

/** Builds a circuit from operations on whole words. */
export class WordBuilder implements Circuit {
  readonly cells: Cell[] = [];
  readonly first: Bit;
  private readonly last: Bit;

  constructor(
    readonly clocks: number,
    readonly digit: number,
    readonly bits: number,
  ) {
    this.first = this.when((clock) => clock === 0);
    this.last = this.when((clock) => clock === clocks - 1);
  }

  when(isHigh: (clock: number) => boolean): Bit {
    return timing(this.clocks, isHigh);
  }

  /** A bit of the cell that is added next. */
  own(lane: number, age: number): Bit {
    return tap(this.cells.length, lane, age);
  }

  cell(cell: Cell): Bit[] {
    const index = this.cells.push(cell) - 1;
    return cell.bits.map((_, lane) => tap(index, lane));
  }

  /** The word whose digits are the lowest of these bits. */
  word(bits: Bit[]): Word {
    return (position) => aged(bits[modulo(position, this.digit)], -Math.floor(position / this.digit));
  }

  digitOf(word: Word): Bit[] {
    return range(this.digit).map(word);
  }

  number(value: bigint): Bit[] {
    return this.digitOf((lane) =>
      this.when((clock) => ((value >> BigInt(clock * this.digit + lane)) & 1n) === 1n),
    );
  }

  /** word · 2^shift. The bits that the delay brings in are the last frame's, so they are masked. */
  shiftedUp(word: Word, shift: number): Bit[] {
    if (shift >= this.bits) return this.number(0n);
    return this.digitOf((lane) =>
      mux(
        this.when((clock) => clock * this.digit + lane < shift),
        LOW,
        word(lane - shift),
      ),
    );
  }

  /** For the next cell: the word's lowest `valid` bits, sign-extended to at least `needed`. */
  extended(word: Word, valid: number, needed: number): Bit[] {
    if (needed <= valid) return this.digitOf(word);
    const [signClock, signLane] = [Math.floor((valid - 1) / this.digit), (valid - 1) % this.digit];
    const isLastDigit = (signClock + 1) * this.digit >= needed;
    const held = (lane: number): Bit =>
      isLastDigit
        ? word(lane)
        : mux(
            this.when((clock) => clock > signClock),
            this.own(this.digit - 1, 1),
            word(lane),
          );
    return this.digitOf((lane) =>
      lane <= signLane
        ? held(lane)
        : mux(
            this.when((clock) => clock >= signClock),
            held(signLane),
            word(lane),
          ),
    );
  }

  /** a − b = a + ~b + 1 */
  add(label: Label, left: Bit[], right: Bit[], subtract = false): Word {
    const sum = {
      addend: subtract ? right.map(not) : right,
      carry: subtract,
      last: this.last,
      inverted: false,
    };
    return this.word(this.cell({ ...label, bits: left, sum }));
  }

  /** In clock 0: whether any of the word's lowest `count` bits is set. */
  anyBelow(label: Label, word: Word, count: number): Bit {
    const digits = Math.floor(count / this.digit);
    if (digits === 0 || count <= FEW_BITS) return any(range(count).map(word));
    const bits = [mux(this.last, LOW, any([this.own(0, 1), ...this.digitOf(word)]))];
    const [sticky] = this.cell({ ...beside(label, 'sticky'), bits, registered: true });
    return any([
      aged(sticky, 1 - digits),
      ...range(count)
        .slice(digits * this.digit)
        .map(word),
    ]);
  }

  /** A bit of clock 0, held for the frame. */
  held(label: Label, bit: Bit): Bit {
    return this.cell({ ...label, bits: [mux(this.first, bit, this.own(0, 1))] })[0];
  }

  /** The word of a signed number that is there all at once in clock 0. */
  serialised(label: Label, value: Bit[]): Word {
    const top = value.length - 1;
    const bits = range(Math.max(value.length, this.digit)).map((lane) =>
      mux(this.first, value[Math.min(lane, top)], this.own(Math.min(lane + this.digit, top), 1)),
    );
    return this.word(this.cell({ ...label, bits }));
  }

  /** A signed number that is there all at once, saturated to `width` bits. */
  clipped(label: Label, value: Bit[], width: number): Bit[] {
    if (value.length <= width) return value;
    const [sign, upper] = [value[value.length - 1], value.slice(width - 1, -1)];
    const [fits] = this.cell({ ...beside(label, 'fits'), bits: [mux(sign, all(upper), not(any(upper)))] });
    return [...value.slice(0, width - 1).map((bit) => mux(fits, bit, not(sign))), sign];
  }
}
