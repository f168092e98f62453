import { snapped } from '../math/eigen.js';
import { mapEntries, type Matrix, range, transpose } from '../math/matrix.js';
import { buildPlan, matrixPlan, type PlanBuilder } from '../plan/builder.js';
import { overlapAdd } from '../plan/flow.js';
import type { Plan, Signal } from '../plan/plan.js';

// The plain matrix, as a candidate beside a family's structured plans.

/** Past this many entries that are not zero, it is far behind and slow to try. */
const MOST_ENTRIES = 64 ** 2;
export const DIRECT = 'direct';

type Candidates = { name: string; plan: Plan }[];

const cleaned = (matrix: Matrix): Matrix => mapEntries(matrix, snapped);
const isWorthTrying = (matrix: Matrix): boolean =>
  matrix.length <= 256 && cleaned(matrix).flat().filter(Boolean).length <= MOST_ENTRIES;

export function denseCandidates(matrix: Matrix): Candidates {
  return isWorthTrying(matrix) ? [{ name: DIRECT, plan: matrixPlan('product', cleaned(matrix)) }] : [];
}

/** A lapped bank from its analysis filters, oldest sample first: one set, or one for each of the `modes`. */
export function denseBankCandidates(banks: Matrix[], inverse = false, modes?: string[]): Candidates {
  if (!banks.every(isWorthTrying)) return [];
  const lanes = banks[0].length;
  const beats = banks[0][0].length / lanes;
  const product = (builder: PlanBuilder, inputs: Signal[]): Signal[] => {
    const cases = banks.map((bank) =>
      builder.matrix('product', cleaned(inverse ? transpose(bank) : bank), inputs),
    );
    return modes ? builder.select('chosen', cases) : cases[0];
  };
  const analysis = (builder: PlanBuilder, inputs: Signal[]): Signal[] => {
    const window = [inputs];
    while (window.length < beats) window.unshift(builder.delay('overlap', window[0]));
    return product(builder, window.flat());
  };
  // Overlap-add after the select, so that each beat's part keeps that beat's mode.
  const synthesis = (builder: PlanBuilder, inputs: Signal[]): Signal[] => {
    const samples = product(builder, inputs);
    return range(beats)
      .map((beat) => samples.slice(beat * lanes, (beat + 1) * lanes))
      .reduceRight((later, part) =>
        builder
          .delay('overlap', later)
          .map((held, lane) => builder.combine('added', [1, 1], [held, part[lane]])),
      );
  };
  const own = { name: DIRECT, plan: buildPlan(lanes, inverse ? synthesis : analysis, modes) };
  // With one mode the coefficients can wait instead of the samples, which saves rounding those.
  return inverse && !modes ? [own, ...denseBankCandidates(banks.map(overlapAdd))] : [own];
}
