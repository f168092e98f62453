import type { CellLibrary } from '../../fpga/liberty.js';
import type { Device } from '../../fpga/place.js';
import { checkStandardCells, type Synthesis, synthesizeRtl } from '../../fpga/synthesis.js';
import type { YosysSource } from '../../fpga/yosys.js';
import type { JobOptions } from '../../sim/job.js';
import { resetOf } from '../bundle/port-layout.js';
import type { Target } from '../hardware/hardware.js';
import { checkOptions, idleNote } from '../messages.js';
import { type Bundle, openBundle } from './bundle.js';
import { refreshDatasheet } from './datasheet.js';
import { bundleSources, checkDestination } from './destination.js';
import { readLiberty } from './liberty-file.js';
import { noteOtherTarget } from './other-target.js';
import { readRtl, rtlHash, saveSynthesis } from './reports.js';
import { synthesisSettings } from './tool-settings.js';
import { writeUserFile } from './user-files.js';

export interface SynthesizeOptions extends JobOptions {
  /** Default: the fabric that the core was optimised for, ice40 with `place` or `device`, or gates with `liberty`. */
  target?: Target;
  /** Also place and route on the `device`. */
  place?: boolean;
  /** The iCE40: `hx8k`, the default, or `up5k`, whose multipliers a `--dsp` core is mapped to. */
  device?: Device;
  /** The placer's seed. Default 1. */
  seed?: number;
  /** Default: the Yosys on PATH, or else the embedded one. */
  yosys?: YosysSource;
  /** A Liberty file: map to its standard cells, and time them if OpenSTA is there. */
  liberty?: string;
  /** A file for the mapped netlist, as Verilog. */
  netlist?: string;
}

export interface SynthesisReport extends Synthesis {
  /** SHA-256 of the RTL that was synthesised. */
  rtlHash: string;
}

/** It was placed and timed, as far as that was tried. */
export function isComplete({ placement, asic }: Synthesis): boolean {
  return placement?.fits !== false && !asic?.timingProblem;
}

const SOFT_MULTIPLIERS =
  "Note: The core's multipliers became logic, as Yosys maps none on this device. A core made without --dsp is usually smaller here.\n" +
  'Of the iCE40s, --device up5k has multipliers.';

/** The cells that `liberty` names, if the other options go with them. */
export function libraryOf(options: SynthesizeOptions): CellLibrary | undefined {
  if (options.liberty === undefined) return undefined;
  checkStandardCells(options);
  return readLiberty(options.liberty);
}

/** Synthesises a bundle's RTL as it is on disk, and saves the result under its `reports/`. */
export async function synthesize(dir: string, options: SynthesizeOptions = {}): Promise<SynthesisReport> {
  checkOptions(synthesisSettings, options);
  return synthesizeBundle(openBundle(dir), options);
}

export async function synthesizeBundle(
  bundle: Bundle,
  options: SynthesizeOptions,
  library = libraryOf(options),
): Promise<SynthesisReport> {
  const { place = false, device, seed = 1, netlist, yosys, timeLimit, progress } = options;
  const { dir, manifest } = bundle;
  checkDestination(netlist, [...bundleSources(dir, manifest), ...(library ? [library.path] : [])]);
  for (const note of idleNote(seed !== 1 && !place, '--seed', 'it is for the placer, which --place runs'))
    progress?.(`Note: ${note}`);
  const rtl = readRtl(dir, manifest);
  const synthesis = await synthesizeRtl({
    top: manifest.top,
    rtl,
    target: options.target ?? (library ? 'gates' : place || device ? 'ice40' : manifest.target),
    device,
    standardCells: library && { library, ports: manifest.ports, reset: resetOf(manifest) },
    place: place ? { ports: manifest.ports, seed } : undefined,
    onNetlist: netlist === undefined ? undefined : (verilog) => writeUserFile(netlist, verilog),
    yosys,
    timeLimit,
    progress,
  });
  if (bundle.spec.dsp && manifest.cost.multipliers && synthesis.dsps === 0 && synthesis.target !== 'gates')
    progress?.(SOFT_MULTIPLIERS);
  const report = { ...synthesis, rtlHash: rtlHash(rtl) };
  saveSynthesis(dir, report, progress);
  refreshDatasheet(bundle, progress);
  if (progress) noteOtherTarget(bundle, rtl, report.target, progress);
  return report;
}
