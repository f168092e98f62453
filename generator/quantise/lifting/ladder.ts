import { identity, type Matrix, pick, range, sum } from '../../math/matrix.js';
import { buildPlan } from '../../plan/builder.js';
import type { Plan } from '../../plan/plan.js';
import { termCount } from '../sopot.js';

/** lane[target] += coefficient · lane[source] */
export interface Lift {
  name: string;
  target: number;
  source: number;
  coefficient: number;
  /** Half of a butterfly, or a trade of scale between two lanes: a power of two that no search moves. */
  exact?: boolean;
}

/** These lanes wait one beat. */
export interface Wait {
  delayed: number[];
}

/** A filter bank as lifting steps in place. Whatever its coefficients, the steps can be undone one by one. */
export interface Ladder {
  steps: (Lift | Wait)[];
  /** Channel k is outputs[k].sign · lane[outputs[k].lane]. */
  outputs: { lane: number; sign: number }[];
}

export const isLift = (step: Lift | Wait): step is Lift => 'target' in step;
const isExact = (step: Lift | Wait): step is Lift => isLift(step) && !!step.exact;
export const isFree = (step: Lift | Wait): step is Lift => isLift(step) && !step.exact;

/** The coefficients that a search may move, in order. */
export function coefficientsOf(ladder: Ladder): number[] {
  return ladder.steps.filter(isFree).map((step) => step.coefficient);
}

export function withCoefficients(ladder: Ladder, coefficients: readonly number[]): Ladder {
  let next = 0;
  const steps = ladder.steps.map((step) =>
    isFree(step) ? { ...step, coefficient: coefficients[next++] } : step,
  );
  return { ...ladder, steps };
}

export function totalTerms(coefficients: readonly number[]): number {
  return sum(coefficients.map(termCount));
}

/** The adders that no search changes: two for each butterfly. Trades of scale are only wiring. */
export function butterflyAdders(ladder: Ladder): number {
  return ladder.steps.filter((step) => isExact(step) && step.name !== TRADE).length;
}

/** The name of the exact steps that move a power of two from one lane to another. */
export const TRADE = 'scale';

export function beatsOf(ladder: Ladder): number {
  return 1 + ladder.steps.filter((step) => !isLift(step)).length;
}

/**
 * The ladder as a real plan, a 2 × 2 stage a step. `fused` makes one stage of a run of exact steps on the same
 * lanes, which is smaller and shallower, but cannot be rounded reversibly.
 */
export function ladderPlan(ladder: Ladder, { fused }: { fused: boolean }): Plan {
  return buildPlan(ladder.outputs.length, (builder, inputs) => {
    const lanes = [...inputs];
    const write = (targets: number[], signals: number[]): void =>
      targets.forEach((lane, index) => (lanes[lane] = signals[index]));
    for (let index = 0; index < ladder.steps.length; index++) {
      const step = ladder.steps[index];
      if (!isLift(step)) {
        write(step.delayed, builder.delay('overlap', pick(lanes, step.delayed)));
        continue;
      }
      if (step.coefficient === 0) continue;
      const pair = [step.target, step.source];
      const joins = (next?: Lift | Wait): boolean =>
        !!next && isExact(next) && pair.includes(next.target) && pair.includes(next.source);
      const run = [step];
      while (fused && step.exact && joins(ladder.steps[index + 1])) run.push(ladder.steps[++index] as Lift);
      const matrix = identity(2);
      for (const { target, coefficient } of run) {
        const row = pair.indexOf(target);
        matrix[row] = matrix[row].map((entry, column) => entry + coefficient * matrix[1 - row][column]);
      }
      write(pair, builder.matrix(step.name, matrix, pick(lanes, pair)));
    }
    const { outputs } = ladder;
    return builder.scale(
      'sign',
      outputs.map(({ sign }) => sign),
      outputs.map(({ lane }) => lanes[lane]),
    );
  });
}

/** The weights of one lane on a window of samples, or of the channels on a lane. */
export type Form = Float64Array;

/** A form for each lane that is that lane of the newest beat. */
export function unitForms(size: number, beats: number): Form[] {
  const store = new Float64Array(beats * size * size);
  return range(size).map((lane) => {
    const form = store.subarray(lane * beats * size, (lane + 1) * beats * size);
    form[(beats - 1) * size + lane] = 1;
    return form;
  });
}

/** Applies one step to the lanes' forms. `transposed` swaps a lift's target and source. */
export function applyStep(forms: Form[], step: Lift | Wait, transposed = false, sign = 1): void {
  if (!isLift(step)) {
    for (const lane of step.delayed) forms[lane].copyWithin(0, forms.length).fill(0, -forms.length);
    return;
  }
  const target = forms[transposed ? step.source : step.target];
  const source = forms[transposed ? step.target : step.source];
  const factor = sign * step.coefficient;
  for (let tap = 0; tap < target.length; tap++) target[tap] += factor * source[tap];
}

export function inner(left: Form, right: Form): number {
  let total = 0;
  for (let tap = 0; tap < left.length; tap++) total += left[tap] * right[tap];
  return total;
}

export type Side = 'analysis' | 'synthesis';

/** A filter for each channel, oldest sample first. The synthesis side's steps are the inverse transposes. */
export function ladderForms(ladder: Ladder, side: Side): Form[] {
  const forms = unitForms(ladder.outputs.length, beatsOf(ladder));
  const dual = side === 'synthesis';
  for (const step of ladder.steps) applyStep(forms, step, dual, dual ? -1 : 1);
  return ladder.outputs.map(({ lane, sign }) => {
    const form = forms[lane];
    if (sign < 0) for (let tap = 0; tap < form.length; tap++) form[tap] = 0 - form[tap];
    return form;
  });
}

export function ladderFilters(ladder: Ladder, side: Side): Matrix {
  return ladderForms(ladder, side).map((form) => Array.from(form));
}
