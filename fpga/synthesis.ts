import { readFileSync } from 'node:fs';
import { Refusal } from '../generator/errors.js';
import type { BundleFiles, Port, Target } from '../generator/hardware/hardware.js';
import type { Reset } from '../generator/hardware/reset.js';
import { Job, type JobOptions } from '../sim/job.js';
import { requireTool } from '../sim/tools.js';
import type { CellLibrary } from './liberty.js';
import { type Device, harnessFor, place, type Placement } from './place.js';
import { type Asic, mappingFailure, mappingFiles, mappingScript, measureCells } from './standard-cells.js';
import { type Area, areaOf, FABRICS } from './targets.js';
import { chooseYosys, runYosys, scriptSafe, versionOf, type YosysSource } from './yosys.js';

// Single-bit nets keep an event-driven simulator from waking a whole bus for each bit.
const NETLIST_SCRIPT = ['splitnets', 'opt_clean -purge', 'write_verilog -noattr netlist.out'];

export interface SynthesisRequest extends JobOptions {
  top: string;
  /** In compile order. */
  rtl: BundleFiles;
  target: Target;
  yosys?: YosysSource;
  /** The iCE40. Default: `hx8k`. */
  device?: Device;
  /** Also place and route, with these ports in a harness. */
  place?: { ports: Port[]; seed: number };
  /** Map to these standard cells; the target must be `gates`. */
  standardCells?: { library: CellLibrary; ports: Port[]; reset?: Reset };
  /** Receives the netlist as Verilog. */
  onNetlist?: (verilog: string) => void;
}

export interface Synthesis extends Area {
  top: string;
  target: Target;
  /** Of Yosys. */
  version: string;
  yosys: YosysSource;
  /** Every cell type and its count. */
  cells: Record<string, number>;
  placement?: Placement;
  /** With a Liberty file. `gates` then counts its cells other than flip-flops. */
  asic?: Asic;
}

/** Refuses a placement that cannot be done, before any long step. */
export function checkPlaceable(target: Target): void {
  if (target !== 'ice40') {
    throw new Refusal(`--place works for ice40 only, not ${target}. Use --target ice40, or drop --place.`);
  }
  requireTool('nextpnr', 'drop --place');
}

export function checkDevice(target: Target, device?: Device): void {
  if (device !== undefined && target !== 'ice40')
    throw new Refusal(
      `--device ${device} is an iCE40, and the target is ${target}. Use --target ice40, or drop --device.`,
    );
}

/** Refuses what asks for an FPGA beside a Liberty file. */
export function checkStandardCells({
  target,
  place,
  device,
}: {
  target?: Target;
  place?: unknown;
  device?: Device;
}): void {
  const flag = place
    ? '--place'
    : device
      ? `--device ${device}`
      : target && target !== 'gates' && `--target ${target}`;
  if (flag)
    throw new Refusal(`--liberty maps to standard cells, and ${flag} is for an FPGA. Drop one of them.`);
}

function readStatistics(text: string): Pick<Synthesis, 'version' | 'cells'> {
  const { creator, design } = JSON.parse(text) as {
    creator: string;
    design: { num_cells_by_type: Record<string, number> };
  };
  const counts = Object.entries(design.num_cells_by_type).filter(([type]) => type !== '$scopeinfo');
  return { version: versionOf(creator), cells: Object.fromEntries(counts) };
}

/** Maps any Verilog to a fabric or a cell library with Yosys, and counts its cells. */
export async function synthesizeRtl(request: SynthesisRequest): Promise<Synthesis> {
  const { top, target, device = 'hx8k', standardCells, onNetlist } = request;
  const library = standardCells?.library;
  if (library) checkStandardCells(request);
  checkDevice(target, request.device);
  if (request.place) checkPlaceable(target);
  const yosys = chooseYosys(request.yosys);
  const harness = request.place && harnessFor(top, request.place.ports);
  const sources = scriptSafe(request.rtl);
  return Job.run(request, async (job) => {
    job.announce(
      `Synthesising ${top} for ${library?.name ?? FABRICS[target].title} with ${yosys === 'embedded' ? 'the embedded ' : ''}Yosys`,
    );
    const files = {
      ...sources,
      ...(harness && { 'harness.in': harness.verilog }),
      ...(library && mappingFiles(library)),
    };
    // The mapping to standard cells writes its own netlist, for OpenSTA.
    const needsNetlist = onNetlist && !library;
    await runYosys(job, yosys, files, [
      `read_verilog ${Object.keys(sources).join(' ')}`,
      ...(library ? mappingScript(top) : FABRICS[target].script(top, device === 'up5k')),
      `tee -q -o statistics.json stat -json -top ${top}`,
      ...(needsNetlist ? ['design -save mapped'] : []),
      ...(harness?.script ?? []),
      ...(needsNetlist ? ['design -load mapped', ...NETLIST_SCRIPT] : []),
    ]).catch((error: unknown) => {
      throw library ? mappingFailure(error, library) : error;
    });
    const { version, cells } = readStatistics(readFileSync(job.path('statistics.json'), 'utf8'));
    const asic =
      standardCells && (await measureCells(job, { top, ...standardCells }, standardCells.library, cells));
    onNetlist?.(readFileSync(job.path('netlist.out'), 'utf8'));
    const placement = harness && (await place(job, harness, request.place?.seed ?? 1, device));
    return {
      top,
      target,
      version,
      yosys,
      ...areaOf(target, cells),
      ...(asic && { gates: asic.cells - asic.flipFlops, flipFlops: asic.flipFlops }),
      cells,
      ...(placement && { placement }),
      ...(asic && { asic }),
    };
  });
}
