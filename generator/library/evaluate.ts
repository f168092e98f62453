import { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import { defaultAdjustment } from '../families/codec/band/default.js';
import { BAND_SIZES, bandMeasures, leastTheta, MAX_THETA } from '../families/codec/band/matrix.js';
import { DEFAULT_GUARD_BITS, wideBandNotes } from '../families/codec/band/options.js';
import { readAdjustment } from '../families/codec/band/read-adjustment.js';
import type { CodecRequest } from '../families/codec/codec-plan.js';
import { keptCoefficients, KERNEL_SIZES } from '../families/codec/kernels.js';
import { bdRate } from '../families/codec/picture/bd-rate.js';
import { type CodedPicture, codePicture } from '../families/codec/picture/code-picture.js';
import { MTS_PAIRS, squareTransform } from '../families/codec/picture/square-blocks.js';
import { readPictures } from '../formats/images/index.js';
import { type Reading, takeReading } from '../formats/reading.js';
import { readingOptions } from '../formats/reading-options.js';
import { atBitDepth, type Plane } from '../formats/images/plane.js';
import { type Matrix, sum } from '../math/matrix.js';
import { alternatives, checkOneOf, idleNote, parseOrRefuse } from '../messages.js';
import { BAND_SHIFT } from '../plan/engine/factors.js';

const [LEAST_DEPTH, GREATEST_DEPTH] = [8, 12];
const DEFAULT_SIZES = [16, 32];

export const evaluateOptions = z.strictObject({
  images: z.array(z.string()).min(1).describe('PNG, PGM or Y4M files'),
  size: z
    .array(z.int())
    .min(1)
    .optional()
    .describe('Block sizes (default: those of --adjustment, or else 16,32)'),
  theta: z
    .array(z.int().min(1).max(MAX_THETA))
    .default([3, 5, 7])
    .describe('The band approximations to compare'),
  adjustment: z
    .array(z.string())
    .optional()
    .describe('Files with band matrices of your own, to compare as well'),
  guardBits: z
    .array(z.int().min(0).max(BAND_SHIFT))
    .min(1)
    .default([DEFAULT_GUARD_BITS])
    .describe('Fraction bits kept between the band and the DCT-II; a list compares them'),
  zeroOut: z
    .boolean()
    .default(true)
    .describe('Drop the high frequencies that VVC zeroes; --no-zero-out keeps them'),
  qp: z.array(z.int().min(0).max(63)).min(1).default([22, 27, 32, 37]).describe('Quantisation parameters'),
  bitDepth: z
    .int()
    .min(LEAST_DEPTH)
    .max(GREATEST_DEPTH)
    .optional()
    .describe("Code at this bit depth (default: each image's own, brought within 8 to 12)"),
  frames: z.int().min(1).default(1).describe('Code this many frames from the start of each video'),
  ...readingOptions.shape,
});
export type EvaluateRequest = z.input<typeof evaluateOptions>;

export interface EvaluatedImage {
  file: string;
  width: number;
  height: number;
  frames: number;
  /** The depth that it was coded at. */
  bitDepth: number;
}

/** BD-rates in percent; negative is a saving. One is absent where the two curves allow none. */
export interface BdRates {
  /** Against the DCT-II alone. */
  bdRate?: number;
  /** Against exact MTS, which has no size 64. */
  bdRateToExact?: number;
}

export interface RateCurve extends BdRates {
  file: string;
  /** Means over the frames. */
  points: (CodedPicture & { qp: number })[];
}

/** One set of transforms at one block size. Its BD-rates are means over the images that have one. */
export interface EvaluatedCodec extends BdRates {
  size: number;
  kind: 'dct2' | 'exact' | 'band';
  label: string;
  theta?: number;
  guardBits?: number;
  /** The non-zero signed digits of the band matrix. */
  digits?: number;
  /** The file of a user's band matrix. */
  adjustment?: string;
  curves: RateCurve[];
}

export interface Evaluation {
  images: EvaluatedImage[];
  codecs: EvaluatedCodec[];
}

type Options = z.output<typeof evaluateOptions>;
type Candidate = Omit<EvaluatedCodec, 'curves'> & { band?: CodecRequest['band'] };
interface UserMatrix {
  file: string;
  matrix: Matrix;
}

const distinct = <T>(items: T[]): T[] => [...new Set(items)];
const mean = (values: number[]): number => sum(values) / values.length;

function readUserMatrix(file: string, reading: Reading): UserMatrix {
  const matrix = readAdjustment(file, undefined, MAX_THETA, reading);
  if (BAND_SIZES.includes(matrix.length)) return { file, matrix };
  throw new Refusal(
    `${file} is a matrix of size ${matrix.length}, and cores have ${alternatives(BAND_SIZES)}.`,
  );
}

function blockSizes(options: Options, matrices: UserMatrix[]): number[] {
  const sizes =
    options.size ?? (matrices.length > 0 ? matrices.map(({ matrix }) => matrix.length) : DEFAULT_SIZES);
  for (const size of sizes) checkOneOf('--size', size, BAND_SIZES);
  const unused = matrices.find(({ matrix }) => !sizes.includes(matrix.length));
  if (unused) {
    throw new Refusal(
      `${unused.file} is a matrix of size ${unused.matrix.length}. Add that to --size, or leave --size out.`,
    );
  }
  return distinct(sizes);
}

/** The two anchors come first. */
function candidates(size: number, options: Options, matrices: UserMatrix[]): Candidate[] {
  const bands = [
    ...distinct(options.theta).map((theta) => ({
      label: `θ = ${theta}`,
      theta,
      matrix: defaultAdjustment(size, theta),
    })),
    ...matrices
      .filter(({ matrix }) => matrix.length === size)
      .map(({ file, matrix }) => ({ label: file, theta: leastTheta(matrix), adjustment: file, matrix })),
  ];
  const guards = distinct(options.guardBits);
  return [
    { size, kind: 'dct2', label: 'DCT-II alone' },
    ...(KERNEL_SIZES.vvc.dst7.includes(size) ? [{ size, kind: 'exact', label: 'exact MTS' } as const] : []),
    ...bands.flatMap(({ label, matrix, ...rest }) =>
      guards.map((guardBits) => ({
        size,
        kind: 'band' as const,
        label: guards.length > 1 ? `${label}, guard ${guardBits}` : label,
        ...rest,
        guardBits,
        digits: bandMeasures(matrix).digits,
        band: { adjustment: matrix, guardBits },
      })),
    ),
  ];
}

async function loadImage(
  file: string,
  options: Options,
): Promise<{ image: EvaluatedImage; planes: Plane[] }> {
  const pictures = await readPictures(file, options.frames);
  const [{ width, height, peak }] = pictures;
  const bitDepth =
    options.bitDepth ?? Math.min(GREATEST_DEPTH, Math.max(LEAST_DEPTH, Math.ceil(Math.log2(peak + 1))));
  return {
    image: { file, width, height, frames: pictures.length, bitDepth },
    planes: pictures.map((picture) => atBitDepth(picture, bitDepth)),
  };
}

function ratePoints(
  { size, kind, band }: Candidate,
  planes: Plane[],
  bitDepth: number,
  { qp: qps, zeroOut }: Options,
): RateCurve['points'] {
  const pairs = kind === 'dct2' ? MTS_PAIRS.slice(0, 1) : MTS_PAIRS;
  const transforms = pairs.map((pair) => squareTransform(pair, { size, bitDepth, zeroOut, band }));
  return distinct(qps)
    .sort((a, b) => a - b)
    .map((qp) => {
      const frames = planes.map((plane) => codePicture(plane, size, qp, transforms));
      const overFrames = (key: keyof CodedPicture): number => mean(frames.map((frame) => frame[key]));
      return { qp, rate: overFrames('rate'), psnr: overFrames('psnr'), switched: overFrames('switched') };
    });
}

async function compare(all: Candidate[], options: Options, progress?: Progress): Promise<Evaluation> {
  const loaded = [];
  for (const file of options.images) loaded.push(await loadImage(file, options));

  const codecs: EvaluatedCodec[] = [];
  for (const [index, { band, ...candidate }] of all.entries()) {
    const curves = loaded.map(({ image: { file, bitDepth }, planes }, imageIndex): RateCurve => {
      progress?.(
        `[${index + 1}/${all.length}] Coding ${file} at size ${candidate.size} with ${candidate.label}`,
      );
      const points = ratePoints({ ...candidate, band }, planes, bitDepth, options);
      const against = (kind: EvaluatedCodec['kind']): number | undefined => {
        const anchor = codecs.find((codec) => codec.size === candidate.size && codec.kind === kind);
        return anchor && bdRate(anchor.curves[imageIndex].points, points);
      };
      return { file, bdRate: against('dct2'), bdRateToExact: against('exact'), points };
    });
    const overImages = (key: keyof BdRates): number | undefined => {
      const known = curves.flatMap((curve) => curve[key] ?? []);
      return known.length > 0 ? mean(known) : undefined;
    };
    codecs.push({
      ...candidate,
      bdRate: overImages('bdRate'),
      bdRateToExact: overImages('bdRateToExact'),
      curves,
    });
  }
  return { images: loaded.map(({ image }) => image), codecs };
}

function idleNotes({ theta, zeroOut, frames }: Options, sizes: number[], { images }: Evaluation): string[] {
  const keepsAll = sizes.every((size) => keptCoefficients('dst7', size) === size);
  return [
    ...sizes.flatMap((size) => distinct(theta).flatMap((taps) => wideBandNotes(size, taps))),
    ...idleNote(!zeroOut && keepsAll, '--no-zero-out', 'VVC keeps every coefficient at these sizes'),
    ...idleNote(
      frames > 1 && images.every((image) => image.frames === 1),
      '--frames',
      'each file has one picture',
    ),
  ];
}

/** Codes images with the DCT-II alone, exact MTS and band approximations, in the cores' own arithmetic. */
export async function evaluate(request: EvaluateRequest, progress?: Progress): Promise<Evaluation> {
  const options = parseOrRefuse(evaluateOptions, request);
  const { reading } = takeReading(options, progress);
  const matrices = distinct(options.adjustment ?? []).map((file) => readUserMatrix(file, reading));
  reading.noteIdleOptions();
  const sizes = blockSizes(options, matrices);
  const evaluation = await compare(
    sizes.flatMap((size) => candidates(size, options, matrices)),
    options,
    progress,
  );
  for (const note of idleNotes(options, sizes, evaluation)) progress?.(`Note: ${note}`);
  return evaluation;
}

/** The BD-rate of one core's MTS against the DCT-II alone. */
export async function meanBdRate(
  images: string[],
  { size, band, zeroOut }: Pick<CodecRequest, 'size' | 'band' | 'zeroOut'>,
): Promise<number | undefined> {
  const pair: Candidate[] = [
    { size, kind: 'dct2', label: '' },
    { size, kind: band ? 'band' : 'exact', label: '', band },
  ];
  return (await compare(pair, evaluateOptions.parse({ images, zeroOut }))).codecs[1].bdRate;
}
