import { expect, test } from 'vitest';
import { packedCells } from '../../bench/packed-cells.js';
import { synthesizeRtl } from '../../fpga/synthesis.js';
import { countCells } from '../../generator/adders/cells.js';
import { netsOf } from '../../generator/adders/graph/nets.js';
import { cellRows } from '../../generator/bundle/figure-words.js';
import { graphOf, scheduleGraph } from '../../generator/hardware/parallel/kernel.js';
import { buildCore } from '../../generator/library/generate.js';

const DCT = { transform: 'dct2', size: 8, standard: 'vvc' } as const;

const synthesis = ({ manifest: { top, target, files }, files: texts }) =>
  synthesizeRtl({ top, target, rtl: Object.fromEntries(files.map((file) => [file, texts[file]])) });

test.each([
  DCT,
  { ...DCT, pipeline: 0, shift: 9 },
  { transform: 'dct2', size: 4, reversible: true, pipeline: 1 },
] as const)('the estimates are within 2 percent of Yosys and nextpnr: %j', async (request) => {
  const core = await buildCore(request);
  const { luts, logicCells } = core.manifest.cost;
  expect(Math.abs(luts / (await synthesis(core)).luts - 1)).toBeLessThan(0.02);
  expect(Math.abs(logicCells / (await packedCells(core)) - 1)).toBeLessThan(0.02);
  expect(cellRows(core.manifest)[0].text).toContain(
    `${logicCells.toLocaleString('en-US')} iCE40 logic cells`,
  );
});

test('another fabric keeps the flip-flops that the scheduler counts', async () => {
  const core = await buildCore({ ...DCT, target: 'ecp5' });
  const settings = { pipeline: 2, optimize: 'area', effort: 1, target: 'ecp5' } as never;
  const kernel = core.design as never;
  const { graph, schedule, polarity } = scheduleGraph(graphOf(kernel, settings).graph, kernel, settings);
  const counted = countCells(netsOf(graph), schedule, polarity).flipFlops + schedule.latency;
  expect(counted).toBeLessThan(core.manifest.cost.registerBits);
  expect(Math.abs(counted / (await synthesis(core)).flipFlops - 1)).toBeLessThan(0.01);
});

test.each([{ target: 'ecp5' }, { interface: 'axis' }, { lanes: 1 }] as const)(
  '%j has no estimate',
  async (options) => {
    expect((await buildCore({ ...DCT, size: 4, ...options })).manifest.cost).not.toHaveProperty('logicCells');
  },
);
