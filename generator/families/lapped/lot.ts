import { z } from 'zod';
import { defineFamily } from '../family.js';
import { checkAccuracy } from '../real-core.js';
import { ladderRivals, lappedCoefficients, lappedDesign, lappedOptions, realBankCore } from './core.js';
import { lotBank } from './maths/banks.js';
import { SINE_EDGE } from './maths/stop-band.js';
import { lotRotations, lotStructures } from './plans/lot.js';
import { checkSize, evenSizes, listingOf } from './sizes.js';

const SIZES = evenSizes(4, 128);

/** Malvar's lapped orthogonal transform. */
export const family = defineFamily({
  options: z.strictObject({ transform: z.enum(['lot']), ...lappedOptions }),
  coefficients: lappedCoefficients,
  rivals: ladderRivals,

  check(options) {
    checkSize('lot', options.size, SIZES);
    checkAccuracy(options);
  },

  search(options, progress) {
    const { size } = options;
    return realBankCore(
      {
        filters: lotBank(size),
        rotations: lotRotations(size),
        structures: () => lotStructures(size),
        criterion: 'coding-gain',
      },
      options,
      progress,
    );
  },

  build(options, coefficients) {
    const { size } = options;
    const definition =
      `Let D[j][n] be row 2j less row 2j+1 of the orthonormal ${size}-point DCT-II, halved. Row 2j of F is D[j] followed by ` +
      `its mirror image. The odd rows are S * transpose(C) times the rows D[j] followed by their negated mirror images, ` +
      `where S and C are the orthonormal ${size / 2}-point DST-IV and DCT-II.`;
    const title = `${size}-channel lapped orthogonal transform`;
    return lappedDesign(
      { title, definition, filters: lotBank(size), edge: SINE_EDGE / size },
      coefficients,
      options,
    );
  },

  list: (size) => listingOf('lot', SIZES, size, '--terms 3 for few adders; --reversible'),
});
