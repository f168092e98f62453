import { createHash } from 'node:crypto';
import { z } from 'zod';
import { Refusal } from '../errors.js';
import type { Family } from '../families/family.js';
import { hasRate } from '../hardware/hardware.js';
import type { Design } from '../plan/design.js';
import { type Fields, type HardwareOptions, split } from './hardware-options.js';
import { applyFormats, inValues } from './port-formats.js';
import { familyFor } from './registry.js';

export const FORMAT_VERSION = 2;

/** What spec.json holds besides the options and the coefficients. */
export const specFields = {
  defaulted: z
    .array(z.string())
    .optional()
    .describe('The options that were left out, and that the family filled in'),
  clocksPerSample: z.number().positive().optional().describe('The rate that the algorithm was chosen for'),
  outputBits: z.int().min(2).max(1024).optional().describe('Bits of each output lane'),
  checksum: z.string().describe('SHA-256 of all that decides the outputs'),
};

/** The content of spec.json: the full request, with its defaults filled in, and its arithmetic. */
export type Spec = HardwareOptions & {
  formatVersion: number;
  transform: string;
  coefficients: unknown;
  [option: string]: unknown;
};

/** A family that frames its own stream also gets `lanes`, and may give them a default. */
export function withOwnLanes(family: Family, options: Fields, { lanes }: Fields): Fields {
  return 'lanes' in family.options.shape && lanes !== undefined ? { ...options, lanes } : options;
}

/** The family of a spec, and the spec's options for it. */
export function familyOptions(spec: Fields): { family: Family; options: Fields } {
  const others = ['$schema', 'formatVersion', 'coefficients', ...Object.keys(specFields)];
  const options = Object.fromEntries(
    Object.entries(split(spec).arithmetic).filter(([key]) => !others.includes(key)),
  );
  const family = familyFor(options);
  return { family, options: withOwnLanes(family, options, spec) };
}

/** The options with the family's own defaults, and the names of those. */
export function withDefaults(family: Family, given: Fields): { options: Fields; defaulted?: string[] } {
  const added = Object.entries(family.defaults?.(given) ?? {}).filter(
    ([key, value]) => value !== undefined && given[key] === undefined,
  );
  const options = family.options.parse({ ...given, ...Object.fromEntries(added) });
  return { options, defaulted: added.length > 0 ? added.map(([key]) => key) : undefined };
}

/** The rate that a new request's search chooses its algorithm for, if it has that choice. */
export function searchedRate(request: Fields): number | undefined {
  const { family, options } = familyOptions(request);
  if (!hasRate(request)) return undefined;
  const clocksPerSample =
    Number(request.interval ?? 1) / Number(request.lanes ?? Number.parseInt(String(options.size)));
  return family.heedsRate?.({ ...options, clocksPerSample }) ? clocksPerSample : undefined;
}

/** It leaves out what changes no output, the hardware options and the order of keys. */
export function checksumOf(spec: Fields): string {
  const covered = { ...split(spec).arithmetic, $schema: undefined, checksum: undefined };
  const text = JSON.stringify(covered, (_, value: unknown) =>
    typeof value !== 'object' || value === null || Array.isArray(value)
      ? value
      : Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))),
  );
  return createHash('sha256').update(text).digest('hex');
}

/** A spec of the current format, with its checksum. Its keys are in one order, whatever it was made from. */
export function sealed({ defaulted, clocksPerSample, outputBits, coefficients, ...request }: Fields): Spec {
  const { hardware, arithmetic } = split({ ...request, formatVersion: undefined, checksum: undefined });
  const fields = {
    formatVersion: FORMAT_VERSION,
    ...arithmetic,
    ...hardware,
    defaulted,
    clocksPerSample,
    outputBits,
    coefficients,
  };
  const spec = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  return { ...spec, checksum: checksumOf(spec) } as unknown as Spec;
}

/**
 * The arithmetic that a spec holds. It runs no search and no optimiser. Floating point may differ from one machine
 * to the next, so a doubt about a spec that `cameSealed` is only a warning.
 */
export function designOf(spec: Spec, cameSealed = false): Design {
  const { family, options } = familyOptions(spec);
  const design = family.build(inValues(options), spec.coefficients);
  const { doubt, description } = design;
  if (doubt && !cameSealed) throw new Refusal(`${doubt} Generate the core again without --spec.`);
  if (doubt) design.description = { ...description, warnings: [...(description.warnings ?? []), doubt] };
  if (design.framing === 'tagged-blocks') return design;
  design.outputWidth ??= spec.outputBits as number | undefined;
  applyFormats(design, options);
  return design;
}
