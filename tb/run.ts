import type { Beat, Response } from '../generator/plan/beat.js';

/**
 * `stalled` has random gaps and stalls. `waiting` adds a sink that is ready only once it has seen valid, and
 * `sparse` a source that lets a folded core fall asleep after each vector.
 */
export const PACES = ['steady', 'stalled', 'waiting', 'sparse'] as const;
export type Pace = (typeof PACES)[number];

/** Beats sent from reset, and what must come out. */
export interface Run {
  name: string;
  input: Beat[];
  expected: Response;
  pace: Pace;
  /** The next reset comes while the core is busy, so only the first of the expected beats appear. */
  interrupted?: boolean;
}
