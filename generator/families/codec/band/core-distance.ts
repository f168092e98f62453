import { apply, type Matrix, scale } from '../../../math/matrix.js';
import type { Approximation } from '../../../plan/approximation.js';
import type { Kernel } from '../../../plan/design.js';
import { kernelFactors, type KernelType } from '../../../plan/engine/factors.js';
import { outputErrors } from '../../../plan/error-bound.js';
import { planRunner } from '../../../plan/run-plan.js';
import { inputRange } from '../../../plan/sample-format.js';
import {
  type Form,
  hasVvcSine,
  referenceSine,
  signedSpan,
  spanOf,
  typicalError,
  worstDistance,
} from './distance.js';

/** One approximated type of a 1-D core. */
export interface BandMode {
  type: KernelType;
  mode: number;
  kept: number;
  /** The core's own map, before its shift. */
  ideal: Matrix;
}

/** A 1-D band core against the exact core of the same flags. */
export function coreApproximation(
  kernel: Kernel,
  modes: BandMode[],
  { inverse, shift }: { inverse: boolean; shift: number },
): Approximation {
  const { plan, inputWidth, inputFormat, outputWidth } = kernel;
  const size = plan.inputs;
  const inputs = spanOf(inputRange(kernel));
  const outputs = outputWidth === undefined ? undefined : signedSpan(outputWidth);
  const run = planRunner(plan);
  const isExact = hasVvcSine(size);
  const clipped = (value: number): number =>
    outputs ? Math.max(outputs.low, Math.min(outputs.high, value)) : value;

  const compared = modes.map(({ type, mode, kept, ideal }) => {
    const live = inverse ? size : kept;
    const [own, wanted] = [ideal, kernelFactors({ type, kept, inverse }, referenceSine(size)).core].map(
      (map) => scale(map.slice(0, live), 2 ** -shift),
    );
    const roundings = outputErrors(plan, ideal, { inputWidth, inputFormat, shift, mode });
    return {
      pairs: own.map((weights, row): [Form, Form] => [
        { weights, slack: roundings[row].bound },
        { weights: wanted[row], slack: 0 },
      ]),
      samples: size,
      core: (input: number[]) => run(input.map(BigInt), mode).slice(0, live).map(Number),
      reference: (input: number[]) =>
        apply(wanted, input).map((value) => clipped(isExact ? Math.round(value) : value)),
    };
  });
  const pairs = compared.flatMap((each) => each.pairs);
  return {
    approximationBound: worstDistance(pairs, inputs, outputs),
    approximation: { reference: isExact ? 'vvc' : 'true', ...typicalError(compared, inputs, outputs) },
  };
}
