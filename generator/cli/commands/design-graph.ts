import { lineOf } from '../../families/graph/plans/lapped.js';
import { designGraph, designGraphOptions } from '../../library/design-graph.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

export const command = defineCommand({
  usage: 'design graph',
  summary: 'Learn a graph transform from training vectors',
  examples: [
    [
      'design graph --samples rows.csv --model symmetric-line --out line.csv',
      'A line graph with a butterfly stage',
    ],
    [
      'design graph --samples blocks.csv --model non-separable --size 8x4 --out block.csv',
      'A fast non-separable transform',
    ],
  ],
  options: designGraphOptions,
  run(options, progress) {
    const design = designGraph(options, progress);
    const { graph, codingGains } = design;
    const decibels = (gain: number): string =>
      Number.isFinite(gain) ? `${gain.toFixed(4)} dB` : 'unbounded';
    const weights = (values: number[]): string => values.map((value) => value.toFixed(3)).join(' ');
    const line = design.model === 'non-separable' ? undefined : lineOf(graph);
    const unweighted =
      codingGains.unweighted === undefined
        ? ''
        : `without --frequency-weighting ${decibels(codingGains.unweighted)}, `;
    const report = textTable([
      ['Graph', `${design.model}, ${graph.nodes} nodes, from ${design.samples} vectors`],
      ...(line
        ? [
            ['Edges', weights(line.edges)],
            ['Self-loops', weights(line.loops)],
          ]
        : []),
      [
        'Coding gain',
        `${decibels(codingGains.learned)} (${unweighted}DCT-II ${decibels(codingGains.dct)}, KLT ${decibels(codingGains.klt)})`,
      ],
      ['Multiplications', `${design.multiplications} (KLT ${graph.nodes ** 2})`],
    ]);
    const next = options.out === undefined ? 'Add --out FILE to save it for' : `Wrote ${options.out} for`;
    return { json: design, text: `${report}\n\n${next} "dctgen generate gft --graph".` };
  },
});
