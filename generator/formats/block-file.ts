import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { Refusal } from '../errors.js';
import { parseOrRefuse } from '../messages.js';
import { KERNEL_TYPES } from '../plan/engine/factors.js';
import { ScratchFile } from '../scratch.js';
import { JsonLines } from './json-lines.js';
import { parseJson } from './json.js';
import { withUserFile } from './read-file.js';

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

const isZipped = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** An error of zlib's as a Refusal; any other error as it is. */
function zipFailure(path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code?.startsWith('Z_') ? new Refusal(`${path} is a damaged gzip file: ${message}.`) : error;
}

function unzipped(file: ScratchFile): AsyncIterable<Uint8Array> {
  // zlib queues chunks, so each needs a buffer of its own.
  function* copies(): Generator<Uint8Array> {
    for (const chunk of file.chunks()) yield chunk.slice();
  }
  // An error reaches the reader, so the callback has nothing to do.
  return pipeline(copies(), createGunzip(), () => undefined);
}

/** Each block in turn of a file of 2-D blocks in JSON Lines, plain or gzipped, and of any length. */
export async function forEachBlock(path: string, visit: (block: BlockRecord) => void): Promise<void> {
  let count = 0;
  const lines = new JsonLines(path, (text, line) => {
    count++;
    visit({ ...parseBlock(text, `${path}, line ${line}`), line });
  });
  // zlib streams only asynchronously, by when the user's file is closed.
  const zipped = new ScratchFile();
  try {
    withUserFile(path, ({ head, chunks }) => {
      for (const chunk of chunks) {
        if (isZipped(head)) zipped.append(chunk);
        else lines.write(chunk);
      }
    });
    if (zipped.length > 0) for await (const chunk of unzipped(zipped)) lines.write(chunk);
  } catch (error) {
    throw zipFailure(path, error);
  } finally {
    zipped.close();
  }
  lines.end();
  if (count === 0) throw new Refusal(`${path} holds no blocks.`);
}

/** All the blocks of a file that fits in memory. */
export async function readBlockFile(path: string): Promise<BlockRecord[]> {
  const blocks: BlockRecord[] = [];
  await forEachBlock(path, (block) => blocks.push(block));
  return blocks;
}
