import { z } from 'zod';
import { type Progress, Refusal } from '../errors.js';
import { defaultAdjustment } from '../families/codec/band/default.js';
import {
  approximateDst7,
  BAND_SIZES,
  bandMeasures,
  type BandMeasures,
  intraCodingGain,
  leastTheta,
  MAX_THETA,
} from '../families/codec/band/matrix.js';
import { wideBandNotes } from '../families/codec/band/options.js';
import { readAdjustment } from '../families/codec/band/read-adjustment.js';
import { type BandSearch, defaultSearch, searchBand } from '../families/codec/band/search.js';
import { seed } from '../families/options.js';
import { takeReading } from '../formats/reading.js';
import { readingOptions } from '../formats/reading-options.js';
import { formatCsv } from '../formats/table.js';
import { dot, type Matrix, subtract } from '../math/matrix.js';
import { sinusoidMatrix } from '../math/sinusoids.js';
import { parseOrRefuse } from '../messages.js';
import { checkDestination } from './destination.js';
import { writeUserFile } from './user-files.js';

const MAX_SIZE = 256;
const weight = z.number().min(0).max(1e6).optional();

export const designBandOptions = z.strictObject({
  size: z.int().min(2).max(MAX_SIZE).optional().describe('The number of samples'),
  theta: z.int().min(1).max(64).optional().describe('Taps in each row of the band matrix'),
  lambda: weight.describe('The weight of orthogonality against error (default: 150 up to size 16, then 100)'),
  mu: weight.describe(
    'The weight of a signed digit (default: 0.004 up to size 16, then 0.003; less above θ = 5)',
  ),
  gamma: weight.describe('The weight of the loss in coding gain (default: 1.5)'),
  seed: seed.unwrap().optional().describe('The seed of the search (default: 1)'),
  moves: z
    .int()
    .min(0)
    .max(1e8)
    .optional()
    .describe('Annealing moves for each row (default: 160000 up to size 8, then 40000)'),
  adjustment: z.string().optional().describe('Measure the band matrix in this file, with no search'),
  out: z.string().optional().describe('Write the matrix to this file, for --adjustment'),
  ...readingOptions.shape,
});
export type DesignBandRequest = z.input<typeof designBandOptions>;

export interface BandDesign {
  size: number;
  theta: number;
  /** The forward N × N integer band matrix, unit 128. */
  adjustment: Matrix;
  measures: BandMeasures;
  /** On white noise, the RMS distance from the true DST-VII's outputs over their own RMS. */
  relativeRms: number;
  /** The coding gains of the true transforms, in dB. */
  codingGains: { dst7: number; dct2: number };
  /** The settings that found the matrix; absent for a user's own. */
  search?: BandSearch;
  /** Whether `generate` builds cores of this size and θ. */
  buildable: boolean;
}

function described(adjustment: Matrix, theta: number): BandDesign {
  const size = adjustment.length;
  const gain = (kind: 'dst7' | 'dct2'): number => intraCodingGain(sinusoidMatrix(kind, size));
  const errors = subtract(approximateDst7(adjustment), sinusoidMatrix('dst7', size)).flat();
  return {
    size,
    theta,
    adjustment,
    measures: bandMeasures(adjustment),
    relativeRms: Math.sqrt(dot(errors, errors) / size),
    codingGains: { dst7: gain('dst7'), dct2: gain('dct2') },
    buildable: BAND_SIZES.includes(size) && theta <= MAX_THETA,
  };
}

/** Searches for the band matrix that approximates a DST-VII, or measures the one in `adjustment`. */
export function designBand(request: DesignBandRequest, progress?: Progress): BandDesign {
  const { reading, rest: options } = takeReading(parseOrRefuse(designBandOptions, request), progress);
  const { size, theta, adjustment: file, out, ...rest } = options;
  const settings = Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined));
  const [firstSetting] = Object.keys(settings);
  checkDestination(out, file === undefined ? [] : [file]);

  let design: BandDesign;
  if (file !== undefined) {
    if (firstSetting) {
      throw new Refusal(
        `--${firstSetting} steers a search, and --adjustment makes none. Leave one of them out.`,
      );
    }
    const adjustment = readAdjustment(file, size, theta, reading);
    design = described(adjustment, theta ?? leastTheta(adjustment));
  } else if (size === undefined || theta === undefined) {
    throw new Refusal(
      'Give --size and --theta, such as --size 32 --theta 5, or a matrix with --adjustment FILE.',
    );
  } else {
    for (const note of wideBandNotes(size, theta)) progress?.(`Note: ${note}`);
    const search = { ...defaultSearch(size, theta), ...settings };
    const adjustment = firstSetting ? searchBand(search, progress) : defaultAdjustment(size, theta, progress);
    design = { ...described(adjustment, theta), search };
  }
  reading.noteIdleOptions();
  if (out !== undefined) writeUserFile(out, formatCsv(design.adjustment));
  return design;
}
