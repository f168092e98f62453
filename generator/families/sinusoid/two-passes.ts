import { roughCost } from '../../algorithms/index.js';
import { scalingPlan } from '../../algorithms/scaling.js';
import { type Matrix, minBy, peakGain, range, scale, sum } from '../../math/matrix.js';
import { chain } from '../../plan/builder.js';
import { errorBound } from '../../plan/error-bound.js';
import type { IntegerPlan, Plan } from '../../plan/plan.js';
import { foldScales } from '../../plan/scales/fold.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import type { QuantiseOptions } from '../../quantise/quantise.js';

// The precision of two 1-D passes, of which the second works across the results of the first.

export interface RealSide<Name extends string> {
  /** Real plans of the ideal. */
  candidates: { name: Name; plan: Plan }[];
  ideal: Matrix;
}

/** The first pass's share of the error that the final rounding leaves. */
const FIRST_SHARE = 0.5;
/** The first pass may be at least this many of its own LSBs off, so that it can round to odd, with no adder. */
const FIRST_PASS_LSBS = 2.5;

function scaledPass<Name extends string>(pass: RealSide<Name>, factor: number, fold = false): RealSide<Name> {
  const candidates = pass.candidates.map(({ name, plan }) => {
    const factors = plan.outputs.map(() => factor);
    const scaled = chain(plan, scalingPlan('scaled', factors));
    return { name, plan: fold && factor !== 1 ? foldScales(scaled, 1) : scaled };
  });
  return { candidates, ideal: scale(pass.ideal, factor) };
}

/**
 * Moves the best of `factors` from the second pass to the first. With √2 moved so, neither pass of an 8 × 8 DCT
 * needs a multiplier for its DC term.
 */
export function balanced<Name extends string>(
  first: RealSide<Name>,
  second: RealSide<Name>,
  factors: number[],
): RealSide<Name>[] {
  const mantissas = [1, ...factors].map((factor) => factor / 2 ** Math.floor(Math.log2(factor) + 1e-9));
  const pairs = mantissas
    .filter((factor, index) => mantissas.findIndex((other) => Math.abs(other - factor) < 1e-9) === index)
    .map((factor) => [scaledPass(first, factor, true), scaledPass(second, 1 / factor, true)]);
  const costOf = ({ candidates }: RealSide<Name>): number =>
    Math.min(...candidates.map(({ plan }) => roughCost(plan) / plan.inputs));
  return minBy(pairs, (pair) => sum(pair.map(costOf)));
}

/** Integer plans whose result is within `maxError`: the first's error times the second's gain, plus the second's. */
export function quantisePasses<Name extends string>(
  [first, second]: RealSide<Name>[],
  { inputWidth, shift, maxError, ...rest }: Omit<QuantiseOptions, 'ideal' | 'terms' | 'seed'>,
): { name: Name; plan: IntegerPlan }[] {
  const solve = (pass: RealSide<Name>, width: number, allowed: number): { name: Name; plan: IntegerPlan } => {
    const options = { ...rest, inputWidth: width, shift: 0, maxError: allowed };
    const { candidate, plan } = cheapestPlan(pass.candidates, pass.ideal, options);
    return { name: candidate.name, plan };
  };
  const firstError = (FIRST_SHARE * (maxError - 0.5) * 2 ** shift) / peakGain(second.ideal);
  const wanted = Math.max(Math.ceil(Math.log2(FIRST_PASS_LSBS / firstError)), 2 - inputWidth);
  const isExact = (bits: number): boolean =>
    first.ideal.every((row) =>
      row.every((entry) => Math.abs(entry - Math.round(entry * 2 ** bits) / 2 ** bits) < 2 ** -50),
    );
  const guardBits = range(Math.max(wanted, 0)).find(isExact) ?? wanted;

  const inner = scaledPass(first, 2 ** guardBits);
  const outer = scaledPass(second, 2 ** -(guardBits + shift));
  const early = solve(inner, inputWidth, firstError * 2 ** guardBits);
  const bound = errorBound(early.plan, inner.ideal, { inputWidth, shift: 0 });
  const peak = peakGain(inner.ideal) * 2 ** (inputWidth - 1) + bound;
  const left = maxError - bound * peakGain(outer.ideal);
  return [early, solve(outer, 1 + Math.log2(peak + 1), left - 2 ** -10 * (left - 0.5))];
}
