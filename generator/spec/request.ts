import type { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import type { Family } from '../families/family.js';
import { type HardwareOptions, hardwareOptions } from '../families/options.js';
import { readUserText } from '../formats/read-file.js';
import { flagOf, parseOrRefuse, shown, suggestion } from '../messages.js';
import type { Design } from '../plan/design.js';
import { checkModuleName } from './names.js';
import { FAMILIES, familiesOf, familyFor } from './registry.js';

export const FORMAT_VERSION = 1;

/** The content of spec.json: the full request, with its defaults filled in, and what was searched for. */
export type Spec = HardwareOptions & {
  formatVersion: number;
  transform: string;
  coefficients: unknown;
  [option: string]: unknown;
};

type Fields = Record<string, unknown>;

/** Separates the hardware options from the rest, and drops what is undefined. */
function split(request: Fields): { hardware: Fields; arithmetic: Fields } {
  const given = Object.entries(request).filter(([, value]) => value !== undefined);
  const where = (isHardware: boolean): Fields =>
    Object.fromEntries(given.filter(([key]) => Object.hasOwn(hardwareOptions.shape, key) === isHardware));
  return { hardware: where(true), arithmetic: where(false) };
}

function parseHardware(fields: Fields, subject?: (path: string[]) => string): HardwareOptions {
  const options = parseOrRefuse(hardwareOptions, fields, subject);
  if (options.name !== undefined) checkModuleName(options.name);
  return options;
}

function refuseForeignOptions(family: Family, request: Fields): void {
  const keys = Object.keys(family.options.shape).filter((key) => key !== 'transform');
  const foreign = Object.keys(request).find((key) => key !== 'transform' && !keys.includes(key));
  if (foreign === undefined) return;
  const hasOtherForm = familiesOf(request.transform).some((other) =>
    Object.hasOwn(other.options.shape, foreign),
  );
  const choosers = ['standard', 'theta'].filter((key) => key in request && keys.includes(key)).map(flagOf);
  const context = !hasOtherForm
    ? ''
    : choosers.length > 0
      ? ` with ${choosers[0]}`
      : ` with --size ${String(request.size)} and these options`;
  const flags = [...keys, ...Object.keys(hardwareOptions.shape)].map(flagOf);
  throw new Refusal(
    `${flagOf(foreign)} does not apply to ${String(request.transform)}${context}.${suggestion(flagOf(foreign), flags)}\n` +
      `Leave it out; the options that apply are ${flags.join(', ')}.`,
  );
}

/** A switch that is off asks for nothing, so it may belong to another family. */
function withoutIdleSwitches(family: Family, request: Fields): Fields {
  const isForeignSwitch = (key: string): boolean =>
    !Object.hasOwn(family.options.shape, key) &&
    FAMILIES.some(
      ({ options: { shape } }) =>
        Object.hasOwn(shape, key) && (shape[key] as z.ZodType).safeParse(false).success,
    );
  return Object.fromEntries(
    Object.entries(request).filter(([key, value]) => value !== false || !isForeignSwitch(key)),
  );
}

interface CheckedRequest {
  family: Family;
  options: z.output<Family['options']>;
  hardware: HardwareOptions;
}

/** Checks a request's options and reads the files that it names, with no search. */
export async function checkRequest(request: Fields): Promise<CheckedRequest> {
  const { hardware, arithmetic } = split(request);
  const family = familyFor(arithmetic);
  const fields = withoutIdleSwitches(family, arithmetic);
  refuseForeignOptions(family, fields);
  const settings = parseHardware(hardware);
  for (const [key, read] of Object.entries(family.readers ?? {})) {
    const value = fields[key];
    if (typeof value === 'string') fields[key] = await read(value, arithmetic);
  }
  const options = parseOrRefuse(family.options, fields);
  family.check?.(options);
  return { family, options, hardware: settings };
}

/** Checks a request and runs its family's search. */
export async function resolveRequest(request: Fields, progress: Progress = () => undefined): Promise<Spec> {
  const { family, options, hardware } = await checkRequest(request);
  const coefficients: unknown = await family.search(options, progress);
  return {
    formatVersion: FORMAT_VERSION,
    transform: String(options.transform),
    ...options,
    ...hardware,
    coefficients,
  };
}

/** The family of a spec, and the spec's options for it. */
export function familyOptions(spec: Fields): { family: Family; options: z.output<Family['options']> } {
  const { arithmetic } = split({
    ...spec,
    formatVersion: undefined,
    coefficients: undefined,
    $schema: undefined,
  });
  return { family: familyFor(arithmetic), options: arithmetic };
}

/** The arithmetic that a spec pins. It runs no search and no optimiser. */
export function designOf(spec: Spec): Design {
  const { family, options } = familyOptions(spec);
  return family.build(options, spec.coefficients);
}

/** Validates the content of a spec.json. */
export function parseSpec(content: unknown): Spec {
  if (typeof content !== 'object' || content === null || !('formatVersion' in content)) {
    throw new Refusal('It has no formatVersion, so it is not a spec.json that dctgen wrote.');
  }
  if (content.formatVersion !== FORMAT_VERSION) {
    const isNewer = typeof content.formatVersion === 'number' && content.formatVersion > FORMAT_VERSION;
    throw new Refusal(
      `Its formatVersion is ${shown(content.formatVersion)}, and this dctgen reads ${FORMAT_VERSION}.${isNewer ? ' A newer dctgen may open it.' : ''}`,
    );
  }
  const field =
    (...root: string[]) =>
    (path: string[]): string =>
      [...root, ...path].length === 0 ? 'It' : [...root, ...path].join('.');
  const { family, options } = familyOptions(content);
  const parsed = parseOrRefuse(family.options, options, field());
  return {
    formatVersion: FORMAT_VERSION,
    transform: String(parsed.transform),
    ...parsed,
    ...parseHardware(split(content).hardware, field()),
    coefficients: parseOrRefuse(family.coefficients, (content as Fields).coefficients, field('coefficients')),
  };
}

export function readJson(path: string): unknown {
  const text = readUserText(path);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`${path} is not valid JSON: ${(error as Error).message.replace(/[^ -~]+/g, ' ')}`);
  }
}

export function readSpec(path: string): Spec {
  const content = readJson(path);
  try {
    return parseSpec(content);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${path}: ${error.message}`) : error;
  }
}

/** A spec from its path or its content. */
export function loadSpec(source: string | Spec): Spec {
  return typeof source === 'string' ? readSpec(source) : parseSpec(source);
}

/** A saved spec with other hardware options. Options that would change its outputs are refused. */
export function retargeted(spec: Spec, overrides: Fields): Spec {
  const { hardware, arithmetic } = split(overrides);
  const changed = Object.keys(arithmetic).find((key) => arithmetic[key] !== spec[key]);
  if (changed !== undefined) {
    throw new Refusal(
      `--spec fixes the arithmetic, so ${changed === 'transform' ? 'the transform' : flagOf(changed)} cannot change with it.\n` +
        `Only ${Object.keys(hardwareOptions.shape).map(flagOf).join(', ')} can; for anything else, make a new request without --spec.`,
    );
  }
  return { ...spec, ...parseHardware({ ...split(spec).hardware, ...hardware }) };
}
