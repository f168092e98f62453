import { range } from '../../generator/math/matrix.js';
import type { Cell, Net } from '../modules.js';
import { type Bit, isKnown, isSame, Words } from './algebra/bits.js';
import { Algebra } from './algebra/values.js';
import { Frame } from './circuit/frame.js';
import { cellTitle, isRegister, isSet, type Netlist, Undecided } from './circuit/netlist.js';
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
  private readonly words = new Words(new Algebra());
  private readonly free = new Map<Net, Bit>();
  private readonly netOfFree = new Map<object, Net>();
  private readonly running: Frame;
  private readonly resetting: Frame;

  constructor(
    private readonly netlist: Netlist,
    private readonly control: Control,
  ) {
    this.running = this.frame(runningLevels(control));
    this.resetting = this.frame({ [control.reset.name]: control.reset.activeLow ? 0 : 1 });
  }

  /** Every register runs on the clock's rising edge, and while the enable is low it holds, as do the outputs. */
  checkFreezing(outputPort: string): void {
    const { netlist, running } = this;
    const { clock, enable, validOut, stream } = this.control;
    const frozen = this.frame({ ...runningLevels(this.control), [enable]: 0 });
    for (const cell of netlist.registers) {
      const { CLK, Q } = cell.connections;
      if (!isSame(running.bit(CLK[0]), this.freeBit(netlist.port(clock)[0])) || !isSet(cell, 'CLK_POLARITY'))
        throw new Undecided(`The rising edge of ${clock} does not clock ${cellTitle(cell)}.`);
      if (!Q.every((net, index) => isSame(frozen.next(cell, index), this.freeBit(net))))
        throw new Undecided(`A low ${enable} does not freeze ${cellTitle(cell)}.`);
    }
    if (!netlist.hasPort(clock)) return;
    for (const port of [outputPort, validOut]) {
      if (netlist.sourcesOf(netlist.port(port)).has(netlist.port(enable)[0]))
        throw new Undecided(`${port} depends on ${enable} within a clock.`);
    }
    const ready = stream && netlist.port(stream.sourceReady)[0];
    if (ready !== undefined && (running.bit(ready) !== 1 || frozen.bit(ready) !== 0))
      throw new Undecided(`${stream?.sourceReady} is not the ${enable}.`);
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
    const { name, async } = this.control.reset;
    if (
      (register.type === '$adff') !== async ||
      indices.some((index) => this.resetting.next(register, index) !== 0)
    )
      throw new Undecided(
        `${name} does not clear ${cellTitle(register)} ${async ? 'at once' : 'on a clock edge'}.`,
      );
  }

  private freeBit(net: Net): Bit {
    const bit = this.free.get(net) ?? this.words.anyBit();
    this.free.set(net, bit);
    if (!isKnown(bit)) this.netOfFree.set(bit.word.quantity, net);
    return bit;
  }

  private frame(levels: Record<string, Bit>): Frame {
    return new Frame(this.netlist, this.words, {
      input: (port, index) =>
        Object.hasOwn(levels, port) ? levels[port] : this.freeBit(this.netlist.port(port)[index]),
      register: ({ connections: { Q } }, index) => this.freeBit(Q[index]),
      undefined: () => this.words.anyBit(),
    });
  }
}
