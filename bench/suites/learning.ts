import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { bdRate, type RatePoint } from '../../generator/families/codec/picture/bd-rate.js';
import { gftPlan } from '../../generator/families/graph/plans/gft.js';
import { readPictures } from '../../generator/formats/images/index.js';
import { atBitDepth, type Plane } from '../../generator/formats/images/plane.js';
import { formatCsv } from '../../generator/formats/table.js';
import { designGraph, type DesignGraphRequest } from '../../generator/library/design-graph.js';
import { laplacian } from '../../generator/math/graph.js';
import { type Matrix, range, sum, tabulate, transpose } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { mapOf } from '../../generator/plan/flow.js';
import { blockMatrix } from '../../generator/plan/separable.js';
import { benchImages, blockCoder, NO_IMAGES, SIDE } from '../block-coding.js';
import { type Cell, inTurn, markdownTable, signed } from '../markdown.js';

/** The range of table 3.2 of Lu (2020). */
const PSNRS = [32, 34, 36, 38];
/** From one frame to the next the picture turns and grows about each block, as x + iy times this. */
const [GROWTH, TURN] = [1.1, 0.1];

function between({ width, samples }: Plane, x: number, y: number): number {
  const [left, top] = [Math.floor(x), Math.floor(y)];
  const row = (at: number): number => samples[at] + (x - left) * (samples[at + 1] - samples[at]);
  const [upper, lower] = [row(top * width + left), row((top + 1) * width + left)];
  return upper + (y - top) * (lower - upper);
}

type Residual = (plane: Plane, left: number, top: number) => Matrix;

/** What is left when a block moves as a whole, with its centre's motion right to a quarter of a pixel. */
const inter: Residual = (plane, left, top) => {
  const centre = (SIDE - 1) / 2;
  const [slipX, slipY] = [left, top].map((at) => ((at * 0.618) % 1) / 4 - 1 / 8);
  return tabulate(SIDE, SIDE, (y, x) => {
    const [u, v] = [x - centre, y - centre];
    const moved = between(plane, left + centre + GROWTH * u - TURN * v, top + centre + GROWTH * v + TURN * u);
    return Math.round(moved - between(plane, left + x + slipX, top + y + slipY));
  });
};

/** After DC prediction from the pixels above and to the left. */
const intra: Residual = ({ width, samples }, left, top) => {
  const border = range(SIDE).map(
    (at) => samples[(top - 1) * width + left + at] + samples[(top + at) * width + left - 1],
  );
  const mean = Math.round(sum(border) / (2 * SIDE));
  return tabulate(SIDE, SIDE, (y, x) => samples[(top + y) * width + left + x] - mean);
};

function residualsOf(plane: Plane, residual: Residual): Matrix[] {
  const inner = (length: number): number[] =>
    range(Math.floor(length / SIDE) - 2).map((at) => (at + 1) * SIDE);
  return inner(plane.height).flatMap((top) => inner(plane.width).map((left) => residual(plane, left, top)));
}

function pointOf(blocks: Matrix[], forward: Matrix, step: number): RatePoint {
  const code = blockCoder([{ forward, inverse: transpose(forward) }], step);
  let [rate, squares] = [0, 0];
  for (const block of blocks.map((rows) => rows.flat())) {
    const { decoded, bits } = code(block);
    rate += bits;
    squares += sum(decoded.map((value, at) => (value - block[at]) ** 2));
  }
  return { rate, psnr: 10 * Math.log10((255 ** 2 * blocks.length * SIDE ** 2) / squares) };
}

/** The step at which a transform reaches a PSNR, by bisection. */
function stepFor(blocks: Matrix[], forward: Matrix, psnr: number): number {
  let [low, high] = [2, 256];
  while (high / low > 1.02) {
    const middle = Math.sqrt(low * high);
    [low, high] = pointOf(blocks, forward, middle).psnr > psnr ? [middle, high] : [low, middle];
  }
  return low;
}

/** One learned line for the rows and one for the columns. */
function learned(blocks: Matrix[], options: Omit<DesignGraphRequest, 'samples'>): Matrix {
  const folder = mkdtempSync(join(tmpdir(), 'dctgen-bench-'));
  try {
    const [rows, columns] = [blocks, blocks.map(transpose)].map((turned) => {
      const samples = join(folder, 'samples.csv');
      writeFileSync(samples, formatCsv(turned.flat()));
      return mapOf(gftPlan(laplacian(designGraph({ samples, labels: 'none', ...options }).graph)).plan);
    });
    return blockMatrix(rows, columns);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** BD-rates against the DCT-II, without and with frequency weighting. Each image of DCTGEN_IMAGES is tested on graphs learned from the others. */
export async function run(): Promise<string> {
  const images = benchImages();
  if (images.length < 2) return NO_IMAGES;
  const planes = await inTurn(images, async (file) => atBitDepth((await readPictures(file, 1))[0], 8));
  const dct = blockMatrix(sinusoidMatrix('dct2', SIDE), sinusoidMatrix('dct2', SIDE));
  const cases = [
    ['Inter', inter, 'symmetric-line'],
    ['Intra', intra, 'line'],
  ] as const;
  const rows = cases.flatMap(([name, residual, model]) => {
    const blocks = planes.map((plane) => residualsOf(plane, residual));
    const steps = blocks.map((own) => PSNRS.map((psnr) => stepFor(own, dct, psnr)));
    return [false, true].map((frequencyWeighting): Cell[] => {
      const changes = blocks.map((own, at) => {
        const forward = learned(blocks.filter((other) => other !== own).flat(), {
          model,
          frequencyWeighting,
        });
        const curveOf = (matrix: Matrix): RatePoint[] => steps[at].map((step) => pointOf(own, matrix, step));
        return bdRate(curveOf(dct), curveOf(forward)) ?? NaN;
      });
      const mean = sum(changes) / changes.length;
      return [`${name}, \`${model}\``, frequencyWeighting ? 'yes' : 'no', ...[...changes, mean].map(signed)];
    });
  });
  return markdownTable(['Residuals', 'Weighting', ...images.map((file) => basename(file)), 'Mean'], rows);
}
