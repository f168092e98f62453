import { designCodebook, designCodebookOptions } from '../../library/design-codebook.js';
import { sum } from '../../math/matrix.js';
import { counted } from '../../messages.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

export const command = defineCommand({
  usage: 'design codebook',
  summary: 'Learn a few patterns of SSIM weights from an image, for one core that switches among them',
  examples: [
    ['design codebook --image photo.png --size 4x4 --out patterns.csv', 'Eight patterns on two transforms'],
    [
      'design codebook --image other.png --size 4x4 --codebook patterns.csv --types types.csv',
      'The in_type of each block of another image',
    ],
  ],
  options: designCodebookOptions,
  async run(options, progress) {
    const design = await designCodebook(options, progress);
    const { patterns, shares, groups, expectedSsim: ssim } = design;
    const rows = patterns.map((weights, type) => [
      String(type),
      `${(100 * shares[type]).toFixed(1)}%`,
      ...[sum(weights) / weights.length, Math.min(...weights), Math.max(...weights)].map((weight) =>
        weight.toFixed(3),
      ),
      String(groups.findIndex((group) => group.includes(type))),
    ]);
    const figures = textTable([
      [
        'Expected SSIM',
        `${ssim.codebook.toFixed(5)} at step ${options.step} (DCT-II ${ssim.dct.toFixed(5)}, a weight for each pixel ${ssim.unquantised.toFixed(5)})`,
      ],
      ['Signalling', `${design.bitsPerBlock.toFixed(2)} bits a block, which that SSIM does not pay for`],
      ['Multiplications', `${design.multiplications} in ${counted(groups.length, 'transform')}`],
    ]);
    const file = options.out ?? options.codebook;
    const use = `"dctgen generate gft --graph grid:${design.width}x${design.height} --codebook"`;
    const next = [
      ...(options.out === undefined ? [] : [`Wrote ${options.out} for ${use}.`]),
      ...(file === undefined ? [`Add --out FILE to save the patterns for ${use}.`] : []),
      ...(options.types === undefined ? [] : [`Wrote each block's in_type to ${options.types}.`]),
    ];
    const table = textTable([['in_type', 'Blocks', 'Mean', 'Least', 'Most', 'Transform'], ...rows]);
    return { json: design, text: [table, figures, next.join('\n')].join('\n\n').trimEnd() };
  },
});
