import { optimise } from '../adders/optimise.js';
import type { Target } from '../bundle/manifest.js';
import { Refusal } from '../errors.js';
import type { Beat } from '../plan/beat.js';
import type { Design, Hardware, Kernel } from '../plan/design.js';
import { wrapAxis } from './stream/wrap.js';
import { printModule } from './verilog/module.js';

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

function compileKernel(kernel: Kernel, settings: HardwareSettings): BuiltHardware {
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

function assemble(design: Design, settings: HardwareSettings): BuiltHardware {
  const { top, header } = settings;
  const part = (suffix: string, kernel: Kernel, pipeline = settings.pipeline): BuiltHardware =>
    compileKernel(kernel, { ...settings, top: `${top}_${suffix}`, pipeline });
  if (design.kind === 'engine') {
    if (settings.interface === 'plain')
      throw new Refusal('A 2-D core always has AXI4-Stream ports. Leave out --interface plain.');
    const hardware = design.assemble({
      top,
      header,
      compile: (suffix, kernel, overrides) => part(suffix, kernel, overrides?.pipeline).hardware,
    });
    return { hardware, extremes: [] };
  }
  if (settings.interface !== 'axis') return compileKernel(design, settings);
  const { hardware: core, extremes } = part('datapath', design);
  return { hardware: wrapAxis({ top, header, core }), extremes };
}

/** Optimises and prints a design behind the ports that were asked for. */
export function buildHardware(design: Design, settings: HardwareSettings): BuiltHardware {
  const built = assemble(design, settings);
  // Verilator cannot tell a module from a signal of the same name.
  const declaration = new RegExp(
    `^\\s*(input|output|wire|reg|localparam|integer|genvar)\\b[^=/\\n]*\\b${settings.top}\\b`,
    'm',
  );
  if (Object.values(built.hardware.files).some((text) => declaration.test(text))) {
    throw new Refusal(
      `--name ${settings.top} is also a signal inside the core. Try --name ${settings.top}_core.`,
    );
  }
  return built;
}
