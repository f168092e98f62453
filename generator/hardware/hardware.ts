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

/** The hardware of the plan's stages that share one name. */
export interface StageSummary {
  name: string;
  adders: number;
  widestWire: number;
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
  input: Bus;
  output: Bus;
  latency: number;
  cost: Cost;
  stages: StageSummary[];
}
