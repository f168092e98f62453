import type { Manifest } from '../generator/bundle/manifest.js';
import { portLayoutOf, testbenchModule, testbenchPath } from '../generator/bundle/port-layout.js';
import { Refusal } from '../generator/errors.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import type { Beat } from '../generator/plan/beat.js';
import type { Design } from '../generator/plan/design.js';
import type { Sequence } from '../generator/plan/sequence.js';
import type { StreamedRun } from '../tb/run.js';
import { testbenchFor } from '../tb/testbench.js';
import { vectorFiles } from '../tb/vector-files.js';
import { icarus } from './icarus.js';
import { errorLines, Job, type JobOptions } from './job.js';
import { readRecord } from './record.js';
import type { SimulatorName } from './simulator.js';
import { findTool, requireTool } from './tools.js';
import { parseTranscript, type Transcript } from './transcript.js';
import { verilator } from './verilator.js';

const DRIVERS = { verilator, icarus };

export interface PlayRequest extends JobOptions {
  simulator: SimulatorName;
  manifest: Manifest;
  framing: Design['framing'];
  /** The Verilog under test, in compile order. */
  rtl: BundleFiles;
  runs: StreamedRun[];
  /** Seeds the gaps and stalls. */
  seed?: number;
  /** Receives the path of a VCD file, which lasts until it is done. */
  onWaveform?: (path: string) => Promise<void>;
  /** Receives what the RTL gave in each run, which can be read until it is done. */
  onOutputs?: (outputs: Sequence<Beat>[], played: Played) => Promise<void> | void;
}

export interface Played extends Transcript {
  version: string;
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
  const { manifest, framing, rtl, runs, seed = 1, onWaveform, onOutputs } = request;
  const driver = DRIVERS[request.simulator];
  return Job.run(request, async (job) => {
    const layout = portLayoutOf(manifest);
    job.write({ ...rtl, ...testbenchFor(manifest, framing) });
    job.step = 'Running the golden model';
    for (const [file, lines] of vectorFiles(runs, layout)) await job.writeLines(file, lines);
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
    job.step = 'Collecting the outputs';
    const played = { ...transcript, version };
    await onWaveform?.(job.path('wave.vcd'));
    const shape = { runs: runs.length, beats: transcript.vectors, bus: layout.output };
    await onOutputs?.(await readRecord(job.path('record.hex'), shape), played);
    return played;
  });
}
