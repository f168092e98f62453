import { expect } from 'vitest';
import { formatJson } from '../../generator/formats/json.js';
import { designOf, parseSpec, resolveRequest } from '../../generator/spec/request.js';

/** A request's design by way of its spec.json, which must be the same text when it is saved again. */
export async function savedDesign(request) {
  const text = formatJson(await resolveRequest(request));
  const spec = parseSpec(JSON.parse(text));
  expect(formatJson(spec)).toBe(text);
  return designOf(spec);
}
