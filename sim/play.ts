import { readFileSync } from 'node:fs';
import type { Manifest } from '../generator/bundle/manifest.js';
import { portLayoutOf, testbenchModule, testbenchPath } from '../generator/bundle/port-layout.js';
import { Refusal } from '../generator/errors.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import type { Beat } from '../generator/plan/beat.js';
import type { Design } from '../generator/plan/design.js';
import type { Run } from '../tb/run.js';
import { testbenchFor } from '../tb/testbench.js';
import { icarus } from './icarus.js';
import { errorLines, Job, type JobOptions } from './job.js';
import type { SimulatorName } from './simulator.js';
import { findTool, requireTool } from './tools.js';
import { parseRecord, parseTranscript, type Transcript } from './transcript.js';
import { verilator } from './verilator.js';

const DRIVERS = { verilator, icarus };

export interface PlayRequest extends JobOptions {
  simulator: SimulatorName;
  manifest: Manifest;
  framing: Design['framing'];
  /** The Verilog under test, in compile order. */
  rtl: BundleFiles;
  runs: Run[];
  /** Seeds the gaps and stalls. */
  seed?: number;
  /** Receives the path of a VCD file, which lasts until it returns. */
  onWaveform?: (path: string) => void;
}

export interface Played extends Transcript {
  version: string;
  /** What the RTL gave in each run. */
  outputs: Beat[][];
}

export function simulatorTitle(name: SimulatorName): string {
  return DRIVERS[name].title;
}

/** The simulator asked for, or else Verilator, or else Icarus. Refuses if it is not installed. */
export function chooseSimulator(wanted?: SimulatorName): SimulatorName {
  const installed = (name: SimulatorName): boolean => DRIVERS[name].tools.every(findTool);
  const chosen = wanted ?? (!installed('verilator') && installed('icarus') ? 'icarus' : 'verilator');
  const other = chosen === 'icarus' ? 'verilator' : 'icarus';
  for (const tool of DRIVERS[chosen].tools)
    requireTool(tool, installed(other) ? `use --simulator ${other}` : undefined);
  return chosen;
}

/** Builds the RTL with its testbench once, and plays every run through it. */
export function play(request: PlayRequest): Promise<Played> {
  const { manifest, framing, rtl, runs, seed = 1, onWaveform } = request;
  const driver = DRIVERS[request.simulator];
  return Job.run(request, async (job) => {
    job.write({ ...rtl, ...testbenchFor(manifest, framing, runs) });
    const version = await job.version(driver.tools[0]);
    const beats = runs.reduce((total, { input }) => total + input.length, 0);

    job.announce(`Compiling ${manifest.top} with ${driver.title} ${version}`);
    const [program, ...args] = await driver.build(job, {
      top: testbenchModule(manifest.top),
      sources: [...Object.keys(rtl), testbenchPath(manifest.top)].map((file) => `./${file}`),
      waveform: onWaveform !== undefined,
      beats,
    });

    job.announce(`Simulating ${beats.toLocaleString('en-US')} input beats`);
    const plusargs = [`+seed=${seed}`, '+record=record.hex', ...(onWaveform ? ['+vcd=wave.vcd'] : [])];
    const { log } = await job.execute(program, [...args, ...plusargs]);
    const transcript = parseTranscript(log);
    if (!transcript) throw new Refusal(`The simulation ended before its verdict:\n${errorLines(log)}`);
    onWaveform?.(job.path('wave.vcd'));
    const record = readFileSync(job.path('record.hex'), 'utf8');
    return {
      ...transcript,
      version,
      outputs: parseRecord(record, runs.length, portLayoutOf(manifest).output),
    };
  });
}
