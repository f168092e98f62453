import { expect } from 'vitest';
import { formatJson } from '../../generator/formats/json.js';
import { openSpec } from '../../generator/spec/open.js';
import { resolveRequest } from '../../generator/spec/request.js';

/** A request's design by way of its spec.json, which must be the same text when it is saved again. */
export async function savedDesign(request) {
  const text = formatJson(await resolveRequest(request));
  const { spec, design } = openSpec(JSON.parse(text));
  expect(formatJson(spec)).toBe(text);
  return design;
}

/** The spec as version 1 held it, for a family whose coefficients are the same in both. It has no checksum. */
export function asVersion1(spec) {
  const dropped = ['checksum', 'outputBits', 'defaulted', ...(spec.defaulted ?? [])];
  const kept = Object.entries(spec).filter(([key]) => !dropped.includes(key));
  return { ...Object.fromEntries(kept), formatVersion: 1 };
}
