import { readFileSync } from 'node:fs';
import { runYosys, scriptSafe, versionOf, type YosysSource } from '../fpga/yosys.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import { range } from '../generator/math/matrix.js';
import type { Job } from '../sim/job.js';

// The RTL as Yosys elaborates it, in the shape of its JSON.

/** A wire's number, or a constant: '0', '1', 'x' or 'z'. */
export type Net = number | string;

/** A word-level cell such as `$add`, or an instance of a module. */
export interface Cell {
  type: string;
  /** Binary, highest bit first. */
  parameters: Record<string, string>;
  attributes?: { src?: string };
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

/** An operand as a cell cuts or extends it. */
export function resized<Bit>(bits: Bit[], width: number, isSigned: boolean): (Bit | 0)[] {
  return range(width).map((index) => bits[index] ?? (isSigned ? (bits.at(-1) ?? 0) : 0));
}

/** Both proofs follow logic by recursion, so very deep logic overflows the stack. */
export const isTooDeep = (error: unknown): error is RangeError =>
  error instanceof RangeError && error.message.includes('call stack');

/** `words` keeps every expression as written. `control` gathers each memory into one cell, and drops unread logic. */
const PASSES = { words: ['proc -noopt'], control: ['proc', 'memory_collect', 'opt_clean'] };

/** `top` and the modules under it, with the parameters that they are given. `version` is Yosys's. */
export async function readModules(
  { job, yosys, rtl }: { job: Job; yosys: YosysSource; rtl: BundleFiles },
  view: keyof typeof PASSES,
  top?: string,
): Promise<{ modules: Modules; version: string }> {
  const files = scriptSafe(rtl);
  const script = [
    `read_verilog ${Object.keys(files).join(' ')}`,
    `hierarchy -check${top ? ` -top ${top}` : ''}`,
    ...PASSES[view],
    'write_json modules.json',
  ];
  await runYosys(job, yosys, files, script, 'Yosys cannot read the RTL');
  const json = JSON.parse(readFileSync(job.path('modules.json'), 'utf8')) as {
    creator: string;
    modules: Modules;
  };
  return { modules: json.modules, version: versionOf(json.creator) };
}
