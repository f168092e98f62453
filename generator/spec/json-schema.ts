import { z } from 'zod';
import { hardwareOptions } from './hardware-options.js';
import { version1Coefficients } from './migrations.js';
import { FAMILIES } from './registry.js';
import { FORMAT_VERSION, specFields } from './spec.js';

/** The JSON Schema of each version of spec.json. It checks the shape; `generate` also checks that the values fit. */
export function specJsonSchema(): object {
  const forms = FAMILIES.flatMap((family) => {
    const request = { $schema: z.string().optional(), ...family.options.shape, ...hardwareOptions.shape };
    return [
      {
        formatVersion: z.literal(FORMAT_VERSION),
        ...request,
        ...specFields,
        coefficients: family.coefficients,
      },
      { formatVersion: z.literal(1), ...request, coefficients: version1Coefficients(family) },
    ].map((shape) => z.strictObject(shape));
  });
  return {
    title: 'A saved dctgen request',
    ...z.toJSONSchema(z.union(forms), { target: 'draft-7', io: 'input', reused: 'ref' }),
  };
}
