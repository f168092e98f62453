import type { BundleFiles } from '../generator/hardware/hardware.js';
import { builtInRuns, type StimulusRequest } from './stimulus.js';
import { testbenchFor } from './testbench.js';

/** A bundle's self-checking testbench and its vector files. */
export function testbenchFiles(request: StimulusRequest): BundleFiles {
  return testbenchFor(request.manifest, request.design.framing, builtInRuns(request));
}
