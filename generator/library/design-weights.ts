import { z } from 'zod';
import { Refusal } from '../errors.js';
import { rectangleOf } from '../families/graph/graph-option.js';
import { ssimWeights } from '../families/graph/search/ssim-weights.js';
import { MAX_LANES } from '../families/options.js';
import { readPictures } from '../formats/images/index.js';
import { formatCsv } from '../formats/table.js';
import { mapEntries, type Matrix, tabulate } from '../math/matrix.js';
import { parseOrRefuse, shown } from '../messages.js';
import { checkDestination } from './destination.js';
import { writeUserFile } from './user-files.js';

export const designWeightsOptions = z.strictObject({
  image: z.string().describe('A PNG, PGM or Y4M file; its luma is used'),
  size: z.union([z.int(), z.string()]).default('8x8').describe('The block, WxH'),
  at: z.array(z.int().min(0)).length(2).default([0, 0]).describe("X,Y of the block's top left pixel"),
  step: z.number().min(0.001).max(255).default(8).describe('The quantiser step, for samples from 0 to 255'),
  out: z.string().optional().describe('Write the weights to this file, for "generate gft --weights"'),
});
export type DesignWeightsRequest = z.input<typeof designWeightsOptions>;

export interface WeightDesign {
  /** The block's weights, a row for each row of pixels. Over the whole image their mean is 1. */
  weights: Matrix;
}

export function blockSides(size: number | string): [width: number, height: number] {
  const sides = rectangleOf(String(size), true);
  if (sides && sides[0] * sides[1] <= MAX_LANES) return sides;
  throw new Refusal(
    `--size ${shown(size)} is not a block of up to ${MAX_LANES} pixels. Use WxH, such as 8x8.`,
  );
}

/** The node weights with which a grid's irregularity-aware transform serves SSIM best, for one block of an image. */
export async function designWeights(request: DesignWeightsRequest): Promise<WeightDesign> {
  const { image, size, at, step, out } = parseOrRefuse(designWeightsOptions, request);
  const [width, height] = blockSides(size);
  checkDestination(out, [image]);
  const [plane] = await readPictures(image, 1);
  const [left, top] = at;
  const [right, bottom] = [plane.width - width, plane.height - height];
  if (left > right || top > bottom) {
    const remedy =
      Math.min(right, bottom) < 0
        ? 'a smaller --size'
        : `--at ${Math.min(left, right)},${Math.min(top, bottom)}`;
    throw new Refusal(
      `A ${width}x${height} block at ${left},${top} leaves ${image}, which is ${plane.width}x${plane.height}. Use ${remedy}.`,
    );
  }
  const map = ssimWeights(plane, step);
  const weights = tabulate(height, width, (y, x) => map[(top + y) * plane.width + left + x]);
  if (out !== undefined) writeUserFile(out, formatCsv(mapEntries(weights, (weight) => weight.toFixed(6))));
  return { weights };
}
