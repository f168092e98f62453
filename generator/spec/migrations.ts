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

/** Checks a version 1 spec's coefficients against a schema. */
type Reader = <Schema extends z.ZodType>(schema: Schema) => z.output<Schema>;

function upgraded(family: Family, options: Fields, read: Reader): unknown {
  if (family === codec) {
    const { adjustment } = read(z.strictObject({ adjustment: table.optional() }));
    return codecCoefficients(codec.options.parse(options), adjustment);
  }
  if (family === mts2d) {
    const { adjustments } = read(z.strictObject({ adjustments: z.array(table).optional() }));
    return engineCoefficients(mts2d.options.parse(options), adjustments);
  }
  if (family === txcost) return costCoefficients(txcost.options.parse(options), read(savedWeights));
  return read(family.coefficients);
}

/** The options, defaults and coefficients that version 2 holds for a version 1 spec. */
export function fromVersion1(family: Family, given: Fields, read: Reader): Fields {
  family.check?.(given);
  const { options, defaulted } = withDefaults(family, given);
  return { ...options, defaulted, coefficients: family.coefficients.parse(upgraded(family, options, read)) };
}
