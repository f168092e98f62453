import type { Coding } from '../plan/sample-format.js';
import type { ResetStyle } from './reset.js';

export const TARGETS = ['ice40', 'ecp5', 'xilinx7', 'gowin', 'gates'] as const;
export type Target = (typeof TARGETS)[number];

/**
 * `width` is the significant bits of a lane. On AXI4-Stream a lane is extended to whole bytes: by its sign, or with
 * zeros if it has a `format`, as only a top module's can.
 */
export interface Bus extends Coding {
  lanes: number;
}

export interface Cost {
  /** Every add, subtract and negate in the datapath. */
  adders: number;
  /** Adders on the longest path. */
  depth: number;
  registerBits: number;
  /** An estimate of the logic cells after packing, for a parallel iCE40 core with plain ports and no multiplier. */
  logicCells?: number;
  /** An estimate of the LUTs in those cells. */
  luts?: number;
  /** Bits of RAM and ROM, if there are any. */
  memoryBits?: number;
  /** The RAMs and ROMs that hold those bits. */
  memories?: number;
  /** Hard multipliers that the RTL asks for with `*`, in a sequenced core or a 2-D engine. */
  multipliers?: number;
}

/** A kernel that runs as a program. Each unit multiplies a word by so many bits of a weight in a clock. */
export interface Sequencer {
  units: number;
  wordBits: number;
  weightBits: number;
}

/** How a core made with `--lanes` or `--interval` carries a vector, or a 2-D block. */
export interface Rate {
  interval: number;
  /** From one vector to the next, with a ready source and sink. */
  clocks: number;
  input: { samples: number; beats: number };
  output: { samples: number; beats: number };
  /** From a vector's first output beat to its second, with a ready sink. */
  spacing: number;
  /** The bits that an adder takes a clock, for each kernel that is digit-serial. */
  digits: number[];
  /** For each kernel that is sequenced. */
  sequencers?: Sequencer[];
}

export interface Port {
  name: string;
  direction: 'input' | 'output';
  width: number;
  meaning: string;
}

/** The hardware of the plan's stages that share one name. */
export interface StageSummary {
  name: string;
  adders: number;
  widestWire: number;
}

/** One module in the chain between a core's AXI4-Stream ports. */
export interface PartSummary {
  /** Its instance name in the top module. */
  role: string;
  module: string;
  output: Bus;
  /** Clocks from its first beat in to its first beat out, if beats come without a gap. */
  latency: number;
  cost: Cost;
}

/** File contents by path within the bundle, with forward slashes. */
export type BundleFiles = Record<string, string>;

/** RTL and what its neighbours need to know of it. */
export interface Hardware {
  top: string;
  /** In compile order. */
  files: BundleFiles;
  interface: 'plain' | 'combinational' | 'axis';
  ports: Port[];
  /** Unless it is combinational. */
  reset?: ResetStyle;
  input: Bus;
  output: Bus;
  latency: number;
  rate?: Rate;
  cost: Cost;
  stages: StageSummary[];
  /** With AXI4-Stream ports, from input to output. */
  parts?: PartSummary[];
}

/** Whether `--lanes` or `--interval` was given. */
export const hasRate = ({ lanes, interval }: { lanes?: unknown; interval?: unknown }): boolean =>
  (lanes ?? interval) !== undefined;
