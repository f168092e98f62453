import { z } from 'zod';
import { Refusal } from '../errors.js';
import type { Family } from '../families/family.js';
import { checkDepth, readJson } from '../formats/json.js';
import { parseOrRefuse, shown } from '../messages.js';
import type { Design } from '../plan/design.js';
import { type Fields, parseHardware, split } from './hardware-options.js';
import { fromVersion1, version1Coefficients } from './migrations.js';
import {
  checksumOf,
  designOf,
  familyOptions,
  FORMAT_VERSION,
  sealed,
  type Spec,
  specFields,
} from './spec.js';

function checkVersion(content: unknown): asserts content is Fields {
  if (typeof content !== 'object' || content === null || !('formatVersion' in content)) {
    throw new Refusal('It has no formatVersion, so it is not a spec.json that dctgen wrote.');
  }
  const { formatVersion: version } = content;
  if (version === 1 || version === FORMAT_VERSION) return;
  const hint = typeof version === 'number' && version > FORMAT_VERSION ? ' A newer dctgen may open it.' : '';
  throw new Refusal(
    `Its formatVersion is ${shown(version)}, and this dctgen reads 1 and ${FORMAT_VERSION}.${hint}`,
  );
}

const field =
  (...root: string[]) =>
  (path: string[]): string =>
    [...root, ...path].join('.') || 'It';

const coefficientsOf = (content: Fields, schema: z.ZodType): unknown =>
  parseOrRefuse(schema, content.coefficients, field('coefficients'));

function fromVersion2(content: Fields, family: Family, options: Fields): Fields {
  const fields = parseOrRefuse(z.object(specFields), content, field());
  if (fields.checksum !== checksumOf(content)) {
    throw new Refusal(
      'It was edited or damaged after dctgen wrote it: its checksum does not match. Only its hardware options may change.\n' +
        'Restore the file, or make a new request without --spec.',
    );
  }
  return { ...options, ...fields, coefficients: coefficientsOf(content, family.coefficients) };
}

function opened(content: unknown): { spec: Spec; design: Design } {
  checkDepth(content, 'It');
  checkVersion(content);
  const { family, options: given } = familyOptions(content);
  const options = parseOrRefuse(family.options, given, field());
  const hardware = parseHardware(split(content).hardware, field());
  // An edited version number does not get a spec past its checksum.
  const isSealed = content.formatVersion !== 1 || Object.keys(specFields).some((key) => key in content);
  const arithmetic = isSealed
    ? fromVersion2(content, family, options)
    : fromVersion1(family, options, coefficientsOf(content, version1Coefficients(family)));
  const spec = sealed({ ...arithmetic, ...hardware });
  return { spec, design: designOf(spec, isSealed) };
}

/** A saved spec of any version, from its path or its content, in the current format and with its design. */
export function openSpec(source: string | Spec): { spec: Spec; design: Design } {
  if (typeof source !== 'string') return opened(source);
  const content = readJson(source);
  try {
    return opened(content);
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${source}: ${error.message}`) : error;
  }
}
