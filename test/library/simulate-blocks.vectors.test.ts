import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readBlockFile } from '../../generator/formats/block-file.js';
import { simulateBlocks } from '../../generator/library/simulate-blocks.js';
import { blockTransform } from '../../generator/plan/engine/transform.js';
import { problemsOf } from '../../sim/transcript.js';
import { withBundle } from '../support/cosimulate.js';
import { engineFor } from '../support/engines.js';

const FILES = { forward: ['vvc-forward'], inverse: ['vvc-inverse', 'vvc-streams'] };

function pathOf(name) {
  if (!process.env.DCTGEN_VECTORS)
    throw new Error("Set DCTGEN_VECTORS to the folder of the reference codecs' blocks.");
  return join(process.env.DCTGEN_VECTORS, `${name}.jsonl.gz`);
}

/** Gzip files join end to end, so one build of the simulator serves all the files of a direction. */
function runFiles(direction, options) {
  return withBundle({ transform: 'mts2d', inverse: direction === 'inverse', ...options }, async (dir) => {
    const joined = join(dir, 'blocks.jsonl.gz');
    writeFileSync(joined, Buffer.concat(FILES[direction].map((name) => readFileSync(pathOf(name)))));
    const report = await simulateBlocks(dir, joined, { simulator: 'verilator' });
    expect(problemsOf(report)).toEqual([]);
    expect(report.passed).toBe(true);
    expect(report.blocks.modelled).toBe(0);
    return report.blocks;
  });
}

describe("the reference codecs' blocks", () => {
  it.each(Object.values(FILES).flat())('%s matches the golden model', async (name) => {
    const blocks = await readBlockFile(pathOf(name));
    const inverse = blocks[0].direction === 'inverse';
    const models = new Map(
      [8, 10, 12].map((bitDepth) => [bitDepth, blockTransform(engineFor({ inverse, bitDepth }).arithmetic)]),
    );
    const wrong = blocks.filter(
      (block) => String(models.get(block.bitDepth)?.(block, block.input)) !== String(block.output),
    );
    expect(wrong.map(({ line }) => line)).toEqual([]);
  });

  // Up to 8 lanes the datapath is serial, and from 16 parallel.
  it.each([
    ['forward', { 8: 1, 10: 16, 12: 4 }, {}],
    ['inverse', { 8: 2, 10: 8, 12: 16 }, {}],
    ['forward', { 8: 2, 10: 1, 12: 8 }, { dsp: true, target: 'xilinx7' }],
    ['inverse', { 8: 8, 10: 4, 12: 1 }, { dsp: true, target: 'xilinx7' }],
  ])(
    'every %s block matches the RTL under random stalls: %j %j',
    async (direction, lanesByDepth, hardware) => {
      const runs = [];
      for (const [bitDepth, lanes] of Object.entries(lanesByDepth)) {
        runs.push(
          await runFiles(direction, { standard: 'vvc', bitDepth: Number(bitDepth), lanes, ...hardware }),
        );
      }
      expect(runs.reduce((count, { simulated }) => count + simulated, 0)).toBe(runs[0].total);
    },
  );

  it("HEVC's blocks match the inverse HEVC engine", async () => {
    const { simulated } = await runFiles('inverse', { standard: 'hevc', lanes: 16 });
    expect(simulated).toBeGreaterThan(1000);
  });
});
