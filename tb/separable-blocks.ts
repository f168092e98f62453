import { signedInterval } from '../generator/math/integers.js';
import { type Matrix, range } from '../generator/math/matrix.js';
import { Random } from '../generator/math/random.js';
import { type BoundOptions, worstCaseInputs } from '../generator/plan/error-bound.js';
import type { Plan } from '../generator/plan/plan.js';

/** Each kind of block gets about this many samples. */
const SAMPLES = 1024;

/** Whole blocks, row after row, that overflow or misround a careless 2-D core. */
export function testBlocks(
  plan: Plan,
  ideal: Matrix,
  width: number,
  options: BoundOptions,
  random: Random,
): bigint[][] {
  const { low, high } = signedInterval(options.inputWidth);
  const samples = range(plan.inputs);
  const some = <T>(items: T[]): T[] => random.shuffled(items).slice(0, Math.ceil(SAMPLES / plan.inputs));
  const bothWays = (isHigh: (sample: number) => boolean): bigint[][] =>
    [true, false].map((polarity) => samples.map((sample) => (isHigh(sample) === polarity ? high : low)));
  const [row, column] = [(at: number) => Math.floor(at / width), (at: number) => at % width];
  return [
    ...some(range(SAMPLES)).map(() => samples.map(() => random.signed(options.inputWidth))),
    ...bothWays(() => true),
    ...bothWays((at) => (row(at) + column(at)) % 2 === 0),
    ...bothWays((at) => column(at) < width / 2),
    ...bothWays((at) => at < plan.inputs / 2),
    ...some(ideal).flatMap((entries) => bothWays((at) => entries[at] > 0)),
    ...some(worstCaseInputs(plan, ideal, options)).map(([block]) => block),
    ...some(samples).map((at) => samples.map((sample) => (sample === at ? random.pick([low, high]) : 0n))),
    // Small values meet rounding ties.
    ...some(range(SAMPLES)).map(() => samples.map(() => random.signed(2))),
    samples.map(() => 0n),
  ];
}
