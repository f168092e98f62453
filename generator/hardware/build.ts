import { Refusal } from '../errors.js';
import type { Design } from '../plan/design.js';
import { assembleEngine } from './engine/assemble.js';
import {
  type BuiltHardware,
  compileKernel,
  type HardwareSettings,
  type Workshop,
} from './parallel/kernel.js';
import { assembleSeparable } from './parallel/separable.js';
import { wrapAxis } from './stream/wrap.js';

function assemble(design: Design, settings: HardwareSettings): BuiltHardware {
  const { top, header } = settings;
  if (design.framing === 'vectors') {
    if (settings.interface !== 'axis') return compileKernel(design, settings);
    const { hardware: core, extremes } = compileKernel(design, { ...settings, top: `${top}_datapath` });
    return { hardware: wrapAxis({ top, header, core }), extremes };
  }
  if (settings.interface === 'plain')
    throw new Refusal('A 2-D core always has AXI4-Stream ports. Leave out --interface plain.');
  const compile: Workshop['compile'] = (suffix, kernel, overrides) =>
    compileKernel(kernel, { ...settings, ...overrides, top: `${top}_${suffix}` }).hardware;
  const workshop = { top, header, compile };
  const hardware =
    design.framing === 'blocks' ? assembleSeparable(workshop, design) : assembleEngine(workshop, design);
  return { hardware, extremes: [] };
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
