import { createReadStream, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { JobOptions } from '../../sim/job.js';
import { chooseSimulator, play } from '../../sim/play.js';
import type { SimulatorName } from '../../sim/simulator.js';
import { problemsOf, type RunResult, type Transcript } from '../../sim/transcript.js';
import type { StreamedRun } from '../../tb/run.js';
import { builtInRuns, EXTREMES_RUN } from '../../tb/stimulus.js';
import { savedInput } from '../../tb/vector-files.js';
import type { Manifest } from '../bundle/manifest.js';
import { foldedLanes, portLayoutOf, streamOf, VECTOR_PATHS } from '../bundle/port-layout.js';
import { type Progress, Refusal } from '../errors.js';
import { readUserText } from '../formats/read-file.js';
import type { ReadingOptions } from '../formats/reading-options.js';
import type { BundleFiles, Rate } from '../hardware/hardware.js';
import { checkOptions, flagOf } from '../messages.js';
import type { Beat, Response } from '../plan/beat.js';
import type { Design } from '../plan/design.js';
import { repacker } from '../plan/packing.js';
import { decodedBeat } from '../plan/sample-format.js';
import type { Sequence } from '../plan/sequence.js';
import { type Bundle, openBundle } from './bundle.js';
import { refreshDatasheet } from './datasheet.js';
import { bundleSources, checkDestination } from './destination.js';
import { givenReadingOption } from './input-rows.js';
import { readRtl, rtlHash, saveSimulation } from './reports.js';
import { checkBeats, readUserInput, type SimulationInput, type UserInput } from './simulation-input.js';
import { lanesOf, writeOutputRows } from './simulation-output.js';
import { simulationSettings } from './tool-settings.js';
import { streamUserFile } from './user-files.js';

/** Beats sent from reset. */
export interface SimulationRun {
  name?: string;
  input: Beat[];
  /** Default: what the golden model gives. */
  expected?: Response;
  /** No gaps or stalls, so that `clocks` and `latency` measure the core. */
  steady?: boolean;
}

/** The reading options describe a table that is given as `input`. */
export interface SimulateOptions extends JobOptions, ReadingOptions {
  /** Default: Verilator, or Icarus if only that is installed. */
  simulator?: SimulatorName;
  /** Sent as one run, before the rest: a table or WAV file, or the vectors themselves. */
  input?: SimulationInput;
  /** `in_type` for every vector of `input`, by number or by name. */
  type?: number | string;
  /** A table or WAV file for `outputs`. */
  output?: string;
  /** Default true. If false, the report's `outputs` and `runs[].output` are empty, and memory does not grow with a file. */
  keepOutputs?: boolean;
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
  if (beats) {
    const vectors = streamOf(manifest, design).unpack('input', beats);
    return [vectors.map((beat) => decodedBeat(beat, manifest.input))];
  }
  warn?.(`Warning: ${path} is missing or damaged, so wires are not driven to their extremes.`);
  return [];
}

/** Opens the file only once it is read, so that a refused write leaves no stream to fail unheard. */
async function* contentOf(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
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
  const reading = givenReadingOption(options);
  if (reading && typeof input !== 'string') {
    const flag = flagOf(reading);
    throw new Refusal(`${flag} describes the file of --input. Give --input FILE too, or drop ${flag}.`);
  }
}

/**
 * Simulates a bundle's RTL, as it is on disk, against the golden model of its spec.json, and saves the verdict
 * under its `reports/`. A mismatch is a report with `passed` false, not an exception.
 */
export async function simulate(dir: string, options: SimulateOptions = {}): Promise<SimulationReport> {
  return simulateBundle(openBundle(dir), options);
}

/** `read` is the user's input, if the caller has read it already and will close it. */
export async function simulateBundle(
  bundle: Bundle,
  options: SimulateOptions,
  read?: UserInput,
): Promise<SimulationReport> {
  const { input } = options;
  const { dir, manifest } = bundle;
  checkSimulationRequest(options, [...bundleSources(dir, manifest), ...(options.rtl ?? [])]);
  const simulator = chooseSimulator(options.simulator);
  const rtl = options.rtl ? otherRtl(options.rtl) : readRtl(dir, manifest);
  const user = read ?? (input === undefined ? undefined : readUserInput(input, bundle, options));
  try {
    return await playBundle(bundle, options, { simulator, rtl, user });
  } finally {
    if (!read) user?.close();
  }
}

/** `options.runs`, or else the built-in stimulus. `before` runs go ahead of them. */
function requestedRuns(
  { dir, manifest, design }: Bundle,
  options: SimulateOptions,
  before: number,
): StreamedRun[] {
  const { runs, seed, vectors, progress } = options;
  if (!runs) {
    const extremes = savedExtremes(dir, manifest, design, progress);
    return builtInRuns({ manifest, design, extremes, seed, vectors });
  }
  for (const run of runs) checkBeats(run.input, manifest.input);
  const { reference } = streamOf(manifest, design);
  return runs.map((run, index) => ({
    name: run.name ?? `run-${before + index + 1}`,
    input: run.input,
    expected: run.expected ?? reference(run.input),
    pace: run.steady ? 'steady' : 'stalled',
  }));
}

async function playBundle(
  bundle: Bundle,
  options: SimulateOptions,
  { simulator, rtl, user }: { simulator: SimulatorName; rtl: BundleFiles; user?: UserInput },
): Promise<SimulationReport> {
  const { output, keepOutputs = true, waveform, seed, timeLimit, progress } = options;
  const { dir, manifest, design } = bundle;
  const runs = user ? [user.run, ...requestedRuns(bundle, options, 1)] : requestedRuns(bundle, options, 0);
  if (runs.length === 0) throw new Refusal('There is nothing to simulate: `runs` is empty.');

  const { unpack } = repacker(design, foldedLanes(manifest));
  const rowsOf = (outputs: Sequence<Beat>[]): Iterable<bigint[]> =>
    lanesOf(outputs.map((beats) => unpack('output', beats)));
  const hash = rtlHash(rtl);
  let kept: Beat[][] = [];
  const played = await play({
    simulator,
    manifest,
    framing: design.framing,
    rtl,
    runs: options.steady ? runs.map((run) => ({ ...run, pace: 'steady' })) : runs,
    onWaveform: waveform === undefined ? undefined : (path) => streamUserFile(waveform, contentOf(path)),
    async onOutputs(outputs, verdict) {
      if (!options.rtl) {
        saveSimulation(
          dir,
          { ...verdict, simulator, rtlHash: hash, problem: problemsOf(verdict)[0] },
          progress,
        );
        refreshDatasheet(bundle, progress);
      }
      if (keepOutputs) kept = outputs.map((beats) => [...beats]);
      if (output === undefined) return;
      if (!user) return writeOutputRows(output, rowsOf(outputs), manifest.output, undefined, progress);
      if (outputs[0].length >= user.run.expected.beats.length) return user.writeOutput(output, outputs[0]);
      progress?.(
        `Warning: the RTL did not give a known output for every ${user.item}, so ${output} was not written.`,
      );
    },
    seed,
    timeLimit,
    progress,
  });
  return {
    top: manifest.top,
    simulator,
    ...played,
    ...(manifest.rate && { rate: manifest.rate }),
    rtlHash: hash,
    runs: played.runs.map((run, index) => ({ ...run, output: kept[index] ?? [] })),
    outputs: [...rowsOf(user ? kept.slice(0, 1) : kept)],
  };
}
