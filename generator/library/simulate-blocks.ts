import { gzipSync } from 'node:zlib';
import type { Mismatch } from '../../sim/transcript.js';
import { Refusal } from '../errors.js';
import { type BlockRecord, readBlockFile } from '../formats/block-file.js';
import { sum } from '../math/matrix.js';
import type { Beat } from '../plan/beat.js';
import { shapeName } from '../plan/engine/shape.js';
import { beatsPerBlock, type Engine, packBlock, unpackBlock } from '../plan/engine/stream.js';
import { blockTransform, ruleOf, scanOrders } from '../plan/engine/transform.js';
import { openBundle } from './bundle.js';
import { bundleSources, checkDestination } from './destination.js';
import { simulateBundle, type SimulateOptions, type SimulationReport } from './simulate.js';
import { writeUserFile } from './user-files.js';

export interface SimulateBlocksOptions extends Omit<SimulateOptions, 'input' | 'type' | 'runs' | 'vectors'> {
  /** A block file for what the RTL gives; gzipped if the name ends in .gz. */
  output?: string;
}

/** Where in the file a wrong sample belongs. Rows and columns count from 0. */
export interface BlockMismatch extends Pick<Mismatch, 'expected' | 'actual'> {
  line: number;
  shape: string;
  row: number;
  column: number;
}

export interface BlockSummary {
  total: number;
  simulated: number;
  /** Of those, the blocks whose expected output came from the golden model: they had none, or are approximated. */
  modelled: number;
  leftOut: { reason: string; count: number }[];
  /** Over the whole run, so it measures the engine only with `steady`. */
  samplesPerClock?: number;
  /** The first ten. */
  mismatches: BlockMismatch[];
}

export interface BlockSimulationReport extends SimulationReport {
  blocks: BlockSummary;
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

/** Each block with the index of its first beat. */
function laidOut(blocks: BlockRecord[], lanes: number): { block: BlockRecord; first: number; end: number }[] {
  let end = 0;
  return blocks.map((block) => ({ block, first: end, end: (end += beatsPerBlock(block, lanes)) }));
}

function located({ lanes, arithmetic }: Engine, blocks: BlockRecord[], mismatch: Mismatch): BlockMismatch[] {
  const { vector, lane, expected, actual } = mismatch;
  const home = laidOut(blocks, lanes).find(({ end }) => vector <= end);
  if (!home) return [];
  const { width, height, line } = home.block;
  const at = (vector - 1 - home.first) * lanes + lane;
  const [row, column] = arithmetic.inverse
    ? [Math.floor(at / width), at % width]
    : [at % height, Math.floor(at / height)];
  return [{ line, shape: shapeName(home.block), row, column, expected, actual }];
}

function blockFile({ lanes, arithmetic }: Engine, blocks: BlockRecord[], beats: Beat[]): string {
  return laidOut(blocks, lanes)
    .map(({ block, first, end }) => {
      const output = unpackBlock(block, beats.slice(first, end), scanOrders(arithmetic.inverse).output);
      return `${JSON.stringify({ ...block, line: undefined, output })}\n`;
    })
    .join('');
}

/** Runs the blocks of a file that an `mts2d` engine supports through its RTL, back to back and in order. */
export async function simulateBlocks(
  dir: string,
  file: string,
  { output, ...options }: SimulateBlocksOptions = {},
): Promise<BlockSimulationReport> {
  const bundle = openBundle(dir);
  const { spec, manifest, design: engine } = bundle;
  if (engine.framing !== 'tagged-blocks') {
    throw new Refusal(
      `--blocks is for mts2d, and ${dir} holds ${spec.transform}. Use --input for its vectors.`,
    );
  }
  const sources = [...bundleSources(dir, manifest), file];
  checkDestination(output, sources);
  checkDestination(options.waveform, output === undefined ? sources : [...sources, output]);

  const all = readBlockFile(file);
  const reasons = all.map(reasonToLeaveOut(engine, spec.bitDepth));
  const blocks = all.filter((_, index) => reasons[index] === undefined);
  const leftOut = [...new Set(reasons.filter((reason) => reason !== undefined))].map((reason) => ({
    reason,
    count: reasons.filter((each) => each === reason).length,
  }));
  if (blocks.length === 0) {
    const counts = leftOut.map(({ reason, count }) => `  ${count}: ${reason}\n`).join('');
    throw new Refusal(
      `${manifest.top} supports none of the blocks in ${file}:\n${counts}` +
        'Generate an engine whose --inverse, --bit-depth and --max-size match the file.',
    );
  }

  const orders = scanOrders(engine.arithmetic.inverse);
  const model = blockTransform(engine.arithmetic);
  const expected = (block: BlockRecord): number[] =>
    (isModelled(engine, block) ? undefined : block.output) ?? model(block, block.input);
  const run = {
    name: 'blocks',
    input: blocks.flatMap((block) => packBlock(block, block.input, engine.lanes, orders.input)),
    expected: {
      beats: blocks.flatMap((block) => packBlock(block, expected(block), engine.lanes, orders.output)),
      errors: 0,
    },
  };
  const report = await simulateBundle(bundle, { ...options, runs: [run] });

  const finished = report.runs.at(0);
  if (output !== undefined && finished?.output.length === run.input.length) {
    const text = blockFile(engine, blocks, finished.output);
    writeUserFile(output, output.endsWith('.gz') ? gzipSync(text) : text);
  } else if (output !== undefined) {
    options.progress?.(
      `Warning: the RTL did not give a known output for every block, so ${output} was not written.`,
    );
  }
  return {
    ...report,
    blocks: {
      total: all.length,
      simulated: blocks.length,
      modelled: blocks.filter((block) => isModelled(engine, block)).length,
      leftOut,
      samplesPerClock: finished && sum(blocks.map(({ input }) => input.length)) / finished.clocks,
      mismatches: report.mismatches.flatMap((mismatch) => located(engine, blocks, mismatch)),
    },
  };
}
