import { Job } from './job.js';
import type { ToolName } from './tools.js';

export const SIMULATORS = ['verilator', 'icarus'] as const;
export type SimulatorName = (typeof SIMULATORS)[number];

export interface Build {
  /** The testbench's module. */
  top: string;
  /** Paths in the job's folder, in compile order. */
  sources: string[];
  waveform: boolean;
  /** About how many beats will be played. */
  beats: number;
}

export interface Simulator {
  title: string;
  /** What it needs; the first gives the version. */
  tools: ToolName[];
  /** Compiles in the job's folder, and returns the program and arguments that run the result. */
  build(job: Job, build: Build): Promise<string[]>;
}
