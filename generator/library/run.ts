import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { checkDevice, checkPlaceable } from '../../fpga/synthesis.js';
import { chooseSimulator } from '../../sim/play.js';
import type { Progress } from '../errors.js';
import { readingOptions } from '../formats/reading-options.js';
import { takeReading } from '../formats/reading.js';
import { checkOptions, parseOrRefuse } from '../messages.js';
import { FAMILIES } from '../spec/registry.js';
import type { Bundle } from './bundle.js';
import { checkDestination } from './destination.js';
import { generateChecked, type Generated, type GenerateRequest } from './generate.js';
import {
  checkSimulationRequest,
  simulateBundle,
  type SimulateOptions,
  type SimulationReport,
} from './simulate.js';
import { readUserInput, type UserInput } from './simulation-input.js';
import {
  isComplete,
  libraryOf,
  type SynthesisReport,
  synthesizeBundle,
  type SynthesizeOptions,
} from './synthesize.js';
import { synthesisSettings } from './tool-settings.js';

export type RunRequest = GenerateRequest &
  Pick<SimulateOptions, 'simulator' | 'input' | 'type' | 'output' | 'keepOutputs' | 'timeLimit'> &
  Pick<SynthesizeOptions, 'place' | 'device' | 'liberty'>;

export interface RunReport extends Generated {
  /** The RTL matched the model and, with `place`, fitted; with `liberty`, OpenSTA did not fail. */
  passed: boolean;
  simulation: SimulationReport;
  /** Absent if the simulation failed. */
  synthesis?: SynthesisReport;
}

function namesFile(request: object): boolean {
  return Object.entries(request).some(
    ([key, value]) =>
      typeof value === 'string' && FAMILIES.some(({ readers }) => readers?.[key]) && existsSync(value),
  );
}

/** Generates a core, simulates it and reports its area. A missing tool or a bad input file is refused before anything is written. */
export async function run(
  { simulator, input, type, output, keepOutputs, timeLimit, place, device, liberty, ...given }: RunRequest,
  progress?: Progress,
): Promise<RunReport> {
  // The reading options describe the transform's files, or else the input.
  const isForInput = input !== undefined && !namesFile(given);
  const request = isForInput ? takeReading(given).rest : given;
  const reading = isForInput ? parseOrRefuse(readingOptions, given) : {};
  const options = { simulator, input, type, output, keepOutputs, timeLimit, ...reading };
  checkSimulationRequest(options);
  chooseSimulator(simulator);
  checkOptions(synthesisSettings, { place, device, liberty });
  const library = libraryOf({ liberty, place, device, target: request.target });
  if (library) request.target = 'gates';
  if (place) checkPlaceable(request.target ?? 'ice40');
  checkDevice(request.target ?? 'ice40', device);
  let user: UserInput | undefined;
  let bundle: Bundle;
  let simulation: SimulationReport;
  try {
    bundle = await generateChecked(
      request as GenerateRequest,
      (core, dir) => {
        checkDestination(output, [
          ...Object.keys(core.files).map((name) => join(dir, name)),
          ...(library ? [library.path] : []),
        ]);
        if (input !== undefined) user = readUserInput(input, core, { ...options, progress });
      },
      progress,
    );
    simulation = await simulateBundle(bundle, { ...options, progress }, user);
  } finally {
    user?.close();
  }
  const generated = { dir: bundle.dir, spec: bundle.spec, manifest: bundle.manifest };
  if (!simulation.passed) return { ...generated, passed: false, simulation };
  const synthesis = await synthesizeBundle(bundle, { place, device, timeLimit, progress }, library);
  return { ...generated, passed: isComplete(synthesis), simulation, synthesis };
}
