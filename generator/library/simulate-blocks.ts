import type { Mismatch } from '../../sim/transcript.js';
import { Refusal } from '../errors.js';
import type { BlockRecord } from '../formats/block-file.js';
import type { ReadingOptions } from '../formats/reading-options.js';
import { shapeName } from '../plan/engine/shape.js';
import { beatsPerBlock, type Engine } from '../plan/engine/stream.js';
import { readBlockInput } from './block-input.js';
import { openBundle } from './bundle.js';
import { bundleSources, checkDestination } from './destination.js';
import { simulateBundle, type SimulateOptions, type SimulationReport } from './simulate.js';

export interface SimulateBlocksOptions extends Omit<
  SimulateOptions,
  'input' | 'type' | 'runs' | 'vectors' | keyof ReadingOptions
> {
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

/** One pass over the blocks, since the mismatches are in order. */
function located(
  { lanes, arithmetic }: Engine,
  blocks: Iterable<BlockRecord>,
  mismatches: Mismatch[],
): BlockMismatch[] {
  const found: BlockMismatch[] = [];
  let first = 0;
  for (const block of blocks) {
    if (found.length === mismatches.length) break;
    const { width, height, line } = block;
    const end = first + beatsPerBlock(block, lanes);
    for (const { vector, lane, expected, actual } of mismatches.slice(found.length)) {
      if (vector > end) break;
      const at = (vector - 1 - first) * lanes + lane;
      const [row, column] = arithmetic.inverse
        ? [Math.floor(at / width), at % width]
        : [at % height, Math.floor(at / height)];
      found.push({ line, shape: shapeName(block), row, column, expected, actual });
    }
    first = end;
  }
  return found;
}

/** Runs the blocks of a file that an `mts2d` engine supports through its RTL, back to back and in order. */
export async function simulateBlocks(
  dir: string,
  file: string,
  options: SimulateBlocksOptions = {},
): Promise<BlockSimulationReport> {
  const { output, progress } = options;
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

  progress?.step?.('Reading the blocks');
  const input = await readBlockInput(file, engine, { manifest, bitDepth: spec.bitDepth });
  progress?.step?.();
  try {
    const report = await simulateBundle(bundle, { ...options, runs: [] }, input);
    const finished = report.runs.at(0);
    return {
      ...report,
      blocks: {
        ...input.counts,
        samplesPerClock: finished && input.samples / finished.clocks,
        mismatches: located(engine, input.blocks, report.mismatches),
      },
    };
  } finally {
    input.close();
  }
}
