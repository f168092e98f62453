import { z } from 'zod';
import { parseJson } from '../../formats/json.js';
import { readUserText } from '../../formats/read-file.js';
import { parseOrRefuse } from '../../messages.js';
import { beatsOf } from '../../quantise/lifting/ladder.js';
import { ladderSchema } from './ladder-schema.js';
import { MOST_OVERLAP, parseTaps } from './prototype-file.js';

/** What `design prototype --out` writes and `cmfb --prototype` reads. */
export const bankFileSchema = z
  .strictObject({
    size: z.int().min(2),
    overlap: z.int().min(1).max(MOST_OVERLAP),
    stopBand: z.number().positive(),
    ladder: ladderSchema,
  })
  .refine(
    ({ size, overlap, ladder }) => ladder.outputs.length === size && beatsOf(ladder) === 2 * overlap,
    'its steps do not have that size and overlap',
  );
export type BankFile = z.output<typeof bankFileSchema>;

/** A list of taps, or a designed bank. */
export function readPrototype(path: string): number[] | BankFile {
  const text = readUserText(path);
  // Taps copied from C also start with a brace.
  if (!/^\s*\{\s*(?:["}]|$)/.test(text)) return parseTaps(text, path);
  const remedy = 'Write it again with "dctgen design prototype --out".';
  const content = parseJson(text, () => `${path} is not valid JSON. ${remedy}`);
  return parseOrRefuse(bankFileSchema, content, (field) =>
    [path, field.join('.')].filter(Boolean).join(': '),
  );
}
