import type { Cell, Net } from '../../modules.js';
import { type Bit, isKnown, type Words } from '../algebra/bits.js';
import { cellOutput, compared, saturation } from './cells.js';
import { cellTitle, isRegister, isSet, type Netlist, Undecided } from './netlist.js';

/** What a clock's logic starts from. */
export interface Boundary {
  input(port: string, index: number): Bit;
  register(cell: Cell, index: number): Bit;
  /** An `x`, or a wire with no driver. */
  undefined(): Bit;
}

/** A cell's bits, or the port that a multiplexer passes on. */
type Output = Bit[] | 'A' | 'B';

/** The logic of one clock. A net is worked out when it is first asked for. */
export class Frame {
  private readonly nets = new Map<Net, Bit>();
  private readonly cells = new Map<Cell, Output | 'open'>();

  constructor(
    private readonly netlist: Netlist,
    private readonly words: Words,
    private readonly boundary: Boundary,
  ) {}

  read(nets: Net[]): Bit[] {
    return nets.map((net) => this.bit(net));
  }

  bit(net: Net): Bit {
    if (typeof net !== 'number') return net === '0' ? 0 : net === '1' ? 1 : this.boundary.undefined();
    let bit = this.nets.get(net);
    if (bit === undefined) this.nets.set(net, (bit = this.driven(net)));
    return bit;
  }

  /** What a bit of a register holds after this clock. */
  next(register: Cell, index: number): Bit {
    if (this.isReset(register)) return register.parameters.ARST_VALUE.at(-1 - index) === '1' ? 1 : 0;
    return this.bit(register.connections.D[index]);
  }

  /** Whether a register's asynchronous reset acts. */
  isReset(register: Cell): boolean {
    if (register.type !== '$adff') return false;
    const level = this.bit(register.connections.ARST[0]);
    if (!isKnown(level)) throw new Undecided(`The reset of ${cellTitle(register)} is not the core's.`);
    return level === Number(isSet(register, 'ARST_POLARITY'));
  }

  private driven(net: number): Bit {
    const driver = this.netlist.driverOf(net);
    if (!driver) return this.boundary.undefined();
    const { cell, port, index } = driver;
    if (!cell) return this.boundary.input(port, index);
    if (isRegister(cell)) return this.boundary.register(cell, index);
    const output = this.once(cell);
    return typeof output === 'string' ? this.bit(cell.connections[output][index]) : output[index];
  }

  /** With a constant select, only the chosen port is read, a bit at a time: a shift register feeds itself so. */
  private multiplexed(cell: Cell): Output {
    const read = this.reader(cell);
    const test = this.netlist.driverOf(cell.connections.S[0]);
    const operands =
      test?.cell?.type === '$eq' && test.index === 0 && compared(test.cell, this.reader(test.cell));
    if (operands && !operands.flat().every(isKnown)) {
      const clipped = saturation(this.words, operands, read('B'), read('A'));
      if (clipped) return clipped;
    }
    const [select] = read('S');
    if (isKnown(select)) return select === 1 ? 'B' : 'A';
    throw new Undecided(`The data choose at ${cellTitle(cell)}, which is no saturation.`);
  }

  private reader(cell: Cell): (port: string) => Bit[] {
    return (port) => this.read(cell.connections[port]);
  }

  private once(cell: Cell): Output {
    const known = this.cells.get(cell);
    if (known === 'open') throw new Undecided(`A loop with no register runs through ${cellTitle(cell)}.`);
    if (known) return known;
    this.cells.set(cell, 'open');
    const output =
      cell.type === '$mux' ? this.multiplexed(cell) : cellOutput(this.words, cell, this.reader(cell));
    this.cells.set(cell, output);
    return output;
  }
}
