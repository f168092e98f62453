import { readFileSync } from 'node:fs';
import { Refusal } from '../generator/errors.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import type { Job } from '../sim/job.js';
import { criticalPath, type TimedCore, type Timing } from './critical-path.js';
import type { CellLibrary, Surroundings } from './liberty.js';

export interface Asic extends Surroundings, Timing {
  /** The name in the Liberty file. */
  library: string;
  /** The sum of the cells' areas: no wires, clock tree or tie cells. */
  area: number;
  /** Liberty has no unit of area, and few libraries state theirs. */
  areaUnit?: string;
  /** How many cells, flip-flops included. */
  cells: number;
  flipFlops: number;
  /** Bits of memory, which became flip-flops. */
  memoryBits: number;
}

export function mappingFiles({ text, surroundings }: CellLibrary): BundleFiles {
  return {
    'cells.lib': text,
    'abc.constr': `set_driving_cell ${surroundings.drivingCell}\nset_load ${surroundings.loadFf}\n`,
  };
}

export function mappingScript(top: string): string[] {
  return [
    `synth -flatten -top ${top} -run :fine`,
    'tee -q -o memories.txt dump t:$mem_v2',
    `synth -flatten -top ${top} -run fine:check`,
    // ABC buffers only what feeds logic, so an enable or a synchronous reset must not go straight to the flip-flops.
    'dffunmap',
    // A path's ends are then named after the RTL's registers.
    'rename -wire t:$_DFF*',
    'dfflibmap -liberty cells.lib',
    'abc -liberty cells.lib -constr abc.constr',
    // The library's cells as modules tell Yosys which pins are outputs.
    'read_liberty -lib -ignore_miss_dir cells.lib',
    'setundef -zero',
    'splitnets',
    'opt_clean -purge',
    // OpenSTA reads no concatenation on the left of an assignment.
    'write_verilog -noattr -noexpr -simple-lhs netlist.out',
  ];
}

/** A memory with no write port is a table, which becomes logic. */
function memoryBitsOf(dump: string): number {
  return dump.split(/^\s*cell /m).reduce((bits, cell) => {
    const parameter = (name: string): number =>
      Number(new RegExp(String.raw`\\${name} (\d+)$`, 'm').exec(cell)?.[1] ?? 0);
    return bits + (parameter('WR_PORTS') > 0 ? parameter('SIZE') * parameter('WIDTH') : 0);
  }, 0);
}

/** Yosys's words for what a library lacks, as ours. Any other error stays as it is. */
export function mappingFailure(error: unknown, { path, cells }: CellLibrary): unknown {
  if (!(error instanceof Refusal)) return error;
  if (/ERROR: .*\bABC\b/.test(error.message)) {
    return new Refusal(
      `Cannot map to ${path}: Yosys's mapper, ABC, stopped. It needs an inverter and a two-input gate such as a NAND, with their timing tables.\n` +
        error.message.replace(/^.*\n/, ''),
    );
  }
  if (!error.message.includes('cannot be legalized')) return error;
  const lack = ![...cells.values()].some(({ isFlipFlop }) => isFlipFlop)
    ? 'it has no flip-flops, and the core has registers. Give one file with the gates, buffers and flip-flops of a library'
    : /async/.test(error.message)
      ? 'it has no flip-flop with an asynchronous reset that Yosys can use. Generate the core with a synchronous --reset'
      : 'it has no plain D flip-flop that Yosys can use';
  return new Refusal(`Cannot map to ${path}: ${lack}.`);
}

export function cellAreaOf(
  library: CellLibrary,
  counts: Record<string, number>,
): Pick<Asic, 'area' | 'cells' | 'flipFlops'> {
  const total = { area: 0, cells: 0, flipFlops: 0 };
  for (const [type, count] of Object.entries(counts)) {
    const { area, isFlipFlop } = library.cells.get(type) ?? {};
    if (area === undefined) {
      const cause = library.cells.has(type) ? 'gives no area for' : 'has no usable cell for';
      throw new Refusal(
        `Cannot give an area: ${library.path} ${cause} ${type}, of which the core has ${count}.`,
      );
    }
    total.area += count * area;
    total.cells += count;
    if (isFlipFlop) total.flipFlops += count;
  }
  return { ...total, area: Number(total.area.toPrecision(12)) };
}

/** Measures what `mappingScript` left in the job's folder. */
export async function measureCells(
  job: Job,
  core: TimedCore,
  library: CellLibrary,
  counts: Record<string, number>,
): Promise<Asic> {
  const { name, areaUnit, surroundings } = library;
  const { area, cells, flipFlops } = cellAreaOf(library, counts);
  return {
    library: name,
    area,
    ...(areaUnit && { areaUnit }),
    cells,
    flipFlops,
    memoryBits: memoryBitsOf(readFileSync(job.path('memories.txt'), 'utf8')),
    ...surroundings,
    ...(await criticalPath(job, core, surroundings)),
  };
}
