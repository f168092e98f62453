import { range } from '../../generator/math/matrix.js';
import { type Bit, isKnown, isSame, Words } from './algebra/bits.js';
import { Algebra } from './algebra/values.js';
import { Frame } from './circuit/frame.js';
import {
  type Cell,
  cellTitle,
  isRegister,
  isSet,
  type Net,
  type Netlist,
  Undecided,
} from './circuit/netlist.js';
import type { Control } from './subject.js';

/** A register that keeps the `value` of the last valid vector, which came in `age` enabled clocks before. */
export interface History {
  value: Net[];
  age: number;
}

/** Conditions around a register's assignment. */
const DEEPEST_ENABLE = 8;

/** The control inputs while vectors move on. */
export function runningLevels({ reset, enable }: Control): Record<string, 0 | 1> {
  return { [reset.name]: reset.activeLow ? 1 : 0, [enable]: 1 };
}

/** What one clock does to a module's registers, from any state. */
export class Timing {
  /** On a stream, the registers that one clock with a ready sink sets to a constant. */
  readonly steady = new Map<Net, 0 | 1>();
  private readonly words = new Words(new Algebra());
  private readonly free = new Map<Net, Bit>();
  private readonly netOfFree = new Map<object, Net>();
  private readonly running: Frame;
  private readonly resetting: Frame;

  constructor(
    private readonly netlist: Netlist,
    private readonly control: Control,
  ) {
    const levels = runningLevels(control);
    if (control.isStream) this.findSteady(this.frame(levels));
    this.running = this.frame(levels, this.steady);
    this.resetting = this.frame({ [control.reset.name]: control.reset.activeLow ? 0 : 1 });
  }

  /** Every register runs on the clock's rising edge, and on plain ports holds while `ce` is low. */
  checkRegisters(): void {
    const { clock, enable, isStream } = this.control;
    const frozen = this.frame({ ...runningLevels(this.control), [enable]: 0 });
    for (const cell of this.netlist.registers) {
      const { CLK, Q } = cell.connections;
      if (CLK[0] !== this.netlist.port(clock)[0] || !isSet(cell, 'CLK_POLARITY'))
        throw new Undecided(`The rising edge of ${clock} does not clock ${cellTitle(cell)}.`);
      if (!isStream && !Q.every((net, index) => isSame(frozen.next(cell, index), this.freeBit(net))))
        throw new Undecided(`A low ${enable} does not freeze ${cellTitle(cell)}.`);
    }
  }

  /** A net must be the input's valid, through registers that the reset clears. This is how many. */
  validAge(net: Net): number {
    const { validIn } = this.control;
    let bit = this.running.bit(net);
    for (let age = 0; age <= this.free.size; age++) {
      const source = isKnown(bit) ? undefined : this.netOfFree.get(bit.word.quantity);
      if (source === undefined || !isSame(bit, this.freeBit(source))) break;
      if (source === this.netlist.port(validIn)[0]) return age;
      const { cell, index = 0 } = this.netlist.driverOf(source) ?? {};
      if (!cell || !isRegister(cell)) break;
      this.checkCleared(cell, [index]);
      bit = this.running.next(cell, index);
    }
    throw new Undecided(`A valid bit is not ${validIn}, delayed.`);
  }

  /** Undefined for a register that takes a new value on every enabled clock. */
  historyOf(register: Cell): History | undefined {
    const { D, Q } = register.connections;
    if (this.running.isReset(register)) return undefined;
    for (let nets = D, step = 0; step < DEEPEST_ENABLE; step++) {
      const mux = this.netlist.driverOf(nets[0])?.cell;
      if (mux?.type !== '$mux' || mux.connections.Y.join() !== nets.join()) break;
      const { A, B, S } = mux.connections;
      const select = this.running.bit(S[0]);
      if (A.join() === Q.join()) {
        if (isKnown(select)) break;
        this.checkCleared(register, range(Q.length));
        return { value: B, age: this.validAge(S[0]) };
      }
      if (!isKnown(select)) break;
      nets = select === 1 ? B : A;
    }
    return undefined;
  }

  private checkCleared(register: Cell, indices: number[]): void {
    if (indices.some((index) => this.resetting.next(register, index) !== 0))
      throw new Undecided(`${this.control.reset.name} does not clear ${cellTitle(register)}.`);
  }

  private findSteady(frame: Frame): void {
    for (const cell of this.netlist.registers.filter(({ connections }) => connections.Q.length === 1)) {
      try {
        const next = frame.next(cell, 0);
        if (isKnown(next)) this.steady.set(cell.connections.Q[0], next);
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
      }
    }
  }

  private freeBit(net: Net): Bit {
    const bit = this.free.get(net) ?? this.words.anyBit();
    this.free.set(net, bit);
    if (!isKnown(bit)) this.netOfFree.set(bit.word.quantity, net);
    return bit;
  }

  private frame(levels: Record<string, Bit>, known = new Map<Net, Bit>()): Frame {
    return new Frame(this.netlist, this.words, {
      input: (port, index) =>
        Object.hasOwn(levels, port) ? levels[port] : this.freeBit(this.netlist.port(port)[index]),
      register: ({ connections: { Q } }, index) => known.get(Q[index]) ?? this.freeBit(Q[index]),
      undefined: () => this.words.anyBit(),
    });
  }
}
