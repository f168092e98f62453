import { z } from 'zod';
import { parseJson } from '../../formats/json.js';
import { startOf, textOf, wholeOf, withUserFile } from '../../formats/read-file.js';
import type { Reading } from '../../formats/reading.js';
import { parseOrRefuse } from '../../messages.js';
import { beatsOf } from '../../quantise/lifting/ladder.js';
import { ladderSchema } from './ladder-schema.js';
import { MOST_OVERLAP, tapsOf } from './prototype-file.js';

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

function bankOf(text: string, path: string): BankFile {
  const remedy = 'Write it again with "dctgen design prototype --out".';
  const content = parseJson(text, () => `${path} is not valid JSON. ${remedy}`);
  return parseOrRefuse(bankFileSchema, content, (field) =>
    [path, field.join('.')].filter(Boolean).join(': '),
  );
}

/** A list of taps, or a designed bank. */
export function readPrototype(path: string, reading: Reading): number[] | BankFile {
  return withUserFile(path, (file) => {
    // Taps in C or in JSON also start with a brace.
    if (
      !/^\s*\{\s*(?:\}|$|"[^]*(?:"ladder"|"stopBand")|"(?:size|ladder|stopBand)"[^[]*$)/.test(startOf(file))
    )
      return tapsOf(file, reading);
    const bank = bankOf(textOf(wholeOf(file), path), path);
    reading.say(`Read ${path} as a designed bank: ${bank.size} channels with overlap ${bank.overlap}.`);
    return bank;
  });
}
