import type { Cell, Module, Net } from '../../modules.js';

export type Driver = { index: number } & (
  { cell: Cell; port?: undefined } | { cell?: undefined; port: string }
);

/** The RTL holds something that the proof cannot follow. */
export class Undecided extends Error {}

export const isSet = (cell: Cell, parameter: string): boolean => /1/.test(cell.parameters[parameter] ?? '');
export const isRegister = ({ type }: Cell): boolean => type === '$dff' || type === '$adff';

/** Such as "the $add cell at core.v:12". */
export function cellTitle({ type, attributes }: Cell): string {
  const place = attributes?.src?.split('|').findLast((each) => !/:0\./.test(each));
  return `the ${type} cell${place ? ` at ${place.replace(/(:\d+)\..*/, '$1')}` : ''}`;
}

/** A module with all that is inside it, as Yosys elaborates it and before any optimisation. */
export class Netlist {
  readonly registers: Cell[];
  readonly cellCount: number;
  private readonly drivers = new Map<Net, Driver[]>();

  constructor(private readonly module: Module) {
    const drive = (net: Net, driver: Driver): unknown =>
      this.drivers.set(net, [...(this.drivers.get(net) ?? []), driver]);
    for (const [port, { direction, bits }] of Object.entries(module.ports))
      if (direction !== 'output') bits.forEach((net, index) => drive(net, { port, index }));
    const cells = Object.values(module.cells);
    for (const cell of cells) {
      for (const [name, nets] of Object.entries(cell.connections))
        if (cell.port_directions?.[name] !== 'input')
          nets.forEach((net, index) => drive(net, { cell, index }));
    }
    this.cellCount = cells.length;
    this.registers = cells.filter(isRegister);
  }

  hasPort(name: string): boolean {
    return Object.hasOwn(this.module.ports, name);
  }

  port(name: string): Net[] {
    if (!this.hasPort(name)) throw new Undecided(`The module has no port ${name}.`);
    return this.module.ports[name].bits;
  }

  /** The inputs and registers that reach the nets within a clock, other than through `stops`. */
  sourcesOf(nets: Net[], stops = new Set<Net>()): Set<Net> {
    const [reached, sources, cells] = [new Set(nets), new Set<Net>(), new Set<Cell>()];
    for (const net of reached) {
      if (typeof net !== 'number' || stops.has(net)) continue;
      const cell = this.driverOf(net)?.cell;
      if (!cell || isRegister(cell)) sources.add(net);
      else if (!cells.has(cell)) {
        cells.add(cell);
        for (const [port, inputs] of Object.entries(cell.connections))
          if (cell.port_directions?.[port] === 'input') inputs.forEach((input) => reached.add(input));
      }
    }
    return sources;
  }

  driverOf(net: Net): Driver | undefined {
    const [driver, second] = this.drivers.get(net) ?? [];
    const cell = driver?.cell ?? second?.cell;
    if (second)
      throw new Undecided(`A wire has two drivers${cell ? `, one of them ${cellTitle(cell)}` : ''}.`);
    return driver;
  }
}
