import type { Random } from '../../../generator/math/random.js';
import type { Cell } from '../../modules.js';
import { type Bit, numberOf, Words } from '../algebra/bits.js';
import { Algebra } from '../algebra/values.js';
import { Frame } from './frame.js';
import type { Netlist } from './netlist.js';

/** Runs a netlist on numbers. Registers start at random, and so does whatever is undefined. */
export class Simulation {
  private readonly words = new Words(new Algebra());
  private state: Map<Cell, Bit[]>;

  constructor(
    private readonly netlist: Netlist,
    private readonly random: Random,
  ) {
    this.state = new Map(
      netlist.registers.map((cell) => [cell, cell.connections.Q.map(() => this.anyBit())]),
    );
  }

  /** One clock. It gives the ports named in `outputs`, as they are before the edge. */
  clock(inputs: Record<string, bigint>, outputs: string[]): Record<string, bigint> {
    const { netlist, state } = this;
    const frame = new Frame(netlist, this.words, {
      input: (port, index) => (((inputs[port] ?? 0n) >> BigInt(index)) & 1n ? 1 : 0),
      register: (cell, index) => (state.get(cell) as Bit[])[index],
      undefined: () => this.anyBit(),
    });
    this.state = new Map(
      netlist.registers.map((cell) => [cell, cell.connections.Q.map((_, index) => frame.next(cell, index))]),
    );
    return Object.fromEntries(outputs.map((port) => [port, numberOf(frame.read(netlist.port(port)))]));
  }

  private anyBit(): Bit {
    return this.random.pick([0, 1] as const);
  }
}
