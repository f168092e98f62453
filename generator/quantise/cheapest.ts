import { estimateCost } from '../adders/estimate.js';
import { type Progress, Refusal } from '../errors.js';
import { minBy } from '../math/matrix.js';
import type { IntegerPlan, Plan } from '../plan/plan.js';
import { type Ideal, quantised, type QuantiseOptions } from './quantise.js';

/** By how much the quantiser's estimate can misjudge a plan. It misses the symmetries of a dense stage. */
const DOUBT = { sparse: 1.5, dense: 3.5 };
const DENSE_ENTRIES = 16;
/** Above this many LUTs, asking the optimiser takes seconds. */
const SLOW_AREA = 100_000;

function doubtOf({ stages }: Plan): number {
  const isDense = stages.some(
    (stage) => stage.kind === 'matrix' && stage.matrix.length * stage.inputs.length >= DENSE_ENTRIES,
  );
  return isDense ? DOUBT.dense : DOUBT.sparse;
}

/** Quantises each candidate real plan of one map, and keeps the least hardware. The first wins a tie. */
export function cheapestPlan<Candidate extends { name: string; plan: Plan }>(
  candidates: Candidate[],
  ideal: Ideal,
  options: QuantiseOptions,
  progress?: Progress,
): { candidate: Candidate; plan: IntegerPlan } {
  let refusal: Refusal | undefined;
  const results = candidates.flatMap((candidate) => {
    if (candidate.plan.inputs >= 128) progress?.(`Choosing the precision of ${candidate.name}`);
    try {
      return [{ candidate, ...quantised(candidate.plan, { ...options, ideal }) }];
    } catch (error) {
      // No algorithm can beat the last rounding.
      if (!(error instanceof Refusal) || options.maxError <= 0.5) throw error;
      refusal ??= error;
      return [];
    }
  });
  if (results.length === 0) throw refusal;
  const least = Math.min(...results.map(({ area }) => area));
  const close = results.filter(({ plan, area }) => area <= least * (least > SLOW_AREA ? 1 : doubtOf(plan)));
  const { clocksPerSample = 0 } = options;
  const lutsOf = ({ plan }: { plan: IntegerPlan }): number =>
    estimateCost(plan, Math.ceil(options.inputWidth), 0, Math.floor(plan.inputs * clocksPerSample)).luts;
  const { candidate, plan } = close.length > 1 ? minBy(close, lutsOf) : close[0];
  return { candidate, plan };
}
