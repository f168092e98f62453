import type { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import type { Family } from '../families/family.js';
import { readingOptions } from '../formats/reading-options.js';
import { takeReading } from '../formats/reading.js';
import { hasRate } from '../hardware/hardware.js';
import { flagOf, parseOrRefuse, suggestion } from '../messages.js';
import {
  type Fields,
  hardwareOptions,
  type HardwareOptions,
  parseHardware,
  split,
} from './hardware-options.js';
import { checkOutputFormat, inValues, refuseUnsignedOutput, withoutSignedFormats } from './port-formats.js';
import { FAMILIES, familiesOf, familyFor } from './registry.js';
import { checkScale } from './scale.js';
import { sealed, searchedRate, type Spec, specFields, withDefaults, withOwnLanes } from './spec.js';

function refuseForeignOptions(family: Family, request: Fields): void {
  const keys = Object.keys(family.options.shape).filter((key) => key !== 'transform');
  const foreign = Object.keys(request).find((key) => key !== 'transform' && !keys.includes(key));
  if (foreign === undefined) return;
  const hasOtherForm = familiesOf(request.transform).some((other) =>
    Object.hasOwn(other.options.shape, foreign),
  );
  const choosers = ['standard', 'theta', 'codebook']
    .filter((key) => key in request && keys.includes(key))
    .map(flagOf);
  const context = !hasOtherForm
    ? ''
    : choosers.length > 0
      ? ` with ${choosers[0]}`
      : ` with --size ${String(request.size)} and these options`;
  const flags = [...new Set([...keys, ...Object.keys(hardwareOptions.shape)])].map(flagOf);
  // Another transform's option is no slip of the finger.
  const isKnown = [readingOptions, ...FAMILIES.map(({ options }) => options)].some(({ shape }) =>
    Object.hasOwn(shape, foreign),
  );
  throw new Refusal(
    `${flagOf(foreign)} does not apply to ${String(request.transform)}${context}.${isKnown ? '' : suggestion(flagOf(foreign), flags)}\n` +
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
  options: Fields;
  hardware: HardwareOptions;
}

/** Checks a request's options and reads the files that it names, with no search. */
export async function checkRequest(request: Fields, progress?: Progress): Promise<CheckedRequest> {
  // A program may make a request from a spec's options, and these come along.
  const { hardware, arithmetic } = split({
    ...withoutSignedFormats(request),
    ...Object.fromEntries(Object.keys(specFields).map((key) => [key, undefined])),
  });
  const family = familyFor(arithmetic);
  const { reading, rest } = takeReading(arithmetic, progress);
  const fields = withOwnLanes(
    family,
    withoutIdleSwitches(family, family.readers ? rest : arithmetic),
    hardware,
  );
  refuseForeignOptions(family, fields);
  refuseUnsignedOutput(fields);
  const settings = parseHardware(hardware);
  for (const [key, value] of Object.entries(fields)) {
    const read = family.readers?.[key] ?? family.parsers?.[key];
    if (read && typeof value === 'string') fields[key] = await read(value, reading, arithmetic);
  }
  reading.noteIdleOptions();
  const options = parseOrRefuse(family.options, fields);
  family.check?.(options);
  checkOutputFormat(options);
  return { family, options, hardware: settings };
}

/** Checks a request and runs its family's search. */
export async function resolveRequest(request: Fields, progress: Progress = () => undefined): Promise<Spec> {
  const { family, options: given, hardware } = await checkRequest(request, progress);
  const { options, defaulted } = withDefaults(family, given);
  const scale = family.scale?.(options);
  if (scale) checkScale({ ...scale, samples: Number(options.size) }, hardware, progress);
  const clocksPerSample = searchedRate({ ...options, ...hardware });
  const found = await family.search(
    { ...inValues(options), ...(clocksPerSample && { clocksPerSample }) },
    progress,
  );
  const coefficients: unknown = family.coefficients.parse(found);
  return sealed({ ...options, ...hardware, defaulted, clocksPerSample, coefficients });
}

/** A saved spec with other hardware options. Options that would change its outputs are refused. */
export function retargeted(spec: Spec, overrides: Fields): Spec {
  const { hardware, arithmetic } = split(overrides);
  const saved: Fields = { inputFormat: 'signed', outputFormat: 'signed', ...spec };
  const changed = Object.keys(arithmetic).find((key) => arithmetic[key] !== saved[key]);
  if (changed !== undefined) {
    throw new Refusal(
      `--spec fixes the arithmetic, so ${changed === 'transform' ? 'the transform' : flagOf(changed)} cannot change with it.\n` +
        `Only ${Object.keys(hardwareOptions.shape).map(flagOf).join(', ')} can; for anything else, make a new request without --spec.`,
    );
  }
  // A rate and plain ports exclude each other, so the one that is asked for replaces the one that was saved.
  const outdated =
    hardware.interface === 'plain'
      ? { lanes: undefined, interval: undefined }
      : hasRate(hardware) && spec.interface === 'plain' && { interface: undefined };
  const kept = split({ ...spec, ...outdated });
  return { ...kept.arithmetic, ...parseHardware({ ...kept.hardware, ...hardware }) } as Spec;
}
