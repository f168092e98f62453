import { range } from '../generator/math/matrix.js';
import type { Random } from '../generator/math/random.js';
import type { Beat } from '../generator/plan/beat.js';
import type { BlockDesign } from '../generator/plan/design.js';
import { worstCaseInputs } from '../generator/plan/error-bound.js';
import { inputRange } from '../generator/plan/sample-format.js';
import { blockPlan, rowBeats } from '../generator/plan/separable.js';
import { inputCodes, randomValue } from './samples.js';

/** Each kind of block gets about this many samples. */
const SAMPLES = 1024;

/** Whole blocks, row after row, that overflow or misround a careless 2-D core. */
function testBlocks(design: BlockDesign, random: Random): bigint[][] {
  const { ideal } = design;
  const [plan, width] = [blockPlan(design), design.rows.inputs];
  const { low, high } = inputRange(design);
  const samples = range(plan.inputs);
  const some = <T>(items: T[]): T[] => random.shuffled(items).slice(0, Math.ceil(SAMPLES / plan.inputs));
  const bothWays = (isHigh: (sample: number) => boolean): bigint[][] =>
    [true, false].map((polarity) => samples.map((sample) => (isHigh(sample) === polarity ? high : low)));
  const [row, column] = [(at: number) => Math.floor(at / width), (at: number) => at % width];
  return [
    ...some(range(SAMPLES)).map(() => samples.map(() => randomValue(design, random))),
    ...bothWays(() => true),
    ...bothWays((at) => (row(at) + column(at)) % 2 === 0),
    ...bothWays((at) => column(at) < width / 2),
    ...bothWays((at) => at < plan.inputs / 2),
    ...some(ideal).flatMap((entries) => bothWays((at) => entries[at] > 0)),
    ...some(worstCaseInputs(plan, ideal, design)).map(([block]) => block),
    ...some(samples).map((at) =>
      samples.map((sample) => (sample === at ? random.pick([low || high, high]) : 0n)),
    ),
    // Small values meet rounding ties.
    ...some(range(SAMPLES)).map(() => samples.map(() => randomValue(design, random, 2))),
    samples.map(() => 0n),
  ];
}

/** One run of those blocks. Only the first row's tuser counts, so the others differ from it. */
export function separableStimulus(design: BlockDesign, random: Random): Beat[][] {
  const beats = testBlocks(design, random).flatMap((block) => rowBeats(block, design.rows.inputs));
  return [inputCodes(design, beats).map((beat) => ({ ...beat, user: random.integer(0, 1) }))];
}
