import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { buildCore, generate } from '../../generator/library/generate.js';
import { goldenModel } from '../../generator/library/golden-model.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';
import { packBlock } from '../../generator/plan/engine/stream.js';
import { sealed } from '../../generator/spec/spec.js';
import { dctgen, emptyFolder } from '../support/cli.js';
import { dctShape } from '../support/engines.js';
import { asVersion1 } from '../support/saved-design.js';
import { scratchFiles } from '../support/scratch-files.js';

const save = scratchFiles();
const pinned = (name, file = 'spec-2.json') =>
  readFileSync(join(PACKAGE_ROOT, 'test/pinned', name, file), 'utf8');
const specOf = (name, file?) => JSON.parse(pinned(name, file));
const DEEP = '['.repeat(100_000) + ']'.repeat(100_000);

async function refusalOf(text) {
  const path = save(text);
  const { status, stderr } = await dctgen('generate --spec', path, '--out', join(emptyFolder(), 'core'));
  expect(status).toBe(2);
  expect(stderr).toContain(path);
  return stderr;
}

describe('a new spec', () => {
  test('holds its plan, its output width and its defaults', async () => {
    const { spec, manifest } = await buildCore({ transform: 'dst7', size: 8, theta: 3 });
    expect(spec).toMatchObject({ formatVersion: 2, guardBits: 0, outputBits: manifest.output.width });
    expect(spec.coefficients.plan.stages.map(({ name }) => name)).toContain('band');
    expect(manifest.top).toBe('dst7_8_t3');
  });

  test('computes what it holds, and not what the code would choose now', () => {
    const impulse = [{ lanes: [4n, 0n, 0n, 0n, 0n, 0n, 0n, 0n] }];
    const kernel = specOf('vvc');
    kernel.coefficients.plan.stages[0].matrix[0][0] = 1000;
    expect(goldenModel(sealed(kernel))(impulse).beats[0].lanes[0]).toBe(1000n);

    const engine = specOf('mts2d');
    const flat = packBlock(dctShape(2), [8, 8, 8, 8], 2, 'rows');
    const mean = () => goldenModel(sealed(engine))(flat).beats[0].lanes[0];
    expect(mean()).toBe(256n);
    for (const rule of engine.coefficients.columns) rule.core.shift += 1;
    expect(mean()).toBe(128n);
  });

  test('keeps its output width, where the optimiser would prove a narrower one', async () => {
    const { manifest } = await buildCore({ spec: sealed({ ...specOf('mts'), outputBits: 31 }) });
    expect(manifest.output.width).toBe(31);
  });

  test('opens with a warning where the proof of its bound comes out worse', async () => {
    const stricter = { ...specOf('orthonormal'), maxError: 0.51 };
    const { manifest } = await buildCore({ spec: sealed(stricter) });
    expect(manifest.errorBound).toBeGreaterThan(0.51);
    expect(manifest.description.warnings.join()).toContain('more than --max-error 0.51');
    expect(await refusalOf(JSON.stringify(asVersion1(stricter)))).toContain('more than --max-error 0.51');
  });

  test('gives options that make a new request', async () => {
    const request = { ...specOf('band'), formatVersion: undefined, coefficients: undefined, shift: 7 };
    expect((await buildCore(request)).spec.shift).toBe(7);
  });

  test('may be reformatted, and have its hardware options edited', async () => {
    const reordered = Object.fromEntries(Object.entries({ ...specOf('vvc'), pipeline: 0 }).reverse());
    const path = save(`\uFEFF${JSON.stringify(reordered, null, '\t').replaceAll('\n', '\r\n')}`);
    expect((await buildCore({ spec: path })).manifest.latency).toBe(0);
  });
});

describe('a damaged spec is refused with its cause', () => {
  test.each([
    ['an option', (spec) => (spec.shift = 3)],
    ['the output width', (spec) => (spec.outputBits = 15)],
    ['a coefficient', (spec) => spec.coefficients.plan.stages[0].matrix[1][1]++],
    ['the version', (spec) => (spec.formatVersion = 1)],
  ])('an edit to %s', async (_, edit) => {
    const spec = specOf('vvc');
    edit(spec);
    expect(await refusalOf(JSON.stringify(spec))).toContain('edited or damaged');
  });

  test('a misspelt option, no checksum, or a later version', async () => {
    expect(await refusalOf(JSON.stringify({ ...specOf('vvc'), pipline: 3 }))).toContain('pipline');
    expect(await refusalOf(JSON.stringify({ ...specOf('vvc'), checksum: undefined }))).toContain('checksum');
    expect(await refusalOf(JSON.stringify({ ...specOf('vvc'), formatVersion: 3 }))).toContain(
      'A newer dctgen',
    );
  });

  test.each(['spec.json', 'spec-2.json'])('%s cut short or nested 100,000 deep', async (file) => {
    const text = pinned('band', file);
    for (const length of [1, 40, text.length - 3])
      expect(await refusalOf(text.slice(0, length))).toContain('not valid JSON');
    for (const key of ['formatVersion', 'transform', 'size', 'pipeline', 'coefficients']) {
      const nested = JSON.stringify({ ...JSON.parse(text), [key]: 'here' }).replace('"here"', DEEP);
      expect(await refusalOf(nested)).toContain('nested more than 64 deep');
    }
  });

  test("a program's object that is nested as deep, or holds itself", () => {
    const looped = specOf('vvc');
    looped.coefficients = looped;
    for (const spec of [looped, { ...looped, coefficients: JSON.parse(DEEP) }])
      expect(() => goldenModel(spec)).toThrow(Refusal);
  });
});

test('every other JSON file is refused when it is nested 100,000 deep', async () => {
  const out = emptyFolder();
  await generate({ transform: 'mts2d', maxSize: 4, out });
  const [list, record] = [save(DEEP), save(`{"width": ${DEEP}}`)];
  const attempts = [
    ['generate matrix --out', emptyFolder(), '--matrix', list],
    ['generate gft --out', emptyFolder(), '--graph', record],
    ['generate cmfb --size 4 --out', emptyFolder(), '--prototype', record],
    ['sim', out, '--blocks', record],
  ];
  for (const attempt of attempts) expect((await dctgen(...attempt)).status, attempt[0]).toBe(2);
  writeFileSync(join(out, 'manifest.json'), DEEP);
  expect(await dctgen('sim', out)).toMatchObject({ status: 2, stderr: expect.stringContaining('nested') });
});

test("sim refuses a bundle that holds another core's spec", async () => {
  const out = emptyFolder();
  await generate({ transform: 'dct2', size: 4, standard: 'vvc', out });
  for (const other of ['vvc', 'mts2d', 'separable']) {
    writeFileSync(join(out, 'spec.json'), pinned(other));
    expect(await dctgen('sim', out)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('another core'),
    });
  }
});
