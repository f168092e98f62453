import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { goldenModel } from '../../generator/library/golden-model.js';
import { simulate } from '../../generator/library/simulate.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { topModule } from '../../generator/spec/identity.js';
import { specJsonSchema } from '../../generator/spec/json-schema.js';
import { openSpec } from '../../generator/spec/open.js';
import { FAMILIES, familyFor } from '../../generator/spec/registry.js';
import { FORMAT_VERSION } from '../../generator/spec/spec.js';
import { withBundle } from '../support/cosimulate.js';
import { PINNED_REQUESTS } from './cases.js';

const readJson = (...path) =>
  JSON.parse(readFileSync(join(...path), 'utf8'), (key, value) =>
    key === 'lanes' && Array.isArray(value) ? value.map(BigInt) : value,
  );
const schema = readJson(PACKAGE_ROOT, 'spec.schema.json');
const isValid = new Ajv().compile(schema);

test('spec.schema.json is current', () => {
  expect(schema).toEqual(specJsonSchema());
});

test('every family has a saved spec', () => {
  expect(new Set(Object.values(PINNED_REQUESTS).map(familyFor))).toEqual(new Set(FAMILIES));
});

describe.each(Object.keys(PINNED_REQUESTS))('the saved spec %s', (name) => {
  const spec = join(import.meta.dirname, name, 'spec.json');
  const { top, ports, input, output } = readJson(import.meta.dirname, name, 'behaviour.json');

  const versions = readdirSync(join(import.meta.dirname, name)).filter((file) => file.startsWith('spec'));

  test('is saved in the current version', () => {
    const numbers = versions.map((file) => readJson(import.meta.dirname, name, file).formatVersion);
    expect(numbers).toContain(FORMAT_VERSION);
  });

  test.each(versions)('as %s fits the JSON Schema, and keeps its name and outputs', (file) => {
    const content = readJson(import.meta.dirname, name, file);
    expect(isValid(content)).toBe(true);
    expect(isValid({ ...content, pipeline: -1 })).toBe(false);
    const opened = openSpec(content);
    expect(topModule(opened.spec, opened.design)).toBe(top);
    expect(goldenModel(content)(input)).toEqual(output);
  });

  test('computes its saved outputs in RTL, with the same name and ports', async () => {
    expect(output.beats.length).toBeGreaterThan(10);
    await withBundle({ spec }, async (dir, manifest) => {
      expect([manifest.top, manifest.ports.map((port) => [port.name, port.width])]).toEqual([top, ports]);
      expect(await simulate(dir, { simulator: 'icarus', runs: [{ input, expected: output }] })).toMatchObject(
        { passed: true },
      );
    });
  });
});
