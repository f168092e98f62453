import { largest } from '../../math/matrix.js';
import { counted, RIVAL_NOTE } from '../../messages.js';
import type { Engine } from '../../plan/engine/stream.js';
import { FOLDING_FABRICS } from '../fabric.js';
import type { Hardware } from '../hardware.js';
import type { HardwareSettings } from '../parallel/kernel.js';
import { workshopFor } from '../workshop.js';
import { assembleEngine } from './assemble.js';

/** The size of an engine's arithmetic. The rest, such as the transpose buffer, hardly depends on the kernels. */
interface Size {
  luts: number;
  /** One for each hard multiplier. */
  factorWidths: number[];
}

function sizedEngine(engine: Engine, settings: HardwareSettings): { hardware: Hardware; size: Size } {
  const workshop = workshopFor(settings);
  const hardware = assembleEngine(workshop, engine);
  return { hardware, size: { luts: workshop.luts(), factorWidths: workshop.factorWidths } };
}

/** Says so if the band approximation makes the engine no smaller. */
function lossNotes(band: Size, exact: Size, { target }: HardwareSettings): string[] {
  const worth = ({ luts, factorWidths: { length: multipliers } }: Size): number =>
    luts + multipliers * FOLDING_FABRICS[target].multiplier.luts;
  const text = ({ luts, factorWidths: { length: multipliers } }: Size): string =>
    `${multipliers > 0 ? `${counted(multipliers, 'multiplier')} and ` : ''}${(10 * Math.round(luts / 10)).toLocaleString('en-US')} LUT4`;
  if (worth(band) < worth(exact)) return [];
  return [
    `${RIVAL_NOTE} no area here. By estimate its arithmetic takes ${text(band)}, and that of the exact engine ` +
      `(--standard vvc) takes ${text(exact)}.`,
  ];
}

/** Says so if some products do not fit one DSP block. */
function widthNotes({ factorWidths }: Size, { target }: HardwareSettings): string[] {
  const [port] = FOLDING_FABRICS[target].multiplier.ports;
  const tooWide = factorWidths.filter((width) => width > port);
  if (target === 'gates' || tooWide.length === 0) return [];
  return [
    `${tooWide.length} of the multipliers take samples of up to ${largest(tooWide)} bits, and a DSP block of ${target} ` +
      `takes ${port}. Synthesis gives each a further block or some LUTs.`,
  ];
}

/** An engine, and what its user should know. `exact` is the engine that it approximates, if it does. */
export function buildEngine(
  engine: Engine & { exact?: Engine },
  settings: HardwareSettings,
): { hardware: Hardware; notes: string[] } {
  const { interval = 1 } = settings;
  const { exact } = engine;
  const { hardware, size } = sizedEngine(engine, settings);
  const idleInterval = `The engine can take a beat on every clock, and --interval ${interval} makes it no smaller. Fewer --lanes do.`;
  const notes = [
    ...(interval > 1 ? [idleInterval] : []),
    ...widthNotes(size, settings),
    ...(exact ? lossNotes(size, sizedEngine(exact, settings).size, settings) : []),
  ];
  return { hardware, notes };
}
