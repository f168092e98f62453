import { z } from 'zod';
import { FFT_SIZES_TEXT, hasFft } from '../../algorithms/fft/index.js';
import { mdctLoops } from '../../algorithms/fft/type-four.js';
import { Refusal } from '../../errors.js';
import { withUserFile } from '../../formats/read-file.js';
import type { Reading } from '../../formats/reading.js';
import { range } from '../../math/matrix.js';
import { quantiseLoops } from '../../quantise/loops.js';
import { defineFamily } from '../family.js';
import { allowsFft, checkFft, longScale, needsFft, usesFft } from '../long.js';
import { kernelOf, savedPlanOrLoops } from '../plan-schema.js';
import { checkAccuracy } from '../real-core.js';
import {
  ladderRivals,
  lappedCoefficients,
  lappedDesign,
  lappedOptions,
  mapOfSide,
  modulatedBank,
  realBankCore,
} from './core.js';
import { mdctBank } from './maths/banks.js';
import { latticePrototype, prototypeLattice } from './maths/lattice.js';
import { SINE_EDGE } from './maths/stop-band.js';
import { kbdWindow, sineWindow } from './maths/windows.js';
import { modulatedSections } from './plans/modulated.js';
import { tapsOf, type Taps, windowTaps } from './prototype-file.js';
import { checkSize, evenSizes, listingOf, type Sizes } from './sizes.js';

const RECURSIVE_SIZES = evenSizes(2, 1024);
const SIZES: Sizes = {
  has: (size) => RECURSIVE_SIZES.has(size) || hasFft('dct4', size),
  text: `${RECURSIVE_SIZES.text}, and ${FFT_SIZES_TEXT}`,
};
/** From the default core of 1,024 points. */
const ADDERS_PER_STAGE = 5;
const WINDOWS = ['sine', 'kbd'] as const;
const AAC_ALPHA = 4;

const options = z.strictObject({
  transform: z.enum(['mdct']),
  ...lappedOptions,
  algorithm: z
    .enum(['recursive', 'fft'])
    .optional()
    .describe(
      'recursive (the fewest adders) or fft (loops, for a large --interval); default: whichever suits the rate',
    ),
  window: z
    .union([z.enum(WINDOWS), z.array(z.number())])
    .default('sine')
    .describe('sine, kbd (Kaiser-Bessel-derived), or a file of 2N values or the first N'),
  kbdAlpha: z
    .number()
    .min(0)
    .max(20)
    .optional()
    .describe(`The alpha of --window kbd (default: ${AAC_ALPHA})`),
});
type Options = z.output<typeof options>;

function check(request: Options): void {
  const { size, window, kbdAlpha } = request;
  if (needsFft('dct4', request)) checkFft('dct4', request);
  else checkSize('mdct', size, allowsFft(request) ? SIZES : RECURSIVE_SIZES);
  if (kbdAlpha !== undefined && window !== 'kbd') {
    throw new Refusal(
      '--kbd-alpha shapes only the Kaiser-Bessel-derived window.\nAdd --window kbd, or leave it out.',
    );
  }
  checkAccuracy(request);
}

function windowOf({ size, window, kbdAlpha: alpha = AAC_ALPHA }: Options): Taps & { words: string } {
  if (Array.isArray(window)) return { ...windowTaps(window, size), words: 'w is the window in spec.json' };
  const [taps, words] =
    window === 'sine'
      ? [sineWindow(size), `w[n] = sin(pi * (n + 1/2) / ${2 * size})`]
      : [
          kbdWindow(size, alpha),
          `w is the Kaiser-Bessel-derived window of ${2 * size} samples with alpha = ${alpha}`,
        ];
  return { lattice: prototypeLattice(taps, size), warnings: [], words };
}

function readWindow(text: string, reading: Reading): unknown {
  if (WINDOWS.some((name) => name === text)) return text;
  try {
    return withUserFile(text, (file) => tapsOf(file, reading));
  } catch (error) {
    const isName = error instanceof Refusal && /^[\w-]+$/.test(text);
    throw isName ? new Refusal(`${error.message}\n--window takes sine, kbd or a file.`) : error;
  }
}

/** The channels of a long bank differ only by the image of their pass band, which is nearest in these. */
const outermost = (size: number): number[] => range(size).filter((k) => Math.min(k, size - 1 - k) < 4);

/** The modified discrete cosine transform. */
export const family = defineFamily({
  options,
  readers: { window: readWindow },
  check,
  defaults: ({ window }) => (window === 'kbd' ? { kbdAlpha: AAC_ALPHA } : {}),
  heedsRate: (request) => !needsFft('dct4', request) && usesFft('dct4', request),
  namesIgnoreSearchedRate: true,
  rivals: ladderRivals,
  scale: (request) => longScale('dct4', request, ADDERS_PER_STAGE),
  coefficients: savedPlanOrLoops.extend({ ladder: lappedCoefficients.shape.ladder }),

  search(request, progress) {
    const { lattice } = windowOf(request);
    const window = latticePrototype(lattice);
    const filters = mdctBank(window);
    if (!usesFft('dct4', request))
      return realBankCore(modulatedBank(lattice, filters, modulatedSections), request, progress);
    const real = mdctLoops(window.slice(0, request.size), request.inverse);
    return { loops: quantiseLoops(real, mapOfSide(filters, request), request, progress) };
  },

  build(request, coefficients) {
    const { size } = request;
    const { lattice, warnings, words } = windowOf(request);
    const bank = {
      title: `${size}-channel MDCT with a window of ${2 * size} samples`,
      definition: `F[k][n] = sqrt(2/${size}) * w[n] * cos(pi/${size} * (n + ${(size + 1) / 2}) * (k + 1/2)), and ${words}.`,
      filters: mdctBank(latticePrototype(lattice)),
      edge: SINE_EDGE / size,
      warnings,
      ...(coefficients.loops && { worstChannels: outermost(size), details: { algorithm: 'fft' } }),
    };
    return lappedDesign(bank, { ...coefficients, ...kernelOf(coefficients) }, request);
  },

  list: (size) =>
    listingOf(
      'mdct',
      SIZES,
      size,
      '--window sine, kbd or a file; --reversible; --algorithm recursive or fft',
    ),
});
