import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { explore } from '../../../generator/library/explore/index.js';

const out = mkdtempSync(join(tmpdir(), 'dctgen-explore-'));
afterAll(() => rmSync(out, { recursive: true }));

it('simulates each point, and places those for iCE40', async () => {
  const request = { transform: 'dct4', size: 4, inputWidth: 4, target: ['ice40', 'gates'] };
  const { points, axes } = await explore({ ...request, place: true, verify: true, out });
  expect(axes).toEqual({
    ice40: { area: 'cells', quality: 'snr', speed: 'throughput' },
    gates: { area: 'cells', quality: 'snr', speed: 'samplesPerAdderDelay' },
  });
  const [placed, mapped] = points.map(({ measures }) => measures);
  expect(placed.throughput).toBeCloseTo(4 * placed.fmax, 2);
  expect(mapped.cells).toBe(mapped.gates + mapped.flipFlops);
  for (const { bundle } of points) expect(readdirSync(join(out, bundle, 'reports')).join()).toMatch(/sim/);
});

it('sweeps the lanes of a 2-D engine', async () => {
  const request = { transform: 'mts2d', standard: 'vvc', maxSize: 4, lanes: [1, 4] };
  const { points } = await explore({ ...request, synth: false, out });
  const [narrow, wide] = points.map(({ measures }) => measures);
  expect(wide.samplesPerAdderDelay).toBe(4 * narrow.samplesPerAdderDelay);
  expect(wide.dst7Error).toBeLessThan(-45);
});
