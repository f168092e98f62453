import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { JobOptions } from '../../sim/job.js';
import { chooseSimulator, play } from '../../sim/play.js';
import type { SimulatorName } from '../../sim/simulator.js';
import { problemsOf, type RunResult, type Transcript } from '../../sim/transcript.js';
import type { Run } from '../../tb/run.js';
import { builtInRuns, EXTREMES_RUN } from '../../tb/stimulus.js';
import { savedInput } from '../../tb/vector-files.js';
import type { Manifest } from '../bundle/manifest.js';
import { portLayoutOf, streamOf, VECTOR_PATHS } from '../bundle/port-layout.js';
import { type Progress, Refusal } from '../errors.js';
import { readUserText } from '../formats/read-file.js';
import { isWavPath, rowsToWav } from '../formats/wav-stream.js';
import type { BundleFiles, Rate } from '../hardware/hardware.js';
import { checkOptions } from '../messages.js';
import type { Beat, Response } from '../plan/beat.js';
import type { Design } from '../plan/design.js';
import { type Bundle, openBundle } from './bundle.js';
import { refreshDatasheet } from './datasheet.js';
import { bundleSources, checkDestination } from './destination.js';
import { readRtl, rtlHash, saveSimulation } from './reports.js';
import { checkBeats, readUserInput, type SimulationInput, type UserInput } from './simulation-input.js';
import { simulationSettings } from './tool-settings.js';
import { writeUserFile } from './user-files.js';

/** Beats sent from reset. */
export interface SimulationRun {
  name?: string;
  input: Beat[];
  /** Default: what the golden model gives. */
  expected?: Response;
  /** No gaps or stalls, so that `clocks` and `latency` measure the core. */
  steady?: boolean;
}

export interface SimulateOptions extends JobOptions {
  /** Default: Verilator, or Icarus if only that is installed. */
  simulator?: SimulatorName;
  /** Sent as one run, before the rest: a table or WAV file, or the vectors themselves. */
  input?: SimulationInput;
  /** `in_type` for every vector of `input`, by number or by name. */
  type?: number | string;
  /** A table or WAV file for `outputs`. */
  output?: string;
  /** Runs that replace the built-in stimulus. */
  runs?: SimulationRun[];
  /** No gaps or stalls in any run. */
  steady?: boolean;
  /** Seeds the random vectors, gaps and stalls. Default 1, which gives the bundle's own vectors. */
  seed?: number;
  /** How many random vectors a 1-D core gets. */
  vectors?: number;
  /** A VCD file for every signal. */
  waveform?: string;
  /** Verilog files to simulate in place of the bundle's RTL, such as a netlist and its cell library. */
  rtl?: string[];
}

export interface SimulationReport extends Transcript {
  top: string;
  simulator: SimulatorName;
  version: string;
  /** Of a folded core. Its `vectors`, and the `vector` of a mismatch, count beats. */
  rate?: Rate;
  /** SHA-256 of the RTL that was simulated. */
  rtlHash: string;
  runs: (RunResult & { output: Beat[] })[];
  /** What the RTL gave for `input`, or else in all runs, a vector a row. */
  outputs: bigint[][];
}

/** The extremes come from the optimiser's adder graph, which only the bundle's stimulus file remembers. */
function savedExtremes(dir: string, manifest: Manifest, design: Design, warn?: Progress): Beat[][] {
  if (design.framing !== 'vectors') return [];
  const path = join(dir, VECTOR_PATHS.stimulus);
  const beats =
    existsSync(path) && savedInput(readUserText(path), EXTREMES_RUN, portLayoutOf(manifest).input);
  if (beats) return [streamOf(manifest, design).unpack('input', beats)];
  warn?.(`Warning: ${path} is missing or damaged, so wires are not driven to their extremes.`);
  return [];
}

function otherRtl(paths: string[]): BundleFiles {
  return Object.fromEntries(
    paths.map((path, index) => [`${index + 1}/${basename(path)}`, readUserText(path)]),
  );
}

/** Refuses options that are mistyped or contradict each other, and outputs that would replace the input or one of `kept`. */
export function checkSimulationRequest(options: SimulateOptions, kept: string[] = []): void {
  checkOptions(simulationSettings, options);
  const { input, type, output, waveform } = options;
  const sources = typeof input === 'string' ? [...kept, input] : kept;
  checkDestination(output, sources);
  checkDestination(waveform, output === undefined ? sources : [...sources, output]);
  if (type !== undefined && input === undefined) {
    throw new Refusal('--type applies to the vectors of --input. Give --input too, or drop --type.');
  }
}

/**
 * Simulates a bundle's RTL, as it is on disk, against the golden model of its spec.json, and saves the verdict
 * under its `reports/`. A mismatch is a report with `passed` false, not an exception.
 */
export async function simulate(dir: string, options: SimulateOptions = {}): Promise<SimulationReport> {
  return simulateBundle(openBundle(dir), options);
}

/** `read` is `options.input`, if the caller has read it already. */
export async function simulateBundle(
  bundle: Bundle,
  options: SimulateOptions,
  read?: UserInput,
): Promise<SimulationReport> {
  const { input, output, waveform, seed, vectors, timeLimit, progress } = options;
  const { dir, manifest, design } = bundle;
  checkSimulationRequest(options, [...bundleSources(dir, manifest), ...(options.rtl ?? [])]);
  const simulator = chooseSimulator(options.simulator);
  const rtl = options.rtl ? otherRtl(options.rtl) : readRtl(dir, manifest);
  const user = input === undefined ? undefined : (read ?? readUserInput(input, bundle, options));

  for (const run of options.runs ?? []) checkBeats(run.input, manifest.input);

  const { pack, unpack, reference } = streamOf(manifest, design);
  const explicit: SimulationRun[] = [
    ...(user ? [{ name: 'input', input: pack('input', user.beats) }] : []),
    ...(options.runs ?? []),
  ];
  const runs = explicit.map((run, index): Run => ({
    name: run.name ?? `run-${index + 1}`,
    input: run.input,
    expected: run.expected ?? reference(run.input),
    pace: run.steady ? 'steady' : 'stalled',
  }));
  if (!options.runs) {
    const extremes = savedExtremes(dir, manifest, design, progress);
    runs.push(...builtInRuns({ manifest, design, extremes, seed, vectors }));
  }
  if (runs.length === 0) throw new Refusal('There is nothing to simulate: `runs` is empty.');

  const { outputs, ...played } = await play({
    simulator,
    manifest,
    framing: design.framing,
    rtl,
    runs: options.steady ? runs.map((run) => ({ ...run, pace: 'steady' })) : runs,
    onWaveform: waveform === undefined ? undefined : (path) => writeUserFile(waveform, readFileSync(path)),
    seed,
    timeLimit,
    progress,
  });
  const report: SimulationReport = {
    top: manifest.top,
    simulator,
    ...played,
    ...(manifest.rate && { rate: manifest.rate }),
    rtlHash: rtlHash(rtl),
    runs: played.runs.map((run, index) => ({ ...run, output: outputs[index] })),
    outputs: (user ? outputs.slice(0, 1) : outputs)
      .flatMap((beats) => unpack('output', beats))
      .map(({ lanes }) => lanes),
  };
  if (!options.rtl) {
    saveSimulation(dir, { ...report, problem: problemsOf(report)[0] }, progress);
    refreshDatasheet(bundle, progress);
  }

  if (output === undefined) return report;
  if (user && outputs[0].length < runs[0].expected.beats.length) {
    progress?.(`Warning: the RTL did not give a known output for every input, so ${output} was not written.`);
  } else if (isWavPath(output)) {
    writeUserFile(output, rowsToWav(report.outputs, user?.recording, progress ?? (() => undefined)));
  } else {
    writeUserFile(output, report.outputs.map((row) => `${row.join(',')}\n`).join(''));
  }
  return report;
}
