import { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import {
  checkPrunes,
  dctPlusOptions,
  gateGraphOf,
  pruningErrors,
  transformsOf,
} from '../families/graph/dctplus-request.js';
import { gateCurve, type GatePoint } from '../families/graph/search/gate-curve.js';
import { MAX_LANES } from '../families/options.js';
import { readPictures } from '../formats/images/index.js';
import type { Plane } from '../formats/images/plane.js';
import { readingOptions } from '../formats/reading-options.js';
import { type Reading, takeReading } from '../formats/reading.js';
import { checkEntries, numbersOf, readTable, vectorsUpTo } from '../formats/table.js';
import { distinctBy, type Matrix, minBy, range } from '../math/matrix.js';
import { parseOrRefuse } from '../messages.js';

const MOST_SAMPLES = 2 ** 23;
const LARGEST_SAMPLE = 2 ** 32;
const SHARES = [0.1, 0.25, 0.5, 0.75, 0.9, 1];
const USUAL_PEAK = 255;

const { size, base, update, keep, gateForm } = dctPlusOptions.shape;

export const designGateOptions = z.strictObject({
  image: z.string().optional().describe('A PNG, PGM or Y4M file, whose rows of luma are cut into vectors'),
  predict: z
    .enum(['none', 'middle', 'left'])
    .default('none')
    .describe("What is taken off an image's vector: none, middle (grey) or left (the pixel before it)"),
  samples: z.string().optional().describe('In place of an image: a file of integer vectors, one a line'),
  size: size.unwrap().describe('The number of samples'),
  base,
  update: update.unwrap().describe(update.description ?? ''),
  keep: keep.unwrap().describe(keep.description ?? ''),
  gateForm,
  psnr: z.number().default(40).describe('Find the highest threshold that keeps this PSNR, in dB'),
  peak: z
    .number()
    .positive()
    .optional()
    .describe(`The peak of the PSNR (default: the image's white, or ${USUAL_PEAK})`),
  ...readingOptions.shape,
});
export type DesignGateRequest = z.input<typeof designGateOptions>;
type Options = z.output<typeof designGateOptions>;

export interface GateDesign {
  vectors: number;
  peak: number;
  /** Near a few shares pruned. The last has no gate. */
  points: GatePoint[];
  /** The most pruning that keeps `psnr`, if any does. */
  chosen?: GatePoint;
}

/** The whole vectors of each row; of a large picture, of an even choice of rows. */
function imageVectors(
  { width, height, peak, samples }: Plane,
  { size: lanes, predict, image }: Options,
): Matrix {
  if (width < lanes)
    throw new Refusal(`${image} is ${width} pixels wide, which is less than --size ${lanes}.`);
  const rows = Math.min(height, Math.ceil(MOST_SAMPLES / width));
  const middle = Math.ceil(peak / 2);
  return range(rows).flatMap((row) =>
    range(Math.floor(width / lanes)).map((column) => {
      const start = Math.floor((row * height) / rows) * width + column * lanes;
      const prediction =
        predict === 'none' ? 0 : predict === 'left' && column > 0 ? samples[start - 1] : middle;
      return range(lanes).map((lane) => samples[start + lane] - prediction);
    }),
  );
}

function fileVectors(path: string, lanes: number, reading: Reading): Matrix {
  const file = readTable(path, vectorsUpTo(MAX_LANES, MOST_SAMPLES, 'vector'), reading);
  const vectors = numbersOf(file);
  if (vectors[0].length !== lanes)
    throw new Refusal(
      `${path} has ${vectors[0].length} values a line, but --size is ${lanes}. Give one vector a line.`,
    );
  checkEntries(
    file,
    (value) =>
      !(Number.isInteger(value) && Math.abs(value) <= LARGEST_SAMPLE) &&
      `${value} is no input of a core. Use integers of up to 32 bits.`,
  );
  return vectors;
}

/** Measures PSNR against the share of vectors that the gate of a pruned DCT+ lets through. */
export async function designGate(request: DesignGateRequest, progress?: Progress): Promise<GateDesign> {
  const options = parseOrRefuse(designGateOptions, request);
  const { image, samples } = options;
  if ((image === undefined) === (samples === undefined))
    throw new Refusal('Give either --image or --samples.');
  if (samples !== undefined && options.predict !== 'none')
    throw new Refusal('--predict is for --image. The vectors of --samples are taken as they are.');
  const transforms = transformsOf(options);
  checkPrunes(transforms, options.keep);
  const errors = pruningErrors(transforms, options.keep).flatMap((pruned) => pruned.errors);

  const { reading } = takeReading(options, progress);
  const plane = image === undefined ? undefined : (await readPictures(image, 1))[0];
  const vectors = plane ? imageVectors(plane, options) : fileVectors(String(samples), options.size, reading);
  reading.noteIdleOptions();
  const peak = options.peak ?? plane?.peak ?? USUAL_PEAK;
  const curve = gateCurve(vectors, gateGraphOf(transforms, options.gateForm), errors, peak);
  const near = SHARES.map((share) => minBy(curve, ({ pruned }) => Math.abs(pruned - share)));
  const chosen = curve.findLast(({ psnr }) => psnr >= options.psnr);
  const points = distinctBy(near, ({ pruned }) => String(pruned));
  return { vectors: vectors.length, peak, points, ...(chosen && { chosen }) };
}
