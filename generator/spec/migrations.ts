import { z } from 'zod';
import { codecCoefficients, family as codec } from '../families/codec/codec.js';
import { engineCoefficients, family as mts2d } from '../families/codec/mts2d.js';
import type { Family } from '../families/family.js';
import { costCoefficients, family as txcost, savedWeights } from '../families/graph/txcost.js';
import { table } from '../families/options.js';
import type { Fields } from './hardware-options.js';
import { withDefaults } from './spec.js';

// Version 1 has no checksum, output width or family defaults, and three families saved no plan. Their arithmetic is
// built here as a new request's is; test/pinned/grid holds that code to the outputs of version 1.

const CODEC = z.strictObject({ adjustment: table.optional() });
const ENGINE = z.strictObject({ adjustments: z.array(table).optional() });

/** The schema of a version 1 spec's coefficients. */
export function version1Coefficients(family: Family): z.ZodType {
  if (family === codec) return CODEC;
  if (family === mts2d) return ENGINE;
  return family === txcost ? savedWeights : family.coefficients;
}

function upgraded(family: Family, options: Fields, saved: unknown): unknown {
  if (family === codec) return codecCoefficients(codec.options.parse(options), CODEC.parse(saved).adjustment);
  if (family === mts2d)
    return engineCoefficients(mts2d.options.parse(options), ENGINE.parse(saved).adjustments);
  return family === txcost
    ? costCoefficients(txcost.options.parse(options), savedWeights.parse(saved))
    : saved;
}

/** The options, defaults and coefficients that version 2 holds for those of a version 1 spec. */
export function fromVersion1(family: Family, given: Fields, saved: unknown): Fields {
  family.check?.(given);
  const { options, defaulted } = withDefaults(family, given);
  return { ...options, defaulted, coefficients: family.coefficients.parse(upgraded(family, options, saved)) };
}
