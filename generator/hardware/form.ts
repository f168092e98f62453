import type { Beat } from '../plan/beat.js';
import type { Sequencer } from './hardware.js';
import type { Link, Part } from './stream/part.js';

/** A kernel's place in a stream. */
export interface KernelSlot {
  /** The prefix of its parts' roles. */
  prefix: string;
  input: Link;
  outputLanes: number;
  /** The most that a vector may take. */
  clocks: number;
  /** `port`: its ready must be a register. `buffer`: a vector's beats come without a gap. */
  source: 'port' | 'buffer';
}

/** One way to build a kernel at a rate. */
export interface Form {
  /** In LUTs, roughly. */
  area: number;
  clocks: number;
  /** Adders on the longest path. */
  depth: number;
  /** Bits a clock of each word, if it is digit-serial. */
  digit?: number;
  sequencer?: Sequencer;
  /** Proves and prints it. A form that has no adder graph takes the graph's `outputWidth`, if there is one. */
  parts(outputWidth?: number): Part[];
  /** Inputs that take its words to the ends of their ranges, if it has no adder graph. */
  extremes?(): Beat[][];
}
