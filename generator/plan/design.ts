import type {
  BundleFiles,
  Bus,
  Cost,
  Description,
  Manifest,
  Port,
  StageSummary,
} from '../bundle/manifest.js';
import type { Matrix } from '../math/matrix.js';
import { Random } from '../math/random.js';
import type { Beat, Reference } from './beat.js';
import type { Plan } from './plan.js';
import { planReference } from './run-plan.js';

/** An integer plan with the widths of its ports. */
export interface Kernel {
  plan: Plan;
  inputWidth: number;
  /** Lanes are sign-extended to this width. Default: as narrow as the proven range allows. */
  outputWidth?: number;
}

/** RTL and what its neighbours need to know of it. */
export interface Hardware {
  top: string;
  /** In compile order. */
  files: BundleFiles;
  interface: Manifest['interface'];
  ports: Port[];
  input: Bus;
  output: Bus;
  latency: number;
  cost: Cost;
  stages: StageSummary[];
}

/** Optimises, schedules and prints a kernel as the plain-port module `<top>_<suffix>`. */
export type KernelCompiler = (suffix: string, kernel: Kernel, overrides?: { pipeline?: number }) => Hardware;

/** Prints a kernel as the static C function `<top>_<suffix>`, and returns that name. */
export type CKernelPrinter = (suffix: string, kernel: Kernel) => string;

interface DesignBase {
  /** The default top module, such as `dst7_32_t5_inv`. */
  name: string;
  description: Description;
  /** matrix.csv: the ideal linear map, before `--shift`. */
  ideal?: Matrix;
  errorBound: number;
  /** More manifest fields. */
  details?: Record<string, unknown>;
}

/** A core that is one plan: a vector in and a vector out on each beat. */
export interface DatapathDesign extends DesignBase, Kernel {
  kind: 'datapath';
  /** For each mode, the true transform at the core's scale, where `ideal` itself is an approximation of it. */
  approximates?: Matrix[];
}

/** A core of kernels inside hand-designed control logic, such as a 2-D engine. */
export interface EngineDesign extends DesignBase {
  kind: 'engine';
  /** `header` is the comment that opens each file. */
  assemble(context: { top: string; header: string; compile: KernelCompiler }): Hardware;
  reference: Reference;
  /** The engine's part of the C model: declarations for the header, and definitions that include `<top>_stream`. */
  cModel(context: { top: string; kernel: CKernelPrinter }): { declarations: string; definitions: string };
  /** Input sequences for the testbench, each sent from reset. */
  stimulus(random: Random): Beat[][];
  /** Frames the rows of a user's `sim --input` table as beats. Absent if a table cannot describe the input. */
  frame?(rows: bigint[][]): Beat[];
}

/** What a family of transforms hands to the shared back end. */
export type Design = DatapathDesign | EngineDesign;

export function referenceOf(design: Design): Reference {
  return design.kind === 'engine' ? design.reference : planReference(design.plan);
}
