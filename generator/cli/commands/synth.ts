import { z } from 'zod';
import { TARGETS } from '../../hardware/hardware.js';
import { synthesize } from '../../library/synthesize.js';
import { synthesisSettings } from '../../library/tool-settings.js';
import { defineCommand } from '../command.js';
import { bundleDir, device, liberty, place, timeLimit, yosys } from '../tool-options.js';
import { synthesisOutcome } from '../tool-reports.js';

export const command = defineCommand({
  usage: 'synth <dir>',
  summary: "Report a bundle's area with Yosys, and its speed with nextpnr or OpenSTA",
  examples: [
    ['synth rtl-out/dst7_32_t5', 'Count LUTs, carries and flip-flops'],
    ['synth DIR --place', 'Also place and route on an iCE40 HX8K'],
    ['synth DIR --place --device up5k', 'The same on an UP5K, with its multipliers'],
    ['synth DIR --liberty cells.lib', 'Cell area and critical path in a standard-cell library'],
    ['synth DIR --target gates --netlist gates.v', 'Map to generic gates, and keep the netlist'],
  ],
  options: z.strictObject({
    dir: bundleDir,
    target: z.enum(TARGETS).optional().describe('The fabric (default: the one the core was optimised for)'),
    place,
    device,
    liberty,
    seed: synthesisSettings.seed.default(1).describe("The placer's seed"),
    netlist: z.string().optional().describe('A file for the mapped netlist, as Verilog'),
    yosys,
    timeLimit,
  }),
  async run({ dir, ...options }, progress) {
    return synthesisOutcome(await synthesize(dir, { ...options, progress }));
  },
});
