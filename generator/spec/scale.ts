import { type Progress, Refusal } from '../errors.js';
import type { Scale } from '../families/family.js';
import { largest } from '../math/matrix.js';
import { counted } from '../messages.js';
import type { Design } from '../plan/design.js';
import { weightCounts } from '../plan/operation-count.js';
import type { HardwareOptions } from './hardware-options.js';
import { familyOptions, type Spec } from './spec.js';

/** Past this, a parallel core fits no small FPGA, and the optimiser takes minutes. */
const ENORMOUS_ADDERS = 10_000;
const LUTS_PER_ADDER = 25;
/** A large graph has an adder for about this many signed digits of its plan. */
const DIGITS_PER_ADDER = 2.5;
/** Several units reach this many times the rate of one. */
const UNITS_REACH = 4;

const rough = (count: number): string => Number(count.toPrecision(2)).toLocaleString('en-US');

/** Says so if the rate leaves every adder of an enormous graph in the core. */
export function checkScale(
  { adders, clocksPerSample, onlySequenced, samples }: Scale & { samples: number },
  { lanes = samples, interval = 1 }: Pick<HardwareOptions, 'lanes' | 'interval'>,
  progress: Progress,
): void {
  const least = 2 ** Math.floor(Math.log2(clocksPerSample / UNITS_REACH));
  if (adders < ENORMOUS_ADDERS || interval / lanes >= least) return;
  const rate = `At ${counted(lanes, 'sample')} ${interval === 1 ? 'a clock' : `in ${interval} clocks`}`;
  const cause = `${rate} the core has about ${rough(adders)} adders, which is ${rough(LUTS_PER_ADDER * adders)} LUTs if fully parallel`;
  const remedy = `--lanes 1 --interval ${clocksPerSample} fits one arithmetic unit and a RAM; --interval ${least} takes several.`;
  if (onlySequenced)
    throw new Refusal(`${cause}. A transform of ${samples} points is only built sequenced.\n${remedy}`);
  progress(`Note: ${cause}, and it takes minutes to generate.\n${remedy}`);
}

/** `checkScale` for a design that exists. Its plan gives its scale, unless it has loops. */
export function checkDesignScale(spec: Spec, design: Design, progress: Progress): void {
  if (design.framing !== 'vectors') return;
  const { family, options } = familyOptions(spec);
  const { weights, digits } = weightCounts(design.plan);
  const samples = largest([design.plan.inputs, design.plan.outputs.length]);
  const clocksPerSample = 2 ** Math.ceil(Math.log2(weights / samples + 3));
  const own = { adders: digits / DIGITS_PER_ADDER, clocksPerSample };
  const looped =
    design.loops &&
    family.scale?.({ ...options, clocksPerSample: spec.clocksPerSample as number | undefined });
  checkScale({ ...(looped ?? own), samples }, spec, progress);
}
