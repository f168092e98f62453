import { join } from 'node:path';
import { z } from 'zod';
import { DATASHEET } from '../../bundle/datasheet/index.js';
import { run, type RunRequest } from '../../library/run.js';
import { defineCommand } from '../command.js';
import { coreSummary } from '../core-summary.js';
import { requestOptions } from '../request-options.js';
import { device, liberty, place, simulator, timeLimit } from '../tool-options.js';
import { simulationOutcome, synthesisOutcome } from '../tool-reports.js';

export const command = defineCommand({
  usage: 'run [transform]',
  summary: 'Generate a core, simulate it and report its area',
  examples: [
    ['run dst7 --size 32 --theta 5', 'The band approximation of DST-VII, verified and measured'],
    ['run dct2 --size 8 --standard vvc --pipeline 1 --place', "VVC's DCT-II, with its Fmax on an iCE40 HX8K"],
  ],
  options: z.object({
    simulator,
    input: z.string().optional().describe('Your own vectors to simulate too, as for sim'),
    type: z.string().optional().describe('in_type for every vector of --input, as for sim'),
    output: z.string().optional().describe('A file for what the RTL gives, as for sim'),
    place,
    device,
    liberty,
    timeLimit,
    ...requestOptions.shape,
  }),
  async run(request, progress) {
    const report = await run({ ...(request as RunRequest), keepOutputs: false }, progress);
    const simulation = simulationOutcome(report.simulation);
    const synthesis = report.synthesis && synthesisOutcome(report.synthesis);
    const parts = [
      coreSummary(report),
      simulation.text,
      synthesis?.text,
      `Datasheet: ${join(report.dir, DATASHEET)}`,
    ];
    return {
      json: {
        dir: report.dir,
        passed: report.passed,
        manifest: report.manifest,
        simulation: simulation.json,
        synthesis: synthesis?.json,
      },
      text: parts.filter(Boolean).join('\n\n'),
      failed: !report.passed,
    };
  },
});
