import { z } from 'zod';
import { looksLikeBlockSize } from '../../families/options.js';
import { list } from '../../library/list.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

const isSize = (value: unknown): boolean =>
  z.int().min(1).safeParse(value).success || looksLikeBlockSize(value);

export const command = defineCommand({
  usage: 'list [transform]',
  summary: 'Show the transforms, their sizes and their algorithms',
  examples: [
    ['list', 'Everything that can be generated'],
    ['list dct4 --size 18', 'The algorithms for an 18-point DCT-IV'],
  ],
  options: z.object({
    transform: z.string().optional().describe('Show only this transform'),
    size: z
      .array(z.custom<number | string>(isSize, 'a size is a whole number from 1 up, or WxH.'))
      .optional()
      .describe('Show only what applies to these sizes'),
  }),
  run({ transform: name, size: sizes }) {
    const listings = [...new Set(sizes ?? [undefined])].flatMap((size) => list({ transform: name, size }));
    const rows = listings.map(({ transform, variant, sizes, note }) => [
      transform,
      variant,
      sizes,
      note ?? '',
    ]);
    const text =
      rows.length === 0
        ? 'Nothing applies to that size.'
        : textTable([['Transform', 'Form', 'Sizes', 'Notes'], ...rows]);
    return { json: listings, text };
  },
});
