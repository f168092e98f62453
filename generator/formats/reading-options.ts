import { z } from 'zod';

export const LABELS = ['none', 'first-row', 'first-column', 'both'] as const;

/** What a user can say about a file that does not say it itself. None is saved in a spec. */
export const readingOptions = z.object({
  shape: z
    .string()
    .regex(/^[1-9]\d{0,8}[x×][1-9]\d{0,8}$/i, 'give rows and columns, such as 4x8.')
    .optional()
    .describe('ROWSxCOLUMNS of a file that holds a flat list, row by row'),
  wordWidth: z
    .int()
    .min(2)
    .max(256)
    .optional()
    .describe("Bits in a file's hex or binary words, which are read as two's complement"),
  radix: z
    .literal([2, 8, 10, 16])
    .optional()
    .describe('The radix of a file of bare words that does not declare one: 2, 8, 10 or 16'),
  variable: z
    .string()
    .min(1)
    .optional()
    .describe('The variable, JSON key or sheet to read, if a file has several'),
  labels: z
    .enum(LABELS)
    .optional()
    .describe(`Where a table has labels and no data, if that is in doubt: ${LABELS.join(', ')}`),
});
export type ReadingOptions = z.output<typeof readingOptions>;
