import { z } from 'zod';
import { significantBits } from '../../math/dyadic.js';
import {
  beatsOf,
  coefficientsOf,
  isLift,
  type Ladder,
  withCoefficients,
} from '../../quantise/lifting/ladder.js';
import { MOST_OVERLAP } from './prototype-file.js';

const FRACTION_BITS = 40;

const lane = z.int().min(0);

const lift = z.strictObject({
  name: z.string().regex(/^[a-z][a-z0-9_]{0,39}$/),
  target: lane,
  source: lane,
  coefficient: z
    .number()
    .min(-1024)
    .max(1024)
    .refine(
      (value) => Number.isInteger(value * 2 ** FRACTION_BITS) && significantBits(value) <= 50,
      `not a multiple of 2^-${FRACTION_BITS}`,
    ),
  exact: z.boolean().optional(),
});

function isWired({ steps, outputs }: Ladder): boolean {
  const distinct = (lanes: number[]): boolean =>
    new Set(lanes).size === lanes.length && lanes.every((index) => index < outputs.length);
  return (
    distinct(outputs.map((output) => output.lane)) &&
    steps.every((step) => distinct(isLift(step) ? [step.target, step.source] : step.delayed))
  );
}

/** SOPOT lifting steps as spec.json and `design prototype` save them. */
export const ladderSchema: z.ZodType<Ladder> = z
  .strictObject({
    steps: z.array(z.union([lift, z.strictObject({ delayed: z.array(lane).min(1) })])),
    outputs: z.array(z.strictObject({ lane, sign: z.literal([1, -1]) })).min(2),
  })
  .refine(isWired, 'a step or an output names a lane twice, or one that is not there')
  .refine((ladder) => beatsOf(ladder) <= 2 * MOST_OVERLAP, 'it has too many delays')
  .meta({ id: 'ladder' });

/** A very large budget buys terms that are finer than a file holds, and these are rounded away. */
export function savable(ladder: Ladder): Ladder {
  const unit = 2 ** FRACTION_BITS;
  return withCoefficients(
    ladder,
    coefficientsOf(ladder).map((value) => Math.round(value * unit) / unit),
  );
}
