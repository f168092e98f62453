import { DEFAULT_EFFORT, estimateCost } from '../adders/estimate.js';
import { type Progress, Refusal } from '../errors.js';
import { minBy } from '../math/matrix.js';
import type { IntegerPlan, Plan } from '../plan/plan.js';
import { type Ideal, quantised, type QuantiseOptions } from './quantise.js';

// Three ever slower estimates sift the plans: the quantiser's area, then the optimiser at effort 0 and at its default.

/** By how much an estimate can misjudge a plan against another. The symmetries of a dense stage show late. */
type Doubt = { sparse: number; dense: number };

/** By the least area. In a larger core the misjudgements of its many stages average out. */
const DOUBTS: { below: number; area: Doubt; quick: Doubt }[] = [
  { below: 8_000, area: { sparse: 1.5, dense: 8 }, quick: { sparse: 1.2, dense: 1.5 } },
  { below: 50_000, area: { sparse: 1.3, dense: 8 }, quick: { sparse: 1.1, dense: 1.25 } },
  { below: 300_000, area: { sparse: 1.1, dense: 4 }, quick: { sparse: 1.06, dense: 1.12 } },
];
/** Past those, asking the optimiser takes many seconds, so a later plan must have this much less area to win. */
const CLEAR_LEAD = 1.05;
const DENSE_ENTRIES = 16;
const MOST_FINALISTS = 6;

export interface Entry {
  plan: IntegerPlan;
  /** The quantiser's. */
  area: number;
  /** Cells of the plan that the core has anyway. */
  credit?: number;
}

function doubtOf({ stages }: Plan, doubt: Doubt): number {
  const isDense = stages.some(
    (stage) => stage.kind === 'matrix' && stage.matrix.length * stage.inputs.length >= DENSE_ENTRIES,
  );
  return isDense ? doubt.dense : doubt.sparse;
}

/** The entries that could still be the least, the likeliest first. */
function contenders<Item extends Entry>(
  entries: Item[],
  doubt: Doubt,
  cost: (entry: Item) => number,
): Item[] {
  if (entries.length === 1) return entries;
  const costs = entries.map(cost);
  const least = Math.min(...entries.map(({ credit = 0 }, index) => costs[index] - credit));
  return entries
    .map((entry, index) => ({
      entry,
      atBest: costs[index] / doubtOf(entry.plan, doubt) - (entry.credit ?? 0),
    }))
    .filter(({ atBest }) => atBest <= least)
    .sort((a, b) => a.atBest - b.atBest)
    .map(({ entry }) => entry);
}

/** The least hardware of some quantised plans. The first wins a tie. */
export function smallest<Item extends Entry>(
  entries: Item[],
  { inputWidth, clocksPerSample = 0 }: Pick<QuantiseOptions, 'inputWidth' | 'clocksPerSample'>,
): Item {
  const leastArea = Math.min(...entries.map(({ area }) => area));
  const doubts = DOUBTS.find(({ below }) => leastArea < below);
  if (!doubts)
    return minBy(
      entries,
      (entry) => (entry.area - (entry.credit ?? 0)) / (entry === entries[0] ? CLEAR_LEAD : 1),
    );

  const clocks = Math.floor(entries[0].plan.inputs * clocksPerSample);
  const cells = ({ plan }: Entry, effort: number): number =>
    estimateCost(plan, Math.ceil(inputWidth), effort, clocks).cells;
  const close = contenders(entries, doubts.area, ({ area }) => area);
  // A folded core's estimate is too coarse for more effort to improve it.
  const isFolded = clocks >= 2;
  const finalists = isFolded
    ? close
    : contenders(close, doubts.quick, (entry) => cells(entry, 0)).slice(0, MOST_FINALISTS);
  if (finalists.length === 1) return finalists[0];
  return minBy(
    entries.filter((entry) => finalists.includes(entry)),
    (entry) => cells(entry, isFolded ? 0 : DEFAULT_EFFORT) - (entry.credit ?? 0),
  );
}

/** Quantises each candidate real plan of one map, and keeps the least hardware. */
export function cheapestPlan<Candidate extends { name: string; plan: Plan; credit?: number }>(
  candidates: Candidate[],
  ideal: Ideal,
  options: QuantiseOptions,
  progress?: Progress,
): Entry & { candidate: Candidate } {
  let refusal: Refusal | undefined;
  const entries: (Entry & { candidate: Candidate })[] = [];
  for (const candidate of candidates) {
    if (candidate.plan.inputs >= 128) progress?.(`Choosing the precision of ${candidate.name}`);
    try {
      entries.push({
        candidate,
        credit: candidate.credit,
        ...quantised(candidate.plan, { ...options, ideal }),
      });
    } catch (error) {
      // No algorithm can beat the last rounding.
      if (!(error instanceof Refusal) || (options.maxError <= 0.5 && entries.length === 0)) throw error;
      refusal ??= error;
    }
  }
  if (entries.length === 0) throw refusal;
  return smallest(entries, options);
}
