import { z } from 'zod';
import { hardwareOptions } from './hardware-options.js';
import { FAMILIES } from './registry.js';
import { FORMAT_VERSION, specFields } from './spec.js';

/** The JSON Schema of spec.json. It checks the file's shape; `generate` also checks that the values fit together. */
export function specJsonSchema(): object {
  const forms = FAMILIES.map((family) =>
    z.strictObject({
      $schema: z.string().optional(),
      formatVersion: z.literal(FORMAT_VERSION),
      ...family.options.shape,
      ...hardwareOptions.shape,
      ...specFields,
      coefficients: family.coefficients,
    }),
  );
  return {
    title: 'A saved dctgen request',
    ...z.toJSONSchema(z.union(forms), { target: 'draft-7', io: 'input', reused: 'ref' }),
  };
}
