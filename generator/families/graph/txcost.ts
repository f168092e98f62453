import { z } from 'zod';
import { withOutputStages } from '../../plan/builder.js';
import type { Plan } from '../../plan/plan.js';
import { defineFamily } from '../family.js';
import { asSize, size, wordOptions } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { maxTerms } from './graph-option.js';
import { costWeights, type CostWeights, dctCostResponse, transformCostPlan } from './plans/transform-cost.js';

const MAX_SIZE = 64;

/** The coefficients of a version 1 spec, to which later ones add the plan. */
export const savedWeights = z.strictObject({
  energy: z.int(),
  differences: z.array(z.strictObject({ lag: z.int().min(1), weight: z.int() })),
  identity: z.array(z.int()),
});

const options = z.strictObject({
  transform: z.enum(['txcost']),
  size: asSize(size.min(2).max(MAX_SIZE)),
  maxTerms,
  weightBits: z
    .int()
    .min(2)
    .max(24)
    .default(8)
    .describe('Fraction bits of the weights in the DCT and identity costs'),
  ...wordOptions,
});

export function costCoefficients(
  { size: lanes, weightBits, shift }: z.output<typeof options>,
  weights: CostWeights,
): CostWeights & { plan: Plan } {
  if (weights.identity.length !== lanes || weights.differences.some(({ lag }) => lag > lanes))
    refuseSaved('The saved weights do not fit the size');
  return { ...weights, plan: withOutputStages(transformCostPlan(weights, weightBits), weightBits + shift) };
}

export const family = defineFamily({
  options,
  defaults: () => ({ maxTerms: 3 }),
  coefficients: savedWeights.extend(savedPlan.shape),
  search: (request) =>
    costCoefficients(request, costWeights(request.size, request.maxTerms, request.weightBits)),
  build({ size: lanes, weightBits, inputWidth, shift, outputWidth }, { plan, ...weights }) {
    const unit = 2 ** weightBits;
    const dct = [
      `${weights.energy} E`,
      ...weights.differences.map(
        ({ lag, weight }) => `${weight < 0 ? '-' : '+'} ${Math.abs(weight)} V(${lag})`,
      ),
    ];
    const squarers = plan.stages.filter(({ kind }) => kind === 'product').length;
    return {
      framing: 'vectors',
      name: `txcost_${lanes}`,
      description: {
        title: `Transform-type costs of ${lanes} samples`,
        formula:
          `E is the sum of x[n]^2, and V(l) half the sum of (x[n] - x[n-l])^2 + (x[n] - x[n+l])^2, with x[-1-n] = x[n] and x[${lanes}+n] = x[${lanes - 1}-n]. ` +
          `DCT: (${dct.join(' ')}) / ${unit}. ADST: V(1) + 2 x[0]^2. Flipped ADST: V(1) + 2 x[${lanes - 1}]^2. ` +
          `Identity: the sum of w[n] x[n]^2 / ${unit}, with w = ${weights.identity.join(', ')}.`,
        scale: `Each cost stands for the sum of q[k] c[k]^2 / 2^${shift} over the orthonormal coefficients c, with q[k] = 2 - 2 cos((k + 1/2) pi / ${lanes}).`,
        order:
          'Output lanes 0 to 3 are the costs of DCT, ADST, flipped ADST and identity. The least suggests the best transform.',
        rounding: `To nearest, ties up.${outputWidth === undefined ? '' : ` Outputs then saturate to ${outputWidth} signed bits.`}`,
        notes: [`${squarers} squarers, written with *.`],
      },
      plan: withOutputStages(plan, 0, outputWidth),
      inputWidth,
      outputWidth,
      errorBound: 0.5,
      details: {
        multipliers: squarers,
        dctWeights: dctCostResponse(weights).map((weight) => weight / unit),
        identityWeights: weights.identity.map((weight) => weight / unit),
      },
    };
  },
  list: () => [{ transform: 'txcost', variant: '', sizes: `2 to ${MAX_SIZE}` }],
});
