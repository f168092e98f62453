import type { Matrix } from '../math/matrix.js';
import type { Rounding } from '../math/rounding.js';

/**
 * A value in a plan. Signals are numbered in order of definition: the input lanes first, then each
 * stage's results.
 */
export type Signal = number;

/** The signal that is always zero. */
export const ZERO: Signal = -1;

interface StageBase {
  /** A lower-case identifier. It names the stage's wires in the RTL; many stages may share one. */
  name: string;
  inputs: Signal[];
}

/** y = matrix · x. Butterflies, bands, lifting steps and signed permutations are all this stage. */
export interface MatrixStage extends StageBase {
  kind: 'matrix';
  matrix: Matrix;
}

/** y[i] = x[i] / 2^shift, rounded. */
export interface RoundStage extends StageBase {
  kind: 'round';
  shift: number;
  rounding: Rounding;
}

/** y[i] = x[i], clipped to `width` signed bits. */
export interface SaturateStage extends StageBase {
  kind: 'saturate';
  width: number;
}

/** y[i] = x[i] of the previous beat; zero after reset. */
export interface DelayStage extends StageBase {
  kind: 'delay';
}

/** y[i] = x[mode · lanes + i], where lanes = inputs / modes. */
export interface SelectStage extends StageBase {
  kind: 'select';
}

/** y[i] = x[2i] · x[2i+1]: the only stage that needs a multiplier. */
export interface ProductStage extends StageBase {
  kind: 'product';
}

export type Stage = MatrixStage | RoundStage | SaturateStage | DelayStage | SelectStage | ProductStage;

/**
 * A dataflow that takes one vector a beat. It is plain JSON. With real entries it has only matrix, delay and
 * select stages, and `quantise` turns it into an `IntegerPlan`.
 */
export interface Plan {
  inputs: number;
  /** What each value of `in_type` means. Absent if the core has one function. */
  modes?: string[];
  stages: Stage[];
  outputs: Signal[];
}

declare const WHOLE: unique symbol;

/** A plan with only safe integers in its matrices. No other can be run, saved or made into hardware. */
export type IntegerPlan = Plan & { readonly [WHOLE]: true };

export function integerPlan(plan: Plan): IntegerPlan {
  const real = plan.stages.find(
    (stage) => stage.kind === 'matrix' && !stage.matrix.every((row) => row.every(Number.isSafeInteger)),
  );
  if (real) throw new Error(`stage ${real.name} has an entry that is no safe integer`);
  return plan as IntegerPlan;
}

export function modeCount(plan: Pick<Plan, 'modes'>): number {
  return plan.modes?.length ?? 1;
}

/** How many signals the stage defines. */
export function resultCount(stage: Stage, modes: number): number {
  switch (stage.kind) {
    case 'matrix':
      return stage.matrix.length;
    case 'select':
      return stage.inputs.length / modes;
    case 'product':
      return stage.inputs.length / 2;
    default:
      return stage.inputs.length;
  }
}

/** Each stage's first signal, followed by the number of signals in the plan. */
export function signalOffsets(plan: Plan): number[] {
  const offsets = [plan.inputs];
  for (const stage of plan.stages)
    offsets.push(offsets[offsets.length - 1] + resultCount(stage, modeCount(plan)));
  return offsets;
}

/** Walks a plan in any domain: `evaluate` maps the values of a stage's inputs to those of its results. */
export function interpret<T>(
  plan: Plan,
  inputs: readonly T[],
  zero: T,
  evaluate: (stage: Stage, operands: T[], index: number) => readonly T[],
): T[] {
  const values = [...inputs];
  const read = (signal: Signal): T => (signal === ZERO ? zero : values[signal]);
  plan.stages.forEach((stage, index) => {
    for (const result of evaluate(stage, stage.inputs.map(read), index)) values.push(result);
  });
  return plan.outputs.map(read);
}

/** The operands that a select stage passes on in one mode. */
export function selected<T>(operands: readonly T[], mode: number, modes: number): T[] {
  const lanes = operands.length / modes;
  return operands.slice(mode * lanes, (mode + 1) * lanes);
}
