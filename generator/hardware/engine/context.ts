import type { KernelCompiler } from '../../plan/design.js';
import type { PartName } from '../stream/part.js';
import type { Pass } from './pass.js';

/** What `EngineDesign.assemble` is given. */
export interface Workshop {
  top: string;
  header: string;
  compile: KernelCompiler;
}

/** The name of one part of a pass, such as `rows_gather`. */
export function passPart({ top, header }: Workshop, pass: Pass, role: string): PartName {
  return { top, header, role: `${pass.along}_${role}` };
}
