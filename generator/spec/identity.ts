import { createHash } from 'node:crypto';
import type { z } from 'zod';
import { flagOf } from '../messages.js';
import type { Design } from '../plan/design.js';
import { hardwareOptions } from './hardware-options.js';
import { familyOptions, searchedRate, type Spec } from './spec.js';

/** Options that every family spells in its design's name. */
const IN_DESIGN_NAME = [
  'transform',
  'size',
  'inverse',
  'standard',
  'theta',
  'zeroOut',
  'reversible',
  'joint',
  'maxSize',
  'bitDepth',
];

/** Options that get a suffix of their own: this prefix and their value. */
const SUFFIXES: Record<string, string> = {
  inputWidth: 'w',
  inputFormat: 'in',
  shift: 's',
  outputWidth: 'o',
  outputFormat: 'out',
  pipeline: 'p',
  optimize: '',
  maxDepth: 'd',
  target: '',
  interface: '',
  lanes: 'x',
  interval: 'i',
  dsp: 'dsp',
  reset: '',
};

/** The options that differ from their defaults. */
function chosenOptions(spec: Spec): [string, unknown][] {
  const own = familyOptions(spec).family.options.shape;
  // The family's come first, and its defaults win.
  const schemas: Record<string, z.ZodType> = { ...own, ...hardwareOptions.shape, ...own };
  return Object.entries(schemas)
    .filter(
      ([key, schema]) =>
        spec[key] !== undefined &&
        !(spec.defaulted as string[] | undefined)?.includes(key) &&
        JSON.stringify(spec[key]) !== JSON.stringify(schema.safeParse(undefined).data),
    )
    .map(([key]) => [key, spec[key]]);
}

/** Whether an option has the value that was once its default. */
const isFormerDefault = (spec: Spec, key: string): boolean =>
  spec[key] !== undefined && familyOptions(spec).family.formerDefaults?.[key] === spec[key];

/** Warns of the one case in which two cores share a name. */
export function sharedNameNotes(spec: Spec): string[] {
  return Object.keys(spec)
    .filter((key) => spec.name === undefined && isFormerDefault(spec, key))
    .map(
      (key) =>
        `Without ${flagOf(key)} ${String(spec[key])}, a new request may get a smaller core of the same module name. ` +
        'To compile both together, give one a --name.',
    );
}

/** The algorithm was chosen for another rate, so the same options would now give another core. */
const isFromOtherRate = (spec: Spec): boolean => spec.clocksPerSample !== searchedRate(spec);

/** `--name`, or else a name that differs between any two requests, so that their cores compile together. */
export function topModule(spec: Spec, design: Design): string {
  if (spec.name !== undefined) return spec.name;
  const named = [...IN_DESIGN_NAME, ...(design.framing === 'tagged-blocks' ? ['lanes'] : [])];
  const chosen = chosenOptions(spec).filter(([key]) => !named.includes(key) && !isFormerDefault(spec, key));
  const suffixes = chosen
    .filter(([key]) => key in SUFFIXES)
    .map(([key, value]) => SUFFIXES[key] + (value === true ? '' : String(value).replaceAll('-', '_')));
  const rest = chosen.filter(([key]) => !(key in SUFFIXES));
  if (isFromOtherRate(spec) && !familyOptions(spec).family.namesIgnoreSearchedRate)
    rest.push(['clocksPerSample', spec.clocksPerSample]);
  const digest =
    rest.length === 0 ? [] : [createHash('sha256').update(JSON.stringify(rest)).digest('hex').slice(0, 6)];
  return [design.name, ...suffixes, ...digest].join('_');
}

/** A command that makes the same core. Tables cannot be given in one, so those cores name their spec. */
export function regenerateCommand(spec: Spec): string {
  const chosen = chosenOptions(spec).filter(([key]) => key !== 'transform');
  if (
    isFromOtherRate(spec) ||
    chosen.some(([, value]) => typeof value === 'object' || !/^[\w.+-]+$/.test(String(value)))
  )
    return 'dctgen generate --spec spec.json';
  const flags = chosen.map(([key, value]) =>
    value === true ? flagOf(key) : `${flagOf(key)} ${String(value)}`,
  );
  return ['dctgen generate', spec.transform, ...flags].join(' ');
}
