import { join } from 'node:path';
import { checkDevice, checkPlaceable } from '../../fpga/synthesis.js';
import { chooseSimulator } from '../../sim/play.js';
import type { Progress } from '../errors.js';
import { checkOptions } from '../messages.js';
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
import { type SynthesisReport, synthesizeBundle, type SynthesizeOptions } from './synthesize.js';
import { synthesisSettings } from './tool-settings.js';

export type RunRequest = GenerateRequest &
  Pick<SimulateOptions, 'simulator' | 'input' | 'type' | 'output' | 'keepOutputs' | 'timeLimit'> &
  Pick<SynthesizeOptions, 'place' | 'device'>;

export interface RunReport extends Generated {
  /** The RTL matched the model and, with `place`, fitted. */
  passed: boolean;
  simulation: SimulationReport;
  /** Absent if the simulation failed. */
  synthesis?: SynthesisReport;
}

/** Generates a core, simulates it and reports its area. A missing tool or a bad input file is refused before anything is written. */
export async function run(
  { simulator, input, type, output, keepOutputs, timeLimit, place, device, ...request }: RunRequest,
  progress?: Progress,
): Promise<RunReport> {
  const options = { simulator, input, type, output, keepOutputs, timeLimit };
  checkSimulationRequest(options);
  chooseSimulator(simulator);
  if (place) checkPlaceable(request.target ?? 'ice40');
  checkOptions(synthesisSettings, { place, device });
  checkDevice(request.target ?? 'ice40', device);
  let user: UserInput | undefined;
  let bundle: Bundle;
  let simulation: SimulationReport;
  try {
    bundle = await generateChecked(
      request as GenerateRequest,
      (core, dir) => {
        checkDestination(
          output,
          Object.keys(core.files).map((name) => join(dir, name)),
        );
        if (input !== undefined) user = readUserInput(input, core, { type, output, progress });
      },
      progress,
    );
    simulation = await simulateBundle(bundle, { ...options, progress }, user);
  } finally {
    user?.close();
  }
  const generated = { dir: bundle.dir, spec: bundle.spec, manifest: bundle.manifest };
  if (!simulation.passed) return { ...generated, passed: false, simulation };
  const synthesis = await synthesizeBundle(bundle, { place, device, timeLimit, progress });
  return { ...generated, passed: synthesis.placement?.fits !== false, simulation, synthesis };
}
