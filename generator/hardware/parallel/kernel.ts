import type { Arithmetic } from '../../adders/arithmetic.js';
import type { RangedGraph } from '../../adders/graph/graph.js';
import type { Netlist } from '../../adders/graph/netlist.js';
import { netlistOf, type OptimiseOptions, provenArithmetic } from '../../adders/optimise.js';
import type { SteppedMatrix } from '../../adders/weights/steps.js';
import type { Beat } from '../../plan/beat.js';
import type { Kernel } from '../../plan/design.js';
import type { PortFormats } from '../../plan/sample-format.js';
import type { Hardware, Target } from '../hardware.js';
import type { CoreStyle } from '../stream/part.js';
import { printModule } from '../verilog/module.js';

export interface HardwareSettings extends CoreStyle {
  pipeline: number;
  optimize: 'area' | 'delay';
  /** Of each kernel. `buildHardware` takes it for the whole core. */
  maxDepth?: number;
  target: Target;
  effort: number;
  interface?: 'plain' | 'axis';
  lanes?: number;
  interval?: number;
  dsp?: boolean;
}

/** `extremes` are the inputs that take the datapath's wires to the ends of their ranges. */
export interface BuiltHardware {
  hardware: Hardware;
  extremes: Beat[][];
  /** What the user should know of the hardware, such as a smaller choice. */
  notes?: string[];
  /** Of a folded 1-D core: the estimate, in LUTs, that chose its form. */
  foldedArea?: number;
}

/** On iCE40 a flip-flop takes a cell, unless it shares one. Elsewhere it is cheaper than an adder's bit. */
const REGISTER_PRICES: Record<Target, number> = { ice40: 1, ecp5: 0.3, gowin: 0.3, xilinx7: 0.2, gates: 0.3 };

function optimiseOptions(
  { inputWidth, inputFormat }: Kernel,
  { pipeline, optimize, maxDepth, effort, target }: HardwareSettings,
): OptimiseOptions {
  return {
    inputWidth,
    inputFormat,
    objective: optimize,
    effort,
    pipeline,
    maxDepth,
    costlyInverters: target === 'ice40',
    packedCells: target === 'ice40',
    registerPrice: REGISTER_PRICES[target],
    cheapCarrySave: target === 'gates',
  };
}

/** A kernel's adder graph, for a parallel datapath. */
export function graphOf(kernel: Kernel, settings: HardwareSettings): Arithmetic {
  return provenArithmetic(kernel.plan, optimiseOptions(kernel, settings));
}

/** The same for digit-serial adders, whose registers and polarities are not those of a parallel datapath. */
export function serialGraphOf(kernel: Kernel, settings: HardwareSettings): Arithmetic {
  const options = { ...optimiseOptions(kernel, settings), pipeline: 0, costlyInverters: false };
  return provenArithmetic(kernel.plan, options);
}

export function scheduleGraph(graph: RangedGraph, kernel: Kernel, settings: HardwareSettings): Netlist {
  return netlistOf(graph, optimiseOptions(kernel, settings));
}

/** Schedules and prints a graph as one module with plain ports. */
export function printGraph(
  graph: RangedGraph,
  kernel: Kernel,
  settings: HardwareSettings,
  formats?: PortFormats,
): Hardware {
  return printModule(scheduleGraph(graph, kernel, settings), kernel, { ...settings, formats });
}

/** Its ports carry values, unless it is the top module and has `formats`. */
export function compileKernel(
  kernel: Kernel,
  settings: HardwareSettings,
  formats?: PortFormats,
): BuiltHardware {
  const { graph, extremes } = graphOf(kernel, settings);
  return { hardware: printGraph(graph, kernel, settings, formats), extremes };
}

/** What a core of several modules is built with. */
export interface Workshop extends CoreStyle, Pick<HardwareSettings, 'target' | 'dsp'> {
  /** `compileKernel`, as the module `<top>_<suffix>`. */
  compile(suffix: string, kernel: Kernel, overrides?: { pipeline: number }): Hardware;
  /** The same for weights that change on every clock: `in_type` is the step, and `in_data` follows a clock later. */
  compileSteps(suffix: string, matrix: SteppedMatrix, inputWidth: number): Hardware;
}
