import { Refusal } from '../errors.js';
import type { Design } from '../plan/design.js';
import { withinDepth } from './depth.js';
import { buildEngine } from './engine/build.js';
import { foldBlocks, foldVectors } from './fold.js';
import { hasRate } from './hardware.js';
import { type BuiltHardware, compileKernel, type HardwareSettings } from './parallel/kernel.js';
import { assembleSeparable } from './parallel/separable.js';
import { innerStyle } from './reset.js';
import { wrapAxis } from './stream/wrap.js';
import { workshopFor } from './workshop.js';

const YOSYS_ENABLES =
  'Stock synth_xilinx up to Yosys 0.67 drops the enable of shift-register LUTs; give it -nosrl. "dctgen synth" keeps the enable.';

const IDLE_DSP =
  '--dsp changes nothing here: only a sequenced core, or a 2-D engine with few lanes, takes hard multipliers, and only where they make it smaller.';

/** Refuses a rate that makes no sense for the design. */
function checkRate(design: Design, { lanes, interval, interface: ports }: HardwareSettings): void {
  if (ports === 'plain' && hasRate({ lanes, interval })) {
    throw new Refusal(
      `--${lanes === undefined ? 'interval' : 'lanes'} needs AXI4-Stream ports. Leave out --interface plain.`,
    );
  }
  if (design.framing === 'tagged-blocks' || lanes === undefined) return;
  const [unit, { inputs, outputs }] =
    design.framing === 'vectors' ? ['vector', design.plan] : ['row', design.rows];
  const most = Math.max(inputs, outputs.length);
  if (lanes > most)
    throw new Refusal(
      `--lanes ${lanes} is more than a whole ${unit}, which has ${most} samples. Use --lanes ${most}.`,
    );
}

/** Whether the rate is one that the parallel core's own ports do not have. */
export function isFolded(
  design: Design,
  { lanes, interval }: Pick<HardwareSettings, 'lanes' | 'interval'>,
): boolean {
  if (design.framing === 'vectors') return hasRate({ lanes, interval });
  return design.framing === 'blocks' && ((lanes ?? Infinity) < design.rows.inputs || (interval ?? 1) > 1);
}

function assemble(design: Design, settings: HardwareSettings): BuiltHardware {
  const { top, header, reset } = settings;
  checkRate(design, settings);
  if (design.framing !== 'tagged-blocks' && isFolded(design, settings))
    return design.framing === 'vectors' ? foldVectors(design, settings) : foldBlocks(design, settings);
  if (design.framing === 'vectors') {
    if (settings.interface !== 'axis') return compileKernel(design, settings, design);
    const { hardware: core, extremes } = compileKernel(design, {
      ...settings,
      top: `${top}_datapath`,
      reset: innerStyle(reset),
    });
    return { hardware: wrapAxis({ top, header, reset, core, formats: design }), extremes };
  }
  if (settings.interface === 'plain')
    throw new Refusal('A 2-D core always has AXI4-Stream ports. Leave out --interface plain.');
  if (design.framing === 'tagged-blocks') return { ...buildEngine(design, settings), extremes: [] };
  return { hardware: assembleSeparable(workshopFor(settings), design), extremes: [] };
}

/** Optimises and prints a design behind the ports that were asked for. */
export function buildHardware(design: Design, settings: HardwareSettings): BuiltHardware {
  const built = withinDepth(settings.maxDepth, (maxDepth) => assemble(design, { ...settings, maxDepth }));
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
  const { rate, cost } = built.hardware;
  const hasShiftRegisters =
    settings.target === 'xilinx7' && rate && (rate.digits.length > 0 || !rate.sequencers);
  const notes = [
    ...(built.notes ?? []),
    ...(hasShiftRegisters ? [YOSYS_ENABLES] : []),
    ...(settings.dsp && !cost.multipliers ? [IDLE_DSP] : []),
  ];
  return { ...built, notes };
}
