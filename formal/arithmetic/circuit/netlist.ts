import { readFileSync } from 'node:fs';
import { runYosys, type YosysSource } from '../../../fpga/yosys.js';
import type { BundleFiles } from '../../../generator/hardware/hardware.js';
import type { Job } from '../../../sim/job.js';

/** A wire's bit by its number, or a constant. */
export type Net = number | '0' | '1' | 'x' | 'z';

/** One of Yosys's word-level cells, as its JSON has it. */
export interface Cell {
  type: string;
  /** In binary, highest bit first. */
  parameters: Record<string, string>;
  attributes: { src?: string };
  connections: Record<string, Net[]>;
  port_directions?: Record<string, string>;
}

interface Module {
  ports: Record<string, { direction: string; bits: Net[] }>;
  cells: Record<string, Cell>;
}

export type Driver = { index: number } & (
  { cell: Cell; port?: undefined } | { cell?: undefined; port: string }
);

/** The RTL holds something that the proof cannot follow. */
export class Undecided extends Error {}

export const isSet = (cell: Cell, parameter: string): boolean => /1/.test(cell.parameters[parameter] ?? '');
export const isRegister = ({ type }: Cell): boolean => type === '$dff' || type === '$adff';

/** Such as "the $add cell at core.v:12". */
export function cellTitle({ type, attributes: { src } }: Cell): string {
  const place = src?.split('|').findLast((each) => !/:0\./.test(each));
  return `the ${type} cell${place ? ` at ${place.replace(/(:\d+)\..*/, '$1')}` : ''}`;
}

/** A module with all that is inside it, as Yosys elaborates it and before any optimisation. */
export class Netlist {
  readonly registers: Cell[];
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
    this.registers = cells.filter(isRegister);
  }

  hasPort(name: string): boolean {
    return Object.hasOwn(this.module.ports, name);
  }

  port(name: string): Net[] {
    if (!this.hasPort(name)) throw new Undecided(`The module has no port ${name}.`);
    return this.module.ports[name].bits;
  }

  driverOf(net: Net): Driver | undefined {
    const [driver, second] = this.drivers.get(net) ?? [];
    const cell = driver?.cell ?? second?.cell;
    if (second)
      throw new Undecided(`A wire has two drivers${cell ? `, one of them ${cellTitle(cell)}` : ''}.`);
    return driver;
  }
}

/** Reads each of the modules back from the RTL. `version` is Yosys's. */
export async function readNetlists(
  job: Job,
  yosys: YosysSource,
  rtl: BundleFiles,
  modules: string[],
): Promise<{ netlists: Netlist[]; version: string }> {
  const sources = Object.fromEntries(
    Object.entries(rtl).map(([path, text]) => [path.replace(/[^\w.]/g, '_'), text]),
  );
  await runYosys(job, yosys, sources, [
    'write_json version.json',
    `read_verilog ${Object.keys(sources).join(' ')}`,
    'design -save read',
    ...modules.flatMap((module, index) => [
      'design -load read',
      `hierarchy -check -top ${module}`,
      'proc -noopt',
      'flatten',
      `write_json netlist${index}.json`,
    ]),
  ]);
  const json = <T>(file: string): T => JSON.parse(readFileSync(job.path(file), 'utf8')) as T;
  return {
    netlists: modules.map(
      (module, index) =>
        new Netlist(json<{ modules: Record<string, Module> }>(`netlist${index}.json`).modules[module]),
    ),
    version: json<{ creator: string }>('version.json').creator.split(' ')[1],
  };
}
