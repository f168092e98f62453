import { range } from '../../generator/math/matrix.js';
import { type Bit, constant, HIGH, type Logic, LOW, not, Unmodelled } from './logic.js';
import { type Cell, type Module, type Modules, type Net, parameter } from '../modules.js';
import { operate, selected } from './operators.js';

/** A bit of a cell's output, or of the module's input if there is no cell. */
interface Driver {
  instance?: string;
  cell?: Cell;
  port: string;
  index: number;
}

/** One column of an abstract memory: while `known`, it has `value` at the address `at`. */
export interface RememberedBit {
  column: number;
  known: Bit;
  at: Bit[];
  value: Bit;
}

/** What all the instances of one model share. */
export interface Model {
  logic: Logic;
  modules: Modules;
  clock: Bit;
  /** While set, arithmetic and memories that are not yet in gates give any value that a function or a memory could. */
  abstracts: boolean;
  /** An abstract memory remembers the one word that is written while `now` is high, until `forgets` is. */
  remembers?: { now: Bit; forgets: Bit; words: RememberedBit[] };
}

const ARITHMETIC = new Set(['$add', '$sub', '$neg', '$mul']);
const FLIP_FLOPS = new Set(['$dff', '$adff', '$aldff']);
const BUILDING: Bit = -1;

const driverTables = new WeakMap<Module, Map<Net, Driver[]>>();

function driversOf(module: Module): Map<Net, Driver[]> {
  const drivers = new Map<Net, Driver[]>();
  const note = (nets: Net[], driver: Omit<Driver, 'index'>): void =>
    nets.forEach((net, index) => drivers.set(net, [...(drivers.get(net) ?? []), { ...driver, index }]));
  for (const [port, { direction, bits }] of Object.entries(module.ports)) {
    if (direction !== 'output') note(bits, { port });
  }
  for (const [instance, cell] of Object.entries(module.cells)) {
    for (const [port, nets] of Object.entries(cell.connections)) {
      if (cell.port_directions?.[port] !== 'input') note(nets, { instance, cell, port });
    }
  }
  driverTables.set(module, drivers);
  return drivers;
}

function remembered<Key, Value>(table: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!table.has(key)) table.set(key, make());
  return table.get(key) as Value;
}

/** One instance of a module. A wire is put in gates when it is asked for, so what no claim reads costs nothing. */
export class Circuit {
  private readonly drivers: Map<Net, Driver[]>;
  private readonly logic: Logic;
  private readonly bits = new Map<Net, Bit>();
  private readonly words = new Map<Cell, Bit[]>();
  private readonly steadies = new Map<Net | Cell, Bit>();
  private readonly stored = new Map<string, Bit>();
  private readonly children = new Map<string, Circuit>();

  constructor(
    private readonly model: Model,
    readonly module: Module,
    private readonly outside: Record<'bit' | 'steady', (port: string, index: number) => Bit>,
    private readonly path = '',
  ) {
    this.logic = model.logic;
    this.drivers = driverTables.get(module) ?? driversOf(module);
  }

  port(name: string): Bit[] {
    return this.word(this.module.ports[name].bits);
  }

  child(instance: string): Circuit {
    return remembered(this.children, instance, () => {
      const { type, connections } = this.module.cells[instance];
      const net = (port: string, index: number): Net => connections[port]?.[index] ?? 'z';
      const outside = {
        bit: (port: string, index: number): Bit => this.bit(net(port, index)),
        steady: (port: string, index: number): Bit => this.steady(net(port, index)),
      };
      return new Circuit(this.model, this.model.modules[type] as Module, outside, `${this.path}${instance}.`);
    });
  }

  word(nets: Net[]): Bit[] {
    return nets.map((net) => this.bit(net));
  }

  bit(net: Net): Bit {
    if (typeof net === 'string') return net === '0' ? LOW : net === '1' ? HIGH : this.logic.input();
    return this.once(this.bits, net, () => this.build(net));
  }

  /**
   * High only if the wire is as it was a clock ago, because each register that it reads kept its value.
   * This needs none of the values, so it is as cheap for a multiplier as for a wire.
   */
  steady(net: Net): Bit {
    if (typeof net === 'string') return net === '0' || net === '1' ? HIGH : LOW;
    return this.once(this.steadies, net, () => {
      const driver = this.driver(net);
      if (!driver) return LOW;
      const { cell, port, index, instance = '' } = driver;
      if (!cell) return this.outside.steady(port, index);
      if (this.model.modules[cell.type]) {
        const child = this.child(instance);
        return child.steady(child.module.ports[port].bits[index]);
      }
      const { logic } = this;
      const { A, B, S, D } = cell.connections;
      if (cell.type === '$dff') return logic.past(this.keeps(D[index], net));
      if (FLIP_FLOPS.has(cell.type)) return logic.unchanged(this.bit(net));
      if (cell.type === '$mux') return logic.all([A[index], B[index], S[0]].map((from) => this.steady(from)));
      return this.steadyInputs(cell);
    });
  }

  private once<Key>(table: Map<Key, Bit>, key: Key, make: () => Bit): Bit {
    const known = table.get(key);
    if (known === BUILDING) throw new Unmodelled('it has a combinational loop');
    if (known !== undefined) return known;
    table.set(key, BUILDING);
    const bit = make();
    table.set(key, bit);
    return bit;
  }

  private driver(net: Net): Driver | undefined {
    const drivers = this.drivers.get(net) ?? [];
    if (drivers.length > 1) throw new Unmodelled('a wire has two drivers');
    return drivers.at(0);
  }

  private steadyInputs(cell: Cell): Bit {
    return this.once(this.steadies, cell, () => {
      // A part-select out of range is undefined, and so may change.
      if (!('Y' in cell.connections) || cell.type === '$shiftx') return LOW;
      const { A = [], B = [], S = [] } = cell.connections;
      return this.logic.all([...A, ...B, ...S].map((net) => this.steady(net)));
    });
  }

  /** High only if multiplexers pass `register` on to `net`. */
  private keeps(net: Net, register: Net): Bit {
    if (net === register) return HIGH;
    const { cell, index = 0 } = (typeof net === 'number' && this.driver(net)) || {};
    if (cell?.type !== '$mux') return LOW;
    const { A, B, S } = cell.connections;
    const [high, low] = [B, A].map((nets) => this.keeps(nets[index], register));
    return high === low ? high : this.logic.choose(this.bit(S[0]), high, low);
  }

  private build(net: Net): Bit {
    const { logic } = this;
    const driver = this.driver(net);
    if (!driver) return logic.input();
    const { cell, port, index, instance = '' } = driver;
    if (!cell) return this.outside.bit(port, index);
    if (this.model.modules[cell.type]) {
      const child = this.child(instance);
      return child.bit(child.module.ports[port].bits[index]);
    }
    if (FLIP_FLOPS.has(cell.type)) return this.flipFlop(cell, index);
    if (cell.type === '$mem_v2') return this.read(instance, cell, index);
    if (!('Y' in cell.connections)) throw new Unmodelled(`it has a ${cell.type} cell`);
    const { A = [], B = [], S, Y } = cell.connections;
    if (cell.type === '$mux' || cell.type === '$pmux') {
      // The cases of a Verilog `case` that Yosys joins in one cell exclude each other.
      return S.reduce<Bit>(
        (rest, select, at) => logic.choose(this.bit(select), this.bit(B[at * Y.length + index]), rest),
        this.bit(A[index]),
      );
    }
    if (this.model.abstracts && ARITHMETIC.has(cell.type) && !this.words.has(cell)) {
      const [steady, fresh] = [this.steadyInputs(cell), logic.input()];
      const value = (before: Bit): Bit => logic.choose(steady, before, fresh);
      return value(logic.register(value));
    }
    return remembered(this.words, cell, () => operate(logic, cell, this.word(A), this.word(B)))[index];
  }

  private requireClock(net: Net, rising: boolean): void {
    if (!rising || this.bit(net) !== this.model.clock) {
      throw new Unmodelled('a register does not run on the rising edge of the clock');
    }
  }

  /** An asynchronous reset shows at once, and lasts through the next edge. */
  private flipFlop(cell: Cell, index: number): Bit {
    const { logic } = this;
    const { CLK, D, Q, ARST, ALOAD, AD } = cell.connections;
    this.requireClock(CLK[0], parameter(cell, 'CLK_POLARITY') === 1);
    const overridden = (bit: Bit): Bit => {
      if (cell.type === '$dff') return bit;
      const [control, polarity, value] =
        cell.type === '$adff'
          ? [ARST[0], 'ARST_POLARITY', cell.parameters.ARST_VALUE.at(-1 - index) ?? '0']
          : [ALOAD[0], 'ALOAD_POLARITY', AD[index]];
      const active = parameter(cell, polarity) === 1 ? this.bit(control) : not(this.bit(control));
      return logic.choose(active, this.bit(value), bit);
    };
    return overridden(logic.register(() => overridden(this.bit(D[index])), `${this.path}${Q[index]}`));
  }

  /** A bit of a read port. A memory that is written starts with any contents. */
  private read(instance: string, cell: Cell, index: number): Bit {
    const { logic } = this;
    const { abstracts, remembers } = this.model;
    if (abstracts && !remembers) return logic.input();
    const [width, size, offset, addressBits, writers] = ['WIDTH', 'SIZE', 'OFFSET', 'ABITS', 'WR_PORTS'].map(
      (name) => parameter(cell, name),
    );
    const { INIT, RD_CLK_ENABLE, WR_CLK_ENABLE, WR_CLK_POLARITY } = cell.parameters;
    if (RD_CLK_ENABLE.includes('1') || offset !== 0) throw new Unmodelled('it has an unusual memory');
    const { RD_ADDR, WR_ADDR, WR_CLK, WR_DATA, WR_EN } = cell.connections;
    WR_CLK.forEach((net) => this.requireClock(net, !`${WR_CLK_ENABLE}${WR_CLK_POLARITY}`.includes('0')));
    const address = (nets: Net[], port: number): Bit[] =>
      this.word(nets.slice(port * addressBits, (port + 1) * addressBits));
    const column = index % width;
    const readAddress = address(RD_ADDR, Math.floor(index / width));
    const enable = (port: number): Bit => this.bit(WR_EN[port * width + column]);
    const next = (at: Bit[], kept: Bit): Bit =>
      range(writers).reduce((rest, port) => {
        const writes = logic.and(enable(port), logic.equal(address(WR_ADDR, port), at));
        return logic.choose(writes, this.bit(WR_DATA[port * width + column]), rest);
      }, kept);
    if (abstracts && remembers) {
      if (writers === 0) return logic.input();
      const { now, forgets } = remembers;
      const starts = logic.and(now, enable(0));
      const moved = (level: number, old: Bit): Bit => logic.choose(starts, address(WR_ADDR, 0)[level], old);
      const shared = (key: string, after: (old: Bit) => Bit): Bit =>
        remembered(this.stored, `${instance} ${starts} ${key}`, () => logic.register(after));
      const at = range(addressBits).map((level) => shared(`${level}`, (old) => moved(level, old)));
      const known = shared('known', (old) => logic.and(not(forgets), logic.or(old, starts)));
      const word = logic.register((kept) =>
        next(
          at.map((old, level) => moved(level, old)),
          kept,
        ),
      );
      remembers.words.push({ column, known, at, value: word });
      const inside = selected(
        logic,
        at,
        size,
        () => HIGH,
        () => LOW,
      );
      return logic.choose(logic.all([known, inside, logic.equal(at, readAddress)]), word, logic.input());
    }
    const content = (at: number): Bit => {
      if (writers === 0) return this.bit(INIT.at(-1 - at * width - column) ?? 'x');
      const name = `${this.path}${instance}[${at}][${column}]`;
      return remembered(this.stored, name, () =>
        logic.register((kept) => next(constant(at, addressBits), kept), name),
      );
    };
    return selected(logic, readAddress, size, content, () => logic.input());
  }
}
