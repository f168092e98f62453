import { z } from 'zod';
import { prove } from '../../library/prove.js';
import { proofSettings } from '../../library/tool-settings.js';
import { defineCommand } from '../command.js';
import { proofOutcome } from '../proof-report.js';
import { bundleDir, timeLimit, yosys } from '../tool-options.js';

export const command = defineCommand({
  usage: 'prove <dir>',
  summary: "Prove a bundle's arithmetic and handshake, or find a counterexample",
  examples: [
    ['prove rtl-out/dst7_32_t5', 'Exit 0 if proven, 1 with a counterexample, 2 if undecided'],
    ['prove DIR --only handshake', 'For a folded core, whose arithmetic only simulation checks'],
  ],
  options: z.strictObject({
    dir: bundleDir,
    only: proofSettings.only.optional().describe('One kind of proof (default: both)'),
    depth: proofSettings.depth.optional().describe('Clocks from reset, for a handshake claim with no proof'),
    yosys,
    timeLimit,
  }),
  async run({ dir, ...options }, progress) {
    return proofOutcome(await prove(dir, { ...options, progress }));
  },
});
