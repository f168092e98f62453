import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { command } from '../../generator/cli/commands/explore.js';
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
  const estimates = async (lanes) => {
    const [note] = rivalNotes(await buildCore({ transform: 'dst7', ...FLAGS, size: 4, theta: 5, lanes }));
    expect(note).toMatch(/^--theta saves no area here. By estimate at this rate/);
    return [...note.matchAll(/([\d,]+) LUTs/g)].map(([, luts]) => Number(luts.replace(',', '')));
  };
  const [slow, fast] = [await estimates(1), await estimates(4)];
  expect(slow[1]).toBeLessThan(slow[0]);
  expect(slow[1]).toBeLessThan(fast[1]);
});

test('a sweep names the exact core, and never ranks a band core as accurate as it', async () => {
  const out = join(dirname(save('')), 'sweep');
  const options = { transform: 'dst7', size: '4', standard: 'vvc', theta: '3', shift: '9', guardBits: '7' };
  const { json, text } = await command.run(
    { ...options, quality: 'errorBound', synth: false, out },
    () => undefined,
  );
  const [band, exact] = [3, undefined].map(
    (theta) => json.points.find(({ request }) => request.theta === theta).measures,
  );
  const comparison = `takes ${band.adders} adders, and the exact core (--standard vvc) takes ${exact.adders} adders`;
  expect(text).toContain(comparison);
  expect(readFileSync(join(out, 'pareto.html'), 'utf8')).toContain(comparison);

  expect(band.errorBound).toBeCloseTo(exact.errorBound);
  expect(json.axes.ice40.quality).toBe('worstError');
  expect(band.worstError).toBeGreaterThan(1000 * exact.worstError);
  const rows = Papa.parse(readFileSync(join(out, 'results.csv'), 'utf8').trim(), { header: true }).data;
  expect(rows.map((row) => row.approximationBound)).toEqual(['', String(band.approximationBound)]);
});
