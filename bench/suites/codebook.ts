import { basename } from 'node:path';
import { bdRate, type RatePoint } from '../../generator/families/codec/picture/bd-rate.js';
import { blockDomain } from '../../generator/families/graph/plans/filter-domain.js';
import { gftPlan } from '../../generator/families/graph/plans/gft.js';
import { nearestPatterns } from '../../generator/families/graph/search/codebook.js';
import { blocksOf, ssimWeights } from '../../generator/families/graph/search/ssim-weights.js';
import { readPictures } from '../../generator/formats/images/index.js';
import { atBitDepth, padded, type Plane, psnr } from '../../generator/formats/images/plane.js';
import { designCodebook, type DesignCodebookRequest } from '../../generator/library/design-codebook.js';
import { buildCore } from '../../generator/library/generate.js';
import { mapEntries, type Matrix, range, sum, transpose } from '../../generator/math/matrix.js';
import { mapOf } from '../../generator/plan/flow.js';
import {
  benchImages,
  blockCoder,
  type BlockTransform,
  multiScaleSsim,
  NO_IMAGES,
  type Picture,
  SIDE,
  ssimOf,
} from '../block-coding.js';
import { type Cell, inTurn, markdownTable, signed } from '../markdown.js';

const STEPS = [8, 14, 24, 40];
const WEIGHT_STEP = 8;
const CODEBOOKS: [string, Partial<DesignCodebookRequest>][] = [
  ['`--model free`, as published', { model: 'free' }],
  ['`--model free --lambda 0.01`', { model: 'free', lambda: 0.01 }],
  ['`--model mirrored`', { model: 'mirrored' }],
  ['`--model ramps`', {}],
  ['`--shapes 0`', { shapes: 0 }],
  ['`--shapes 0 --patterns 4`', { shapes: 0, patterns: 4 }],
];

const grid = blockDomain(range(2).map(() => ({ basis: 'dct2', size: SIDE })));
const byEigenvalue = range(SIDE ** 2).sort((a, b) => grid.eigenvalues[a] - grid.eigenvalues[b]);

/** The coefficient of each rank takes the place of the DCT's coefficient of that rank. */
function transformOf(weights: number[]): BlockTransform {
  const ranked = mapOf(gftPlan(grid.laplacian, { weights }).plan);
  const forward = range(SIDE ** 2).map((place) => ranked[byEigenvalue.indexOf(place)]);
  return { forward, inverse: mapEntries(transpose(forward), (entry, pixel) => entry / weights[pixel]) };
}

/** For PSNR, SSIM and MS-SSIM, each in dB. A block is predicted by the mean of the one decoded before it. */
function curvesOf(plane: Plane, patterns: Matrix): RatePoint[][] {
  const { width } = plane;
  const original: Picture = { width, samples: Float64Array.from(plane.samples) };
  const blocks = blocksOf(plane.samples, width, SIDE, SIDE);
  const places = blocksOf(range(plane.samples.length), width, SIDE, SIDE);
  const types = nearestPatterns(blocksOf(ssimWeights(plane, WEIGHT_STEP), width, SIDE, SIDE), patterns);
  const transforms = patterns.map(transformOf);
  const points = STEPS.map((step) => {
    const code = blockCoder(transforms, step);
    const result: Picture = { width, samples: new Float64Array(plane.samples.length) };
    let [rate, mean] = [0, 128];
    blocks.forEach((block, at) => {
      const { decoded, bits } = code(
        block.map((sample) => sample - mean),
        types[at],
      );
      const pixels = decoded.map((value) => Math.min(255, Math.max(0, Math.round(value + mean))));
      pixels.forEach((pixel, k) => (result.samples[places[at][k]] = pixel));
      [rate, mean] = [rate + bits, sum(pixels) / pixels.length];
    });
    const similarities = [ssimOf(original, result).ssim, multiScaleSsim(original, result)];
    const qualities = [
      psnr(plane, { ...plane, samples: Uint16Array.from(result.samples) }),
      ...similarities.map((value) => -10 * Math.log10(1 - value)),
    ];
    return qualities.map((quality) => ({ rate, psnr: quality }));
  });
  return range(3).map((measure) => points.map((point) => point[measure]));
}

/** Ten patterns from the first image of DCTGEN_IMAGES, tested on the others. */
export async function run(): Promise<string> {
  const [image, ...others] = benchImages();
  if (others.length === 0) return NO_IMAGES;
  const planes = await inTurn(others, async (file) =>
    padded(atBitDepth((await readPictures(file, 1))[0], 8), SIDE),
  );
  const anchors = planes.map((plane) => curvesOf(plane, [range(SIDE ** 2).map(() => 1)]));
  const costOf = async (request: object): Promise<number> =>
    (await buildCore({ transform: 'gft', graph: 'grid:8x8', inputWidth: 9, pipeline: 0, ...request }))
      .manifest.cost.adders;
  const rows = await inTurn(CODEBOOKS, async ([label, options]): Promise<Cell[]> => {
    const { patterns, groups } = await designCodebook({ image, patterns: 10, step: WEIGHT_STEP, ...options });
    const changes = planes.map((plane, at) =>
      curvesOf(plane, patterns).map((curve, measure) => bdRate(anchors[at][measure], curve) ?? NaN),
    );
    const means = transpose(changes).map((values) => signed(sum(values) / values.length));
    return [label, patterns.length, groups.length, await costOf({ codebook: patterns }), ...means];
  });
  return [
    `Trained on ${basename(image)}; the mean over ${others.map((file) => basename(file)).join(', ')}.`,
    markdownTable(
      ['Codebook', 'Patterns', 'Transforms', 'Adders', 'PSNR', 'SSIM', 'MS-SSIM'],
      [...rows, ['None: the DCT-II', 1, 1, await costOf({}), 0, 0, 0]],
    ),
  ].join('\n\n');
}
