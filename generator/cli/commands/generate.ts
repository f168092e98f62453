import { generate, type GenerateRequest } from '../../library/generate.js';
import { defineCommand } from '../command.js';
import { coreSummary } from '../core-summary.js';
import { requestOptions } from '../request-options.js';

export const command = defineCommand({
  usage: 'generate [transform]',
  summary: "Write a core's Verilog, testbench, C model and datasheet",
  examples: [
    [
      'generate dct2 --size 8 --standard vvc --inverse --shift 7 --output-width 16',
      "VVC's inverse DCT-II, first pass",
    ],
    ['generate dst7 --size 32 --theta 5 --out cores/dst7', 'The band approximation of DST-VII'],
    ['generate mdct --size 1024 --lanes 1 --interval 32', 'An audio-size transform: a sample in 32 clocks'],
    [
      'generate --spec cores/dst7/spec.json --pipeline 1 --out cores/fast',
      'The same arithmetic, pipelined deeper',
    ],
  ],
  options: requestOptions,
  async run(request, progress) {
    const generated = await generate(request as GenerateRequest, progress);
    return { json: { dir: generated.dir, ...generated.manifest }, text: coreSummary(generated) };
  },
});
