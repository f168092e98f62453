import type { Beat, Response } from '../generator/plan/beat.js';
import type { Sequence } from '../generator/plan/sequence.js';

/**
 * `stalled` has random gaps and stalls. `waiting` adds a sink that is ready only once it has seen valid, and
 * `sparse` a source that lets a folded core fall asleep after each vector.
 */
export const PACES = ['steady', 'stalled', 'waiting', 'sparse'] as const;
export type Pace = (typeof PACES)[number];

/** Beats sent from reset, and what must come out. They need not be in memory. */
export interface StreamedRun {
  name: string;
  input: Sequence<Beat>;
  expected: Omit<Response, 'beats'> & { beats: Sequence<Beat> };
  pace: Pace;
  /** The next reset comes while the core is busy, so only the first of the expected beats appear. */
  interrupted?: boolean;
}

export interface Run extends StreamedRun {
  input: Beat[];
  expected: Response;
}

/**
 * The most samples in a run, and the most clocks that it may need at the core's full rate. The testbench counts
 * in 32 bits, and its gaps and stalls make a run up to about three times as long.
 */
export const LONGEST_RUN = 2 ** 30;
