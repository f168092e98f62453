import { range } from '../../generator/math/matrix.js';
import { modeCount } from '../../generator/plan/plan.js';
import type { Cell } from '../modules.js';
import { type Bit, bitsOf, not, type Words } from './algebra/bits.js';
import { constant, type Value } from './algebra/values.js';
import { Frame } from './circuit/frame.js';
import { cellTitle, type Netlist, Undecided } from './circuit/netlist.js';
import type { Subject } from './subject.js';
import { type History, runningLevels, type Timing } from './timing.js';

/** How many values of its type port a module tells apart. */
export function typeCodes(netlist: Netlist, { plan, typePort }: Subject): number {
  return modeCount(plan) > 1 ? 2 ** netlist.port(typePort).length : 1;
}

/** One vector on its way through a module. Of the vectors before and after it, nothing is assumed. */
export class Flight {
  private readonly frames = new Map<string, Frame>();
  private readonly histories = new Map<Cell, History | undefined>();
  private readonly held = new Map<Cell, Bit[] | 'open'>();
  private readonly lanes: Bit[][];

  constructor(
    private readonly netlist: Netlist,
    private readonly subject: Subject,
    private readonly timing: Timing,
    private readonly words: Words,
    inputs: Value[],
  ) {
    const { width, format } = subject.input;
    // Offset binary is two's complement with the top bit inverted.
    this.lanes = inputs.map((value) =>
      bitsOf(value, width).map((bit, index) => (format === 'offset' && index === width - 1 ? not(bit) : bit)),
    );
  }

  /** The logic, `age` enabled clocks after the vector came in with this value on the type port. */
  frame(code: number, age: number): Frame {
    const key = `${code} ${age}`;
    const frame =
      this.frames.get(key) ??
      new Frame(this.netlist, this.words, {
        input: (port, index) => this.input(code, age, port, index) ?? this.words.anyBit(),
        register: (cell, index) => this.register(code, age, cell, index) ?? this.words.anyBit(),
        undefined: () => this.words.anyBit(),
      });
    this.frames.set(key, frame);
    return frame;
  }

  private input(code: number, age: number, port: string, index: number): Bit | undefined {
    const { control, input, typePort, plan } = this.subject;
    const levels = runningLevels(control);
    if (Object.hasOwn(levels, port)) return levels[port];
    if (age > 0) return undefined;
    if (port === control.validIn) return 1;
    if (port === typePort && modeCount(plan) > 1) return bitsOf(constant(BigInt(code)), index + 1)[index];
    if (port !== input.port) return undefined;
    const pitch = this.netlist.port(port).length / plan.inputs;
    return this.lanes[Math.floor(index / pitch)][index % pitch];
  }

  private register(code: number, age: number, cell: Cell, index: number): Bit | undefined {
    if (!this.histories.has(cell)) this.histories.set(cell, this.timing.historyOf(cell));
    const history = this.histories.get(cell);
    if (history) return history.age === age ? this.previous(cell, history)[index] : undefined;
    return age > 0 ? this.frame(code, age - 1).next(cell, index) : undefined;
  }

  private previous(cell: Cell, { value, age }: History): Bit[] {
    const known = this.held.get(cell);
    if (known === 'open') throw new Undecided(`The history in ${cellTitle(cell)} feeds itself.`);
    if (known) return known;
    this.held.set(cell, 'open');
    const byMode = range(typeCodes(this.netlist, this.subject)).map((code) =>
      this.words.signed(this.frame(code, age).read(value)),
    );
    const bits = bitsOf(this.words.algebra.delay(byMode, false), value.length);
    this.held.set(cell, bits);
    return bits;
  }
}
