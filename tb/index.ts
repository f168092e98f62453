import { portLayoutOf } from '../generator/bundle/port-layout.js';
import type { BundleFiles } from '../generator/hardware/hardware.js';
import { builtInRuns, type StimulusRequest } from './stimulus.js';
import { testbenchFor } from './testbench.js';
import { vectorFiles } from './vector-files.js';

/** A bundle's self-checking testbench and its vector files. */
export function testbenchFiles(request: StimulusRequest): BundleFiles {
  const { manifest, design } = request;
  const vectors = vectorFiles(builtInRuns(request), portLayoutOf(manifest));
  return {
    ...testbenchFor(manifest, design.framing),
    ...Object.fromEntries(vectors.map(([path, lines]) => [path, [...lines].join('')])),
  };
}
