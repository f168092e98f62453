import { z } from 'zod';
import type { Family } from '../families/family.js';
import { table } from '../families/options.js';
import { readingOptions } from '../formats/reading-options.js';
import { hardwareOptions } from '../spec/hardware-options.js';
import { FAMILIES } from '../spec/registry.js';
import { isSwitch, unwrapped } from './flags.js';
import { isSeveral } from './value-lists.js';

export const ownersOf = (key: string, families: readonly Family[]): Family[] =>
  families.filter((family) => key in family.options.shape);

/** Whether one value of the family's option is itself a comma list, of texts or of files. */
export function takesCommas(family: Family, key: string): boolean {
  const schema = unwrapped(family.options.shape[key] as z.ZodType);
  return schema instanceof z.ZodArray && (schema.element instanceof z.ZodString || schema.element === table);
}

/** A flag of any family. Its value is checked later, by the family that takes the request. */
function familyFlag(key: string): z.ZodType {
  const owners = ownersOf(key, FAMILIES);
  const schemas = owners.map((family) => family.options.shape[key] as z.ZodType);
  if (schemas.every(isSwitch)) return z.boolean().optional();
  // A repeated flag is another way to write the comma list.
  if (owners.some((family) => takesCommas(family, key)))
    return z.union([z.string(), z.array(z.string()).transform((texts) => texts.join(','))]).optional();
  const isPath = owners.every((family) => family.readers?.[key]);
  return z
    .custom((value) => (typeof value === 'string' ? !isSeveral(value) : typeof value === 'number' && !isPath))
    .optional();
}

/** Hardware flags get no defaults here, so that a saved spec keeps its own. */
function hardwareFlag(schema: z.ZodType): z.ZodType {
  // The rate is checked later, with the nearest one that will do.
  const isRate = schema === hardwareOptions.shape.lanes || schema === hardwareOptions.shape.interval;
  return (isRate ? z.number() : unwrapped(schema)).optional();
}

/** The options that set the arithmetic of one transform or another. */
export const familyKeys = [
  ...new Set(FAMILIES.flatMap((family) => Object.keys(family.options.shape))),
].filter((key) => key !== 'transform' && !(key in hardwareOptions.shape));

/** The flags of the commands that take a request. The help describes an option as its family does. */
export const requestOptions = z.object({
  transform: z.string().optional(),
  out: z.string().min(1).optional().describe('The folder of the bundle (default: rtl-out/<top module>)'),
  spec: z.string().optional().describe('A saved spec.json: the same arithmetic again'),
  ...Object.fromEntries(
    Object.entries(hardwareOptions.shape).map(([key, schema]) => [key, hardwareFlag(schema)]),
  ),
  ...Object.fromEntries(familyKeys.map((key) => [key, familyFlag(key)])),
  ...readingOptions.shape,
});
