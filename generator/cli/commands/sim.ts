import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { seed } from '../../families/options.js';
import { readingOptions } from '../../formats/reading-options.js';
import { simulateBlocks } from '../../library/simulate-blocks.js';
import { simulate } from '../../library/simulate.js';
import { givenReadingOption } from '../../library/input-rows.js';
import { flagOf } from '../../messages.js';
import { blockOutcome } from '../block-report.js';
import { defineCommand } from '../command.js';
import { bundleDir, simulator, timeLimit } from '../tool-options.js';
import { simulationOutcome } from '../tool-reports.js';

export const command = defineCommand({
  usage: 'sim <dir>',
  summary: "Check a bundle's RTL against the golden model in Verilator or Icarus",
  examples: [
    ['sim rtl-out/dst7_32_t5', 'Run the built-in stimulus'],
    ['sim DIR --input in.csv --output out.csv', 'Also run your vectors, and keep what the RTL gives'],
    ['sim DIR --blocks blocks.jsonl.gz', 'Run a file of 2-D blocks through an mts2d engine'],
    ['sim DIR --simulator icarus --waveform wave.vcd', 'Record every signal'],
  ],
  options: z.strictObject({
    dir: bundleDir,
    simulator,
    input: z
      .string()
      .optional()
      .describe('Your vectors: a table of integers, one vector a line, or a WAV file'),
    ...readingOptions.shape,
    wordWidth: readingOptions.shape.wordWidth.describe(
      `${readingOptions.shape.wordWidth.description} (default: the width of a lane)`,
    ),
    blocks: z.string().optional().describe('mts2d: a file of 2-D blocks in JSON Lines, plain or gzipped'),
    output: z.string().optional().describe('A table, WAV or block file for what the RTL gives'),
    type: z
      .string()
      .optional()
      .describe('in_type for every vector of --input, by number or name; or give it as a first column'),
    waveform: z.string().optional().describe('A VCD file for every signal'),
    steady: z.boolean().default(false).describe('No gaps or stalls'),
    seed: seed.describe('The seed of the random vectors, gaps and stalls'),
    vectors: z.int().min(1).max(100_000).optional().describe('How many random vectors a 1-D core gets'),
    rtl: z
      .array(z.string())
      .optional()
      .describe("Verilog files to simulate in place of the bundle's RTL, such as a netlist"),
    timeLimit,
  }),
  async run({ dir, blocks, ...flags }, progress) {
    const options = { ...flags, keepOutputs: false, progress };
    if (blocks === undefined) return simulationOutcome(await simulate(dir, options));
    const clash =
      (['input', 'type', 'vectors'] as const).find((flag) => flags[flag] !== undefined) ??
      givenReadingOption(flags);
    if (clash) throw new Refusal(`--blocks is the whole stimulus. Leave out ${flagOf(clash)}.`);
    return blockOutcome(await simulateBlocks(dir, blocks, options), flags.steady);
  },
});
