import { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import { checkPatterns, PATTERNS, readCodebook } from '../families/graph/node-weights.js';
import { groupsOf } from '../families/graph/plans/codebook.js';
import { gftPlan } from '../families/graph/plans/gft.js';
import { CODEBOOK_MODELS, nearestPatterns, trainCodebook } from '../families/graph/search/codebook.js';
import {
  blocksOf,
  expectedSsim,
  noiseRatios,
  weightsForRatios,
} from '../families/graph/search/ssim-weights.js';
import { seed } from '../families/options.js';
import { readPictures } from '../formats/images/index.js';
import { readingOptions } from '../formats/reading-options.js';
import { takeReading } from '../formats/reading.js';
import { formatCsv } from '../formats/table.js';
import { gridGraph, laplacian } from '../math/graph.js';
import { type Matrix, range, sum, tabulate } from '../math/matrix.js';
import { flagOf, parseOrRefuse } from '../messages.js';
import { mapOf } from '../plan/flow.js';
import { operationCount } from '../plan/operation-count.js';
import { blockSides, designWeightsOptions } from './design-weights.js';
import { checkDestination } from './destination.js';
import { writeUserFile } from './user-files.js';

/** Training takes an even choice of the blocks past this many weights. */
const MOST_WEIGHTS = 2 ** 19;

const trainingOptions = z.strictObject({
  patterns: z.int().min(PATTERNS.least).max(PATTERNS.most).default(8).describe('At most this many patterns'),
  model: z
    .enum(CODEBOOK_MODELS)
    .default('ramps')
    .describe(
      'ramps (shapes that change along one side: the least hardware), mirrored (any shapes) or free (a transform for each pattern)',
    ),
  shapes: z
    .int()
    .min(0)
    .max(PATTERNS.most)
    .default(1)
    .describe('The shapes, besides the flat one, whose multiples and mirror images are the patterns'),
  lambda: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('The mean squared error of the weights that one bit of in_type a block is worth in training'),
  seed: seed.describe('The seed of the training'),
});

export const designCodebookOptions = designWeightsOptions
  .pick({ image: true, size: true, step: true })
  .extend({
    ...trainingOptions.shape,
    codebook: z.string().optional().describe('Train nothing, and use the patterns of this file'),
    out: z.string().optional().describe('Write the patterns to this file, for "generate gft --codebook"'),
    types: z
      .string()
      .optional()
      .describe('Write the in_type of each block to this file, a row of blocks a line'),
    ...readingOptions.shape,
  });
export type DesignCodebookRequest = z.input<typeof designCodebookOptions>;
type Options = z.output<typeof designCodebookOptions>;

export interface CodebookDesign {
  width: number;
  height: number;
  /** As the `codebook` of a `gft` request: each pattern is a block, row after row. */
  patterns: Matrix;
  /** The nearest pattern to each block, with a row for each row of blocks. */
  types: number[][];
  /** Of the blocks, for each pattern. */
  shares: number[];
  /** The entropy of a block's type. */
  bitsPerBlock: number;
  /** By Lu's model at `step`: with no weights, with the codebook, and with each pixel's own weight. */
  expectedSsim: { dct: number; codebook: number; unquantised: number };
  /** The patterns that share each transform of a grid's core. */
  groups: number[][];
  /** Of those transforms, before they become shifts and adds. */
  multiplications: number;
}

function checkTraining(options: Options): void {
  const usual = trainingOptions.parse({});
  const given = (Object.keys(usual) as (keyof typeof usual)[]).filter((key) => options[key] !== usual[key]);
  if (options.codebook !== undefined && given.length > 0)
    throw new Refusal(
      `${flagOf(given[0])} is for training, and --codebook gives the patterns. Leave out one of the two.`,
    );
  if (options.model === 'free' && given.includes('shapes'))
    throw new Refusal('With --model free every pattern has its own shape. Leave out --shapes.');
}

function trained(blocks: Matrix, width: number, height: number, options: Options): Matrix {
  const count = Math.min(blocks.length, Math.floor(MOST_WEIGHTS / (width * height)));
  const chosen = range(count).map((at) => blocks[Math.floor((at * blocks.length) / count)]);
  const patterns = trainCodebook(chosen, { ...options, width, height });
  if (patterns.length >= PATTERNS.least) return patterns;
  throw new Refusal(
    `The blocks of ${options.image} need only one pattern, so there is nothing to switch. ` +
      `Use an image with both smooth and busy parts${options.lambda > 0 ? ', or a lower --lambda' : ''}.`,
  );
}

/** Learns a few patterns of SSIM weights from an image, or takes them from a file, and gives each block its pattern. */
export async function designCodebook(
  request: DesignCodebookRequest,
  progress?: Progress,
): Promise<CodebookDesign> {
  const options = parseOrRefuse(designCodebookOptions, request);
  const { image, codebook, step, out } = options;
  const [width, height] = blockSides(options.size);
  checkTraining(options);
  const sources = [image, ...(codebook === undefined ? [] : [codebook])];
  checkDestination(out, sources);
  checkDestination(options.types, out === undefined ? sources : [...sources, out]);
  const { reading } = takeReading(options, progress);
  const given = codebook === undefined ? undefined : readCodebook(codebook, reading);
  reading.noteIdleOptions();
  if (given)
    checkPatterns(given, width * height, `a block of --size ${width}x${height} has ${width * height} pixels`);

  const [plane] = await readPictures(image, 1);
  const gammas = noiseRatios(plane, step);
  const [ratios, blocks] = [gammas, weightsForRatios(gammas)].map((map) =>
    blocksOf(map, plane.width, width, height),
  );
  const patterns = given ?? trained(blocks, width, height, options);
  const chosen = nearestPatterns(blocks, patterns);
  const across = Math.ceil(plane.width / width);
  const types = tabulate(blocks.length / across, across, (row, column) => chosen[row * across + column]);
  const shares = patterns.map((_, type) => chosen.filter((own) => own === type).length / chosen.length);
  const ssimBy = (weightsOf: (block: number) => number[]): number =>
    sum(ratios.map((own, block) => expectedSsim(weightsOf(block), own))) / ratios.length;
  const flat = patterns[0].map(() => 1);

  const grid = laplacian(gridGraph(width, height, { horizontal: 1, vertical: 1 }));
  const plans = patterns.map((weights) => gftPlan(grid, { weights }).plan);
  const groups = groupsOf(plans.map((plan) => mapOf(plan))).map((group) =>
    group.map(({ pattern }) => pattern),
  );
  // Every digit is written, so that multiples of a pattern stay multiples.
  if (out !== undefined) writeUserFile(out, formatCsv(patterns));
  if (options.types !== undefined) writeUserFile(options.types, formatCsv(types));
  return {
    width,
    height,
    patterns,
    types,
    shares,
    bitsPerBlock: sum(shares.map((share) => share && -share * Math.log2(share))),
    expectedSsim: {
      dct: ssimBy(() => flat),
      codebook: ssimBy((block) => patterns[chosen[block]]),
      unquantised: ssimBy((block) => blocks[block]),
    },
    groups,
    multiplications: sum(groups.map(([first]) => operationCount(plans[first]).multiplications)),
  };
}
