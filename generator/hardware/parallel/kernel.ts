import { optimise } from '../../adders/optimise.js';
import type { Beat } from '../../plan/beat.js';
import type { Kernel } from '../../plan/design.js';
import type { Hardware, Target } from '../hardware.js';
import { printModule } from '../verilog/module.js';

export interface HardwareSettings {
  top: string;
  /** The comment that opens each file. */
  header: string;
  pipeline: number;
  optimize: 'area' | 'delay';
  target: Target;
  effort: number;
  interface?: 'plain' | 'axis';
}

/** `extremes` are the inputs that take the datapath's wires to the ends of their ranges. */
export interface BuiltHardware {
  hardware: Hardware;
  extremes: Beat[][];
}

/** Optimises, schedules and prints a kernel as one module with plain ports. */
export function compileKernel(kernel: Kernel, settings: HardwareSettings): BuiltHardware {
  const { top, header, pipeline, optimize, effort, target } = settings;
  const netlist = optimise(kernel.plan, {
    inputWidth: kernel.inputWidth,
    objective: optimize,
    effort,
    pipeline,
    costlyInverters: target === 'ice40',
    cheapCarrySave: target === 'gates',
  });
  return { hardware: printModule(netlist, kernel, top, header), extremes: netlist.extremes };
}

/** What a core of several modules is built with. */
export interface Workshop extends Pick<HardwareSettings, 'top' | 'header'> {
  /** `compileKernel`, as the module `<top>_<suffix>`. */
  compile(suffix: string, kernel: Kernel, overrides?: { pipeline: number }): Hardware;
}
