import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resetChart } from '../../generator/bundle/datasheet/reset-timing.js';
import { timingChart } from '../../generator/bundle/datasheet/timing.js';
import { openBundle } from '../../generator/library/bundle.js';
import { buildCore } from '../../generator/library/generate.js';
import { cosimulate, withBundle } from '../support/cosimulate.js';
import { checkDrawnTiming, checkTiming } from '../support/drawn-timing.js';

const small = { transform: 'dct2', size: 4, inputWidth: 8, effort: 0 };
const engine = { transform: 'mts2d', standard: 'hevc', maxSize: 4, effort: 0 };

test.each([
  ['plain', small, undefined],
  ['plain, asynchronously reset', { ...small, reset: 'async-low' }, undefined],
  ['lapped', { ...small, transform: 'mdct', pipeline: 0 }, undefined],
  ['wrapped', { ...small, interface: 'axis' }, 'flow'],
  ['folded', { ...small, size: 8, lanes: 2, interval: 3 }, 'datapath'],
  ['sequenced', { ...small, size: 16, lanes: 3, interval: 200 }, 'unit'],
  ['parallel 2-D', { ...small, size: '2x4', reset: 'async-low' }, 'to_columns'],
  ['folded 2-D', { ...small, size: '4x4', lanes: 1 }, 'rows_gather'],
  ['repacking 2-D', { ...small, size: '4x4', lanes: 3, inverse: true }, 'pack'],
  ['mts2d', { ...engine, lanes: 1 }, 'transpose'],
])('the RTL of a %s core does what its datasheet draws, clock for clock', (_, request, role) =>
  withBundle(request, async (dir, { parts }) => {
    if (role) expect(parts).toContainEqual(expect.objectContaining({ role }));
    await checkDrawnTiming(dir);
  }),
);

test('a drawing that is a clock or a beat out does not pass', () =>
  withBundle({ ...small, size: '2x4' }, async (dir, manifest) => {
    const { design } = openBundle(dir);
    const late = timingChart({ ...manifest, latency: manifest.latency + 1 }, design);
    await expect(checkTiming(dir, late)).rejects.toThrow('m_axis_tvalid');
    const chart = timingChart(manifest, design);
    const rows = chart.rows.map((row) => ({
      ...row,
      values: row.values.map((value) => value.replace('y1', 'y2')),
    }));
    await expect(checkTiming(dir, { ...chart, rows })).rejects.toThrow('m_axis_tdata');
  }));

test('a folded core whose manifest lists no parts is drawn only as far as that tells', () =>
  withBundle({ ...small, size: 8, lanes: 2, interval: 3 }, async (dir) => {
    const path = join(dir, 'manifest.json');
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), parts: undefined }));
    const { manifest, design } = openBundle(dir);
    expect(timingChart(manifest, design)?.caption).toContain('as s_axis_tready allows');
    await checkTiming(dir);
  }));

test('a combinational core has no waveform, as its RTL answers without a clock', async () => {
  const { manifest, design, files, spec } = await buildCore({ ...small, pipeline: 0 });
  expect(manifest.ports.map(({ name }) => name)).toEqual(['in_data', 'out_data']);
  expect(await cosimulate({ spec }, { input: [[10, 10, 10, 10]] })).toEqual([[20n, 0n, 0n, 0n]]);
  expect([timingChart(manifest, design), resetChart(manifest)]).toEqual([undefined, undefined]);
  expect(files['datasheet.html']).toContain('no clock and no reset');
  expect(files['datasheet.html']).not.toContain('class="wave"');
});
