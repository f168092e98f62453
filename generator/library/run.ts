import { join } from 'node:path';
import { checkDevice, checkPlaceable } from '../../fpga/synthesis.js';
import { chooseSimulator } from '../../sim/play.js';
import type { Progress } from '../errors.js';
import { checkOptions } from '../messages.js';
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
  Pick<SimulateOptions, 'simulator' | 'input' | 'type' | 'output' | 'timeLimit'> &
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
  { simulator, input, type, output, timeLimit, place, device, ...request }: RunRequest,
  progress?: Progress,
): Promise<RunReport> {
  checkSimulationRequest({ simulator, input, type, output, timeLimit });
  chooseSimulator(simulator);
  if (place) checkPlaceable(request.target ?? 'ice40');
  checkOptions(synthesisSettings, { place, device });
  checkDevice(request.target ?? 'ice40', device);
  let user: UserInput | undefined;
  const bundle = await generateChecked(
    request as GenerateRequest,
    (core, dir) => {
      checkDestination(
        output,
        Object.keys(core.files).map((name) => join(dir, name)),
      );
      if (input !== undefined) user = readUserInput(input, core, { type, progress });
    },
    progress,
  );
  const generated = { dir: bundle.dir, spec: bundle.spec, manifest: bundle.manifest };
  const simulation = await simulateBundle(
    bundle,
    { simulator, input, type, output, timeLimit, progress },
    user,
  );
  if (!simulation.passed) return { ...generated, passed: false, simulation };
  const synthesis = await synthesizeBundle(bundle, { place, device, timeLimit, progress });
  return { ...generated, passed: synthesis.placement?.fits !== false, simulation, synthesis };
}
