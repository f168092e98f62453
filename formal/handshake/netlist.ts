import { readFileSync } from 'node:fs';
import { runYosys, type YosysSource } from '../../fpga/yosys.js';
import type { BundleFiles } from '../../generator/hardware/hardware.js';
import type { Job } from '../../sim/job.js';

/** A wire's number, or a constant: '0', '1', 'x' or 'z'. */
export type Net = number | string;

export interface Cell {
  type: string;
  /** Binary, highest bit first. */
  parameters: Record<string, string>;
  port_directions?: Record<string, string>;
  connections: Record<string, Net[]>;
}

export interface Module {
  ports: Record<string, { direction: string; bits: Net[] }>;
  cells: Record<string, Cell>;
  netnames: Record<string, { bits: Net[] } | undefined>;
}

export type Modules = Record<string, Module | undefined>;

export const parameter = (cell: Cell, name: string): number => parseInt(cell.parameters[name], 2);

/** The RTL as Yosys reads it, with its hierarchy and with no optimisation. */
export async function readModules(
  job: Job,
  yosys: YosysSource,
  rtl: BundleFiles,
  top: string,
): Promise<Modules> {
  // The user's file names stay out of the script.
  const files = Object.fromEntries(
    Object.entries(rtl).map(([name, text], index) => [`h${index}_${name.replace(/[^\w.]/g, '_')}`, text]),
  );
  await runYosys(job, yosys, files, [
    `read_verilog ${Object.keys(files).join(' ')}`,
    `hierarchy -check -top ${top}`,
    'proc',
    'memory_collect',
    'opt_clean',
    'write_json handshake.json',
  ]);
  return (JSON.parse(readFileSync(job.path('handshake.json'), 'utf8')) as { modules: Modules }).modules;
}
