import { z } from 'zod';
import { hardwareOptions } from '../spec/hardware-options.js';
import { FAMILIES, TRANSFORMS, transformsOf } from '../spec/registry.js';
import { isSwitch } from './flags.js';

/** A flag of any family. Its value is checked later, by the family that takes the request. */
function familyFlag(key: string): z.ZodType {
  const owners = FAMILIES.filter((family) => key in family.options.shape);
  const schemas = owners.map((family) => family.options.shape[key] as z.ZodType);
  const isFile = owners.every((family) => family.readers?.[key]);
  const defaults = new Set(schemas.map((schema): unknown => schema.safeParse(undefined).data));
  const [fallback] = defaults;
  const descriptions = [...new Set(schemas.flatMap((schema) => schema.description ?? []))];
  const help =
    descriptions
      .map((description) => {
        const names = [
          ...new Set(
            owners.filter((_, index) => schemas[index].description === description).flatMap(transformsOf),
          ),
        ];
        return names.length <= 5 ? `${names.join(', ')}: ${description}` : description;
      })
      .join('\n') +
    (defaults.size === 1 && fallback !== undefined && fallback !== false
      ? ` (default: ${String(fallback)})`
      : '');
  if (schemas.every(isSwitch)) return z.boolean().optional().describe(help);
  if (isFile)
    return z
      .union([z.string(), z.array(z.string())])
      .optional()
      .describe(help);
  return z
    .custom((value) => !Array.isArray(value) || schemas.some((schema) => schema.safeParse(value).success))
    .optional()
    .describe(help);
}

/** Hardware flags get no defaults here, so that a saved spec keeps its own. */
function hardwareFlag(schema: z.ZodType): z.ZodType {
  // The rate is checked later, with the nearest one that will do.
  if (schema === hardwareOptions.shape.lanes || schema === hardwareOptions.shape.interval)
    return z
      .number()
      .optional()
      .describe(schema.description ?? '');
  if (!(schema instanceof z.ZodDefault)) return schema;
  return (schema.unwrap() as z.ZodType)
    .optional()
    .describe(`${schema.description} (default: ${String(schema.parse(undefined))})`);
}

const familyKeys = [...new Set(FAMILIES.flatMap((family) => Object.keys(family.options.shape)))].filter(
  (key) => key !== 'transform' && !(key in hardwareOptions.shape),
);

/** The flags of the commands that take a request. */
export const requestOptions = z.object({
  transform: z.string().optional().describe(TRANSFORMS.join(', ')),
  out: z.string().min(1).optional().describe('The folder of the bundle (default: rtl-out/<top module>)'),
  spec: z.string().optional().describe('A saved spec.json: the same arithmetic again'),
  ...Object.fromEntries(
    Object.entries(hardwareOptions.shape).map(([key, schema]) => [key, hardwareFlag(schema)]),
  ),
  ...Object.fromEntries(familyKeys.map((key) => [key, familyFlag(key)])),
});
