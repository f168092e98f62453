import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { command } from '../../generator/cli/commands/explore.js';
import type { BuiltHardware } from '../../generator/hardware/parallel/kernel.js';
import { comparisonOf } from '../../generator/library/exact-rival.js';
import { buildCore } from '../../generator/library/generate.js';
import { scratchFiles } from '../support/scratch-files.js';

const save = scratchFiles();
const FLAGS = { size: 8, inputFormat: 'unsigned', inverse: true, shift: 7, outputWidth: 16, effort: 0 };

const rivalNotes = ({ manifest }) =>
  (manifest.description.notes ?? []).filter((note) => note.includes('exact core'));
const bandAndExact = (flags) =>
  Promise.all([{ theta: 5 }, { standard: 'vvc' }].map((form) => buildCore({ ...flags, ...form })));

test.each([
  ['dst7', 'saves no area'],
  ['mts', 'saves area'],
])('--theta on %s %s, by the adders of the exact core of the same flags', async (transform, verdict) => {
  const [band, exact] = await bandAndExact({ transform, ...FLAGS });
  const [own, rival] = [band, exact].map(({ manifest }) => manifest.cost.adders);
  expect(own < rival).toBe(transform === 'mts');
  expect(rivalNotes(band)).toEqual([
    `--theta ${verdict} here. This core takes ${own} adders, and the exact core (--standard vvc) takes ${rival} adders.`,
  ]);
  expect(rivalNotes(exact)).toEqual([]);
  expect(rivalNotes(await buildCore({ spec: band.spec }))).toEqual(rivalNotes(band));
});

test('a folded core is compared at its own rate, by area', async () => {
  const noteAt = async (lanes) =>
    rivalNotes(await buildCore({ transform: 'dst7', ...FLAGS, size: 4, theta: 5, lanes }))[0];
  const notes = [await noteAt(1), await noteAt(4)];
  for (const note of notes)
    expect(note).toMatch(/^--theta saves no area here. By estimate.* \d+% larger than/);
  const [slow, fast] = notes.map((note) => Number(/(\d+)% larger/.exec(note)?.[1]));
  // The adders are the same at both rates, so a share of adders would be too.
  expect(slow).not.toBe(fast);
});

test.each([
  [1420, /saves area here.*\(5 adders\) is about 8% smaller than .*vvc, 5 adders/],
  [1510, /saves little or no area here.*about the same size as/],
  [1600, /saves little or no area here.*about the same size as/],
  [1860, /saves no area here.*about 20% larger than/],
])('an estimate of %d against 1,550 is given as a share', (area, words) => {
  const [own, exact] = [area, 1550].map(
    (foldedArea) => ({ foldedArea, hardware: { cost: { adders: 5 } } }) as BuiltHardware,
  );
  expect(comparisonOf(own, exact)).toMatch(words);
});

test('a sweep names the exact core, and never ranks a band core as accurate as it', async () => {
  const out = join(dirname(save('')), 'sweep');
  const options = { transform: 'dst7', size: '4', standard: 'vvc', theta: '3', shift: '9', guardBits: '7' };
  const sweep = () => command.run({ ...options, quality: 'errorBound', synth: false, out }, () => undefined);
  const { json, text } = await sweep();
  const [band, exact] = [3, undefined].map(
    (theta) => json.points.find(({ request }) => request.theta === theta).measures,
  );
  const comparison = `takes ${band.adders} adders, and the exact core (--standard vvc) takes ${exact.adders} adders`;
  expect(text).toContain(comparison);
  expect(text).toMatch(/^Point 2: --theta saves/m);
  expect(text).not.toMatch(/Worst from exact|,\d{3}\.000/);
  expect(readFileSync(join(out, 'pareto.html'), 'utf8')).toContain(comparison);

  expect(band.errorBound).toBeCloseTo(exact.errorBound);
  expect(json.axes.ice40.quality).toBe('worstError');
  expect(band.worstError).toBeGreaterThan(1000 * exact.worstError);
  const rows = Papa.parse(readFileSync(join(out, 'results.csv'), 'utf8').trim(), { header: true }).data;
  expect(rows.map((row) => row.approximationBound)).toEqual(['', String(band.approximationBound)]);

  // A band point that an older dctgen measured runs again.
  const core = join(out, json.points[1].bundle);
  for (const file of [join(core, 'manifest.json'), join(core, '../result.json')]) {
    const older = (key, value) => (/^approximation|^canSaturate|^notes/.test(key) ? undefined : value);
    writeFileSync(file, JSON.stringify(JSON.parse(readFileSync(file, 'utf8')), older));
  }
  expect((await sweep()).json).toEqual(json);
});
