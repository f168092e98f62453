import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { LONGEST_RUN } from '../../tb/run.js';
import type { Manifest } from '../bundle/manifest.js';
import { Refusal } from '../errors.js';
import { type BlockRecord, forEachBlock } from '../formats/block-file.js';
import { RecordSpool } from '../formats/record-spool.js';
import type { Beat } from '../plan/beat.js';
import { shapeName } from '../plan/engine/shape.js';
import { beatsPerBlock, type Engine, packBlock, unpackBlock } from '../plan/engine/stream.js';
import { blockTransform, ruleOf, scanOrders } from '../plan/engine/transform.js';
import { sequence } from '../plan/sequence.js';
import { inChunks } from '../text-chunks.js';
import { tooLong, type UserInput } from './simulation-input.js';
import { streamUserFile } from './user-files.js';

/** An engine of one lane takes a little over a clock a sample. */
const MAX_SAMPLES = LONGEST_RUN / 2;

/** The blocks of a file that an engine supports. */
export interface BlockInput extends UserInput {
  blocks: Iterable<BlockRecord>;
  samples: number;
  counts: {
    total: number;
    simulated: number;
    modelled: number;
    leftOut: { reason: string; count: number }[];
  };
}

function reasonToLeaveOut(
  { shapes, arithmetic }: Engine,
  bitDepth: unknown,
): (block: BlockRecord) => string | undefined {
  const legal = new Set(shapes.map(shapeName));
  const maxSize = Math.max(...shapes.map(({ width }) => width));
  const direction = arithmetic.inverse ? 'inverse' : 'forward';
  return (block) => {
    if (block.direction !== direction) return `${block.direction}, and the engine is ${direction}`;
    if (block.bitDepth !== bitDepth) return `bit depth ${block.bitDepth}, not ${bitDepth}`;
    if (Math.max(block.width, block.height) > maxSize) return `a side longer than ${maxSize}`;
    return legal.has(shapeName(block)) ? undefined : "a shape or type that the engine's standard lacks";
  };
}

function isModelled({ arithmetic }: Engine, block: BlockRecord): boolean {
  return (
    !block.output || (['rows', 'columns'] as const).some((along) => ruleOf(arithmetic, block, along).band)
  );
}

/** Each block's line of a block file, with the output that `beats` hold. */
function* blockLines(
  { lanes, arithmetic }: Engine,
  blocks: Iterable<BlockRecord>,
  beats: Iterable<Beat>,
): Generator<string> {
  const source = blocks[Symbol.iterator]();
  let block: BlockRecord | undefined;
  let held: Beat[] = [];
  for (const beat of beats) {
    block ??= source.next().value as BlockRecord;
    if (held.push(beat) < beatsPerBlock(block, lanes)) continue;
    const output = unpackBlock(block, held, scanOrders(arithmetic.inverse).output);
    yield `${JSON.stringify({ ...block, line: undefined, output })}\n`;
    [block, held] = [undefined, []];
  }
}

async function* gzipped(chunks: Iterable<string>): AsyncGenerator<Uint8Array> {
  // An error reaches the reader, so the callback has nothing to do.
  yield* pipeline(chunks, createGzip(), () => undefined);
}

/** Reads a block file once, so that a pipe works and any fault is refused before the simulation. */
export async function readBlockInput(
  file: string,
  engine: Engine,
  { manifest, bitDepth }: { manifest: Manifest; bitDepth: unknown },
): Promise<BlockInput> {
  const reasonOf = reasonToLeaveOut(engine, bitDepth);
  const reasons = new Map<string, number>();
  let [total, simulated, modelled, samples, beats] = [0, 0, 0, 0, 0];
  const blocks = new RecordSpool<BlockRecord>();
  try {
    await forEachBlock(file, (block) => {
      total++;
      const reason = reasonOf(block);
      if (reason !== undefined) return void reasons.set(reason, (reasons.get(reason) ?? 0) + 1);
      simulated++;
      if (isModelled(engine, block)) modelled++;
      beats += beatsPerBlock(block, engine.lanes);
      samples += block.input.length;
      if (samples > MAX_SAMPLES) throw tooLong(file, manifest.top, MAX_SAMPLES);
      blocks.append(block);
    });
    if (simulated === 0) {
      const counts = [...reasons].map(([reason, count]) => `  ${count}: ${reason}\n`).join('');
      throw new Refusal(
        `${manifest.top} supports none of the blocks in ${file}:\n${counts}` +
          'Generate an engine whose --inverse, --bit-depth and --max-size match the file.',
      );
    }
  } catch (error) {
    blocks.close();
    throw error;
  }

  const orders = scanOrders(engine.arithmetic.inverse);
  const model = blockTransform(engine.arithmetic);
  const input = sequence(beats, function* () {
    for (const block of blocks) yield* packBlock(block, block.input, engine.lanes, orders.input);
  });
  const expected = sequence(beats, function* () {
    for (const block of blocks) {
      const output = (isModelled(engine, block) ? undefined : block.output) ?? model(block, block.input);
      yield* packBlock(block, output, engine.lanes, orders.output);
    }
  });
  return {
    run: { name: 'blocks', input, expected: { beats: expected }, pace: 'stalled' },
    item: 'block',
    writeOutput(path, given) {
      const text = inChunks(blockLines(engine, blocks, given));
      return streamUserFile(path, path.endsWith('.gz') ? gzipped(text) : text);
    },
    close: () => blocks.close(),
    blocks,
    samples,
    counts: {
      total,
      simulated,
      modelled,
      leftOut: [...reasons].map(([reason, count]) => ({ reason, count })),
    },
  };
}
