import { join } from 'node:path';
import { checkPlaceable } from '../../fpga/synthesis.js';
import { chooseSimulator } from '../../sim/play.js';
import type { Progress } from '../errors.js';
import { checkDestination } from './destination.js';
import { generateChecked, type Generated, type GenerateRequest } from './generate.js';
import { checkSimulationRequest, simulate, type SimulateOptions, type SimulationReport } from './simulate.js';
import { readUserInput } from './simulation-input.js';
import { type SynthesisReport, synthesize, type SynthesizeOptions } from './synthesize.js';

export type RunRequest = GenerateRequest &
  Pick<SimulateOptions, 'simulator' | 'input' | 'type' | 'output' | 'timeLimit'> &
  Pick<SynthesizeOptions, 'place'>;

export interface RunReport extends Generated {
  /** The RTL matched the model and, with `place`, fitted. */
  passed: boolean;
  simulation: SimulationReport;
  /** Absent if the simulation failed. */
  synthesis?: SynthesisReport;
}

/** Generates a core, simulates it and reports its area. A missing tool or a bad input file is refused before anything is written. */
export async function run(
  { simulator, input, type, output, timeLimit, place, ...request }: RunRequest,
  progress?: Progress,
): Promise<RunReport> {
  checkSimulationRequest({ simulator, input, type, output, timeLimit });
  chooseSimulator(simulator);
  if (place) checkPlaceable(request.target ?? 'ice40');
  const generated = await generateChecked(
    request as GenerateRequest,
    (core, dir) => {
      checkDestination(
        output,
        Object.keys(core.files).map((name) => join(dir, name)),
      );
      if (input !== undefined) readUserInput(input, core, { type });
    },
    progress,
  );
  const simulation = await simulate(generated.dir, { simulator, input, type, output, timeLimit, progress });
  if (!simulation.passed) return { ...generated, passed: false, simulation };
  const synthesis = await synthesize(generated.dir, { place, timeLimit, progress });
  return { ...generated, passed: synthesis.placement?.fits !== false, simulation, synthesis };
}
