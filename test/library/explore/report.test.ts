import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import Papa from 'papaparse';
import { afterAll, expect, it } from 'vitest';
import { sweepCsv } from '../../../generator/library/explore/report/csv.js';
import { sweepMakefile } from '../../../generator/library/explore/report/makefile.js';
import { sweepPage } from '../../../generator/library/explore/report/page.js';
import { rankSweep } from '../../../generator/library/explore/report/sweep.js';
import { withPage } from '../../support/browser.js';

const folder = mkdtempSync(join(tmpdir(), 'dctgen-sweep-'));
afterAll(() => rmSync(folder, { recursive: true }));

const MARKUP = '=1+1 <img src=x onerror=alert(1)>,"quoted"';
const done = (request, cells, dst7Error, throughput) => ({
  request,
  status: 'done',
  bundle: 'points/0/core',
  measures: { cells, adders: 9, dst7Error, errorBound: 1, throughput },
});
const points = [
  done({ size: 8, theta: 3 }, 100, -20, 50),
  done({ size: 8, theta: 4 }, 150, -30, 50),
  // Larger than the one before, and no better.
  done({ size: 8, theta: 5 }, 160, -30, 50),
  done({ size: 8, theta: 6 }, 170, -25, 90),
  // It did not fit, so it has no speed.
  done({ size: 8, theta: 7 }, 150, -30, undefined),
  // Worse in everything, but for another job.
  done({ size: 16, theta: 3, adjustment: MARKUP }, 900, -10, 10),
  { request: { size: 9, theta: 3 }, status: 'failed', problem: `${MARKUP}\nsecond line`, measures: {} },
].map((point, index) => ({ number: index + 1, target: 'ice40', pareto: false, ...point }));
const sweep = rankSweep(points, {});

it('marks the front among cores that do the same job', () => {
  const front = (ranked) => ranked.points.filter(({ pareto }) => pareto).map(({ number }) => number);
  expect(sweep.varied).toEqual(['size', 'theta', 'adjustment']);
  expect(front(sweep)).toEqual([1, 2, 4, 6]);
  expect(front(rankSweep(points, { quality: 'errorBound' }))).toEqual([1, 4, 6]);
});

it('ranks filters by the error of their response, where that differs', () => {
  const ranked = (errors, request = {}) =>
    rankSweep(
      errors.map((error, index) => ({
        ...done({ ...request, maxTerms: index + 2 }),
        number: index + 1,
        target: 'ice40',
        measures: { adders: 100 * (index + 1), snr: 88 - index, responseRms: error, responsePeak: 2 * error },
      })),
      {},
    );
  expect(ranked([0.1, 0.01, 0.02]).points.map(({ pareto }) => pareto)).toEqual([true, true, false]);
  expect(ranked([0.1, 0.01], { fit: 'minimax' }).axes.ice40.quality).toBe('responsePeak');
  expect(ranked([0.1, 0.1]).axes.ice40.quality).toBe('snr');
});

it('trades adders against depth in a sweep of --max-depth', () => {
  const measured = [
    [7, 7, 900],
    [8, 8, 600],
    [9, 9, 650],
    [10, 9, 400],
  ].map(([maxDepth, depth, adders], index) => ({
    ...done({ maxDepth }, undefined, 0, undefined),
    number: index + 1,
    target: 'ice40',
    measures: { adders, depth, errorBound: 0, samplesPerAdderDelay: 16 },
  }));
  const { axes, points: ranked } = rankSweep(measured, {});
  expect(axes.ice40).toMatchObject({ area: 'adders', speed: 'depth' });
  expect(ranked.map(({ pareto }) => pareto)).toEqual([true, true, false, true]);
});

it('keeps formulas out of the CSV, and negative numbers as numbers', () => {
  const rows = Papa.parse(sweepCsv(sweep).trim(), { header: true }).data;
  expect(rows[5]).toMatchObject({ adjustment: `'${MARKUP}`, dst7Error: '-10' });
  expect(rows[6].problem).toBe(`'${MARKUP} second line`);
});

it('passes any installation path through make unchanged', async () => {
  const word = String.raw`it's $HOME $(CURDIR) #1 \ "a" %`;
  writeFileSync(join(folder, 'Makefile'), sweepMakefile(['printf', '%s|', word], ['points/a', 'points/b']));
  expect((await execa('make', ['-s'], { cwd: folder })).stdout).toBe(`${word}|points/a|${word}|points/b|`);
});

it('draws a page that works offline, with better cores up and to the left', async () => {
  writeFileSync(join(folder, 'page.html'), sweepPage(sweep));
  await withPage(join(folder, 'page.html'), async (page, faults) => {
    const dot = (chart, number) =>
      page.locator('svg').nth(chart).locator(`a[href="#point-${number}"] circle`);
    const [small, accurate] = [await dot(0, 1).boundingBox(), await dot(0, 2).boundingBox()];
    expect(small.x).toBeLessThan(accurate.x);
    expect(accurate.y).toBeLessThan(small.y);
    expect((await dot(1, 4).boundingBox()).y).toBeLessThan((await dot(1, 1).boundingBox()).y);
    expect(await dot(1, 5).count()).toBe(0);
    await dot(0, 6).click();
    expect(await page.locator('tr:target').innerText()).toContain(MARKUP);
    expect(await page.locator('.problems').innerText()).toContain(MARKUP);
    expect(await page.locator('#status').innerText()).toContain('6 of 7 points done, 1 failed');
    expect(await page.content()).not.toMatch(/NaN|undefined/);
    expect(faults).toEqual([]);
  });
});

it('leaves room for long ticks beside the title of the axis', () => {
  const wide = [1e6, 6e6].map((errorBound, index) => ({
    ...points[index],
    measures: { cells: 100 + index, errorBound },
  }));
  const page = sweepPage(rankSweep(wide, {}));
  // At 12 px it is about 61 px wide, and the title ends at 16 px.
  const end = Number(/<text x="(\d+)"[^>]*text-anchor="end">6,000,000</.exec(page)?.[1]) - 6;
  expect(end - 61).toBeGreaterThan(16);
});
