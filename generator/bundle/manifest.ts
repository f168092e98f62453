export const TARGETS = ['ice40', 'ecp5', 'xilinx7', 'gowin', 'gates'] as const;
export type Target = (typeof TARGETS)[number];

/** `width` is the significant bits of a lane; on AXI4-Stream a lane is sign-extended to whole bytes. */
export interface Bus {
  lanes: number;
  width: number;
}

export interface Cost {
  /** Every add, subtract and negate in the datapath. */
  adders: number;
  /** Adders on the longest path. */
  depth: number;
  registerBits: number;
}

export interface Port {
  name: string;
  direction: 'input' | 'output';
  width: number;
  meaning: string;
}

/** A core in words: enough to compute its outputs by hand. Each field is one or a few plain sentences. */
export interface Description {
  title: string;
  formula: string;
  scale: string;
  order: string;
  rounding: string;
  /** Findings worth reporting, such as how the core compares with another way to build it. */
  notes?: string[];
  /** What a user must be told, such as that a stream will not conform. */
  warnings?: string[];
}

/** The hardware of the plan's stages that share one name. */
export interface StageSummary {
  name: string;
  adders: number;
  widestWire: number;
}

/** The content of manifest.json. A family may add fields of its own. */
export interface Manifest {
  generator: string;
  transform: string;
  description: Description;
  /** The top module. */
  top: string;
  /** The RTL files, relative to the bundle, in compile order. */
  files: string[];
  /** `combinational` is the plain interface with no clock. */
  interface: 'plain' | 'combinational' | 'axis';
  /** Every port of the top module, in order. */
  ports: Port[];
  input: Bus;
  output: Bus;
  /** What each value of `in_type` means. */
  modes?: string[];
  /** Enabled clocks from input to output. */
  latency: number;
  /** How many input beats one output depends on; over 1 for lapped cores. */
  beatsSpanned: number;
  /** Proven worst distance, in output LSBs, from matrix.csv · x / 2^shift, saturation aside. */
  errorBound: number;
  cost: Cost;
  stages: StageSummary[];
  /** The fabric that the core was optimised for. */
  target: Target;
  /** With `--theta`: the forward band matrix, unit 128. */
  adjustment?: number[][];
  [detail: string]: unknown;
}

/** File contents by path within the bundle, with forward slashes. */
export type BundleFiles = Record<string, string>;
