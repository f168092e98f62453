import { gunzipSync } from 'node:zlib';
import { z } from 'zod';
import { Refusal } from '../errors.js';
import { parseOrRefuse } from '../messages.js';
import { KERNEL_TYPES } from '../plan/engine/factors.js';
import { parseJson } from './json.js';
import { readUserBytes, textOf } from './read-file.js';

const MAX_UNZIPPED_BYTES = 2 ** 28;
const samples = z
  .int()
  .min(-(2 ** 15))
  .max(2 ** 15 - 1)
  .array();

const block = z.object({
  direction: z.enum(['forward', 'inverse']),
  bitDepth: z.int(),
  width: z.int().min(1),
  height: z.int().min(1),
  horizontal: z.enum(KERNEL_TYPES),
  vertical: z.enum(KERNEL_TYPES),
  input: samples,
  output: samples.optional(),
});

/** One line of a block file. `input` and `output` run row by row. */
export type BlockRecord = z.output<typeof block> & { line: number };

function unzipped(path: string): Buffer {
  const bytes = readUserBytes(path);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_UNZIPPED_BYTES });
  } catch (error) {
    throw new Refusal(
      error instanceof RangeError
        ? `${path} holds more than 256 MiB of text. Split it into smaller files.`
        : `${path} is a damaged gzip file: ${(error as Error).message}.`,
    );
  }
}

function parseBlock(text: string, place: string): z.output<typeof block> {
  const remedy = `A block file has one object a line, with ${Object.keys(block.shape).join(', ')}.`;
  const content = parseJson(text, () => `${place} is not JSON. ${remedy}`);
  const parsed = parseOrRefuse(block, content, ([field, ...index]) =>
    field === undefined ? place : `${place}: ${field}${index.map((step) => `[${step}]`).join('')}`,
  );
  const { width, height } = parsed;
  for (const field of ['input', 'output'] as const) {
    const count = parsed[field]?.length ?? width * height;
    if (count !== width * height) {
      throw new Refusal(
        `${place}: ${field} has ${count} samples, and a ${width}x${height} block has ${width * height}.`,
      );
    }
  }
  return parsed;
}

/** A file of 2-D blocks in JSON Lines, plain or gzipped. */
export function readBlockFile(path: string): BlockRecord[] {
  const blocks = textOf(unzipped(path), path)
    .split(/\r\n?|\n/)
    .flatMap((text, index) =>
      text.trim() === ''
        ? []
        : [{ ...parseBlock(text.trim(), `${path}, line ${index + 1}`), line: index + 1 }],
    );
  if (blocks.length === 0) throw new Refusal(`${path} holds no blocks.`);
  return blocks;
}
