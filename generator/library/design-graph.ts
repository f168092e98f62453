import { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import { formatMark, rectangleOf } from '../families/graph/graph-option.js';
import { gftPlan } from '../families/graph/plans/gft.js';
import {
  covarianceOf,
  frequencyWeighted,
  lineWithLoops,
  looplessLine,
  mirrored,
  nonSeparable,
  sampleCodingGain,
} from '../families/graph/search/learn.js';
import { MAX_LANES } from '../families/options.js';
import { graphOfLaplacian } from '../formats/graph-table.js';
import type { UserGraph } from '../formats/user-graph.js';
import { type Reading, takeReading } from '../formats/reading.js';
import { readingOptions } from '../formats/reading-options.js';
import { checkEntries, formatCsv, numbersOf, placeIn, readTable, vectorsUpTo } from '../formats/table.js';
import { eigenbasis, largestMagnitude } from '../math/eigen.js';
import { laplacian } from '../math/graph.js';
import { type Matrix, range } from '../math/matrix.js';
import { sinusoidMatrix } from '../math/sinusoids.js';
import { parseOrRefuse, shown } from '../messages.js';
import { mapOf } from '../plan/flow.js';
import { operationCount } from '../plan/operation-count.js';
import { blockMatrix } from '../plan/separable.js';
import { checkDestination } from './destination.js';
import { writeUserFile } from './user-files.js';

const LARGEST_SAMPLE = 1e30;
const MOST_SAMPLES = 2 ** 24;
const SAMPLES = vectorsUpTo(MAX_LANES, MOST_SAMPLES, 'training vector');

export const designGraphOptions = z.strictObject({
  samples: z
    .string()
    .describe('A file of training vectors, one a line; a block is its rows one after another'),
  model: z.enum(['line', 'symmetric-line', 'non-separable']).default('line').describe('The kind of graph'),
  size: z
    .union([z.int(), z.string()])
    .optional()
    .describe('For non-separable: the block, WxH (default: square)'),
  loopless: z
    .boolean()
    .default(false)
    .describe('A line without self-loops, whose first basis vector is constant'),
  alpha: z
    .number()
    .min(0)
    .default(0)
    .describe("The penalty on a line's edge weights, in the units of variance"),
  frequencyWeighting: z
    .boolean()
    .default(false)
    .describe("Square the covariance's eigenvalues, so that the graph fits the low frequencies best"),
  out: z.string().optional().describe('Write the Laplacian to this file, for "generate gft --graph"'),
  ...readingOptions.shape,
});
export type DesignGraphRequest = z.input<typeof designGraphOptions>;
type Options = z.output<typeof designGraphOptions>;

export interface GraphDesign {
  model: Options['model'];
  /** How many training vectors there were. */
  samples: number;
  /** As the `graph` of a `gft` request. */
  graph: UserGraph;
  /** In dB, on the training vectors. Infinite where a coefficient never varies. `unweighted` is without `frequencyWeighting`. */
  codingGains: { learned: number; unweighted?: number; dct: number; klt: number };
  /** Of the learned transform, before they become shifts and adds. */
  multiplications: number;
}

function readSamples(path: string, reading: Reading): Matrix {
  const file = readTable(path, SAMPLES, reading);
  reading.noteIdleOptions();
  const samples = numbersOf(file);
  const lanes = samples[0].length;
  if (lanes < 2)
    throw new Refusal(
      `${placeIn(file, 0, 1)}: a training vector has 2 to ${MAX_LANES} values, not 1. Give one vector a line.`,
    );
  if (samples.length < 3)
    throw new Refusal(
      `${path} has too few vectors to learn from. Give at least 3, one a line, and better ${10 * lanes}.`,
    );
  checkEntries(
    file,
    (value) => Math.abs(value) > LARGEST_SAMPLE && `${value} is past the limit of ${LARGEST_SAMPLE}.`,
  );
  const constant = range(lanes).find((lane) => samples.every((row) => row[lane] === samples[0][lane]));
  if (constant !== undefined) {
    throw new Refusal(
      `${path}, column ${constant + 1}: every row holds ${samples[0][constant]}, so nothing can be learned there. Remove the column.`,
    );
  }
  return samples;
}

/** [width, height]; a line is one row. */
function blockOf({ model, size, samples }: Options, lanes: number): [number, number] {
  const planar = model === 'non-separable';
  const sides = rectangleOf(String(size ?? (planar ? Math.sqrt(lanes) : lanes)), planar);
  if (sides && sides[0] * sides[1] === lanes && (planar ? Math.min(...sides) > 1 : sides[1] === 1))
    return sides;
  const blocks = range(lanes).flatMap((width) =>
    width > 1 && lanes % width === 0 ? `${width}x${lanes / width}` : [],
  );
  const remedy =
    planar && blocks.length > 0
      ? `Use --size ${blocks.join(' or ')}.`
      : planar
        ? 'Use --model line.'
        : 'Leave --size out, or use --model non-separable.';
  const wanted = size === undefined ? 'a square block' : `--size ${shown(size)} of --model ${model}`;
  throw new Refusal(`The ${lanes} columns of ${samples} do not make ${wanted}. ${remedy}`);
}

function learnLine(covariance: Matrix, { model, loopless, alpha, samples }: Options): Matrix {
  const fitted = model === 'symmetric-line' ? mirrored(covariance) : covariance;
  const line = (loopless ? looplessLine : lineWithLoops)(fitted, alpha);
  const edge = range(line.length - 1).find(
    (node) => !(Math.abs(line[node][node + 1] * fitted[node][node + 1]) < 1e10),
  );
  if (edge === undefined) return line;
  throw new Refusal(
    `${samples}, columns ${edge + 1} and ${edge + 2} move together exactly, so their edge has no finite weight. Add --alpha, such as --alpha ${(fitted[edge][edge] / 100).toPrecision(1)}.`,
  );
}

/** The transform does not depend on the Laplacian's scale, so the heaviest edge gets the weight 1. */
function scaledToUnitEdge(learned: Matrix): Matrix {
  const heaviest =
    largestMagnitude(learned.map((row, node) => row.with(node, 0))) || largestMagnitude(learned);
  return learned.map((row) => row.map((entry) => entry / heaviest));
}

/** Learns a graph from training vectors, and sets the coding gain of its transform beside the DCT's and the KLT's. */
export function designGraph(request: DesignGraphRequest, progress?: Progress): GraphDesign {
  const options = parseOrRefuse(designGraphOptions, request);
  const { model, out } = options;
  const planar = model === 'non-separable';
  if (planar && (options.loopless || options.alpha > 0)) {
    throw new Refusal('--loopless and --alpha apply to lines, not to --model non-separable. Leave them out.');
  }
  checkDestination(out, [options.samples]);
  const samples = readSamples(options.samples, takeReading(options, progress).reading);
  const [width, height] = blockOf(options, samples[0].length);
  const covariance = covarianceOf(samples);
  const learn = (fitted: Matrix): Matrix =>
    planar ? nonSeparable(fitted, width) : learnLine(fitted, options);
  const learned = learn(options.frequencyWeighting ? frequencyWeighted(covariance) : covariance);
  const matrix = scaledToUnitEdge(learned);
  const graph = graphOfLaplacian(matrix);
  const { plan } = gftPlan(laplacian(graph));
  const gain = (transform: Matrix): number => sampleCodingGain(transform, covariance);

  if (out !== undefined)
    writeUserFile(out, `${formatMark(planar ? 'signed' : 'laplacian')}\n${formatCsv(matrix)}`);
  return {
    model,
    samples: samples.length,
    graph,
    codingGains: {
      learned: gain(mapOf(plan)),
      ...(options.frequencyWeighting && {
        unweighted: gain(mapOf(gftPlan(scaledToUnitEdge(learn(covariance))).plan)),
      }),
      dct: gain(blockMatrix(sinusoidMatrix('dct2', width), sinusoidMatrix('dct2', height))),
      klt: gain(eigenbasis(covariance).vectors),
    },
    multiplications: operationCount(plan).multiplications,
  };
}
