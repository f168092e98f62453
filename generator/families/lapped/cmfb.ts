import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { flagOf, idleNote } from '../../messages.js';
import { ladderFilters } from '../../quantise/lifting/ladder.js';
import { ladderOf } from '../../quantise/lifting/factor.js';
import { defineFamily } from '../family.js';
import { isOwnSeed } from '../options.js';
import { checkAccuracy } from '../real-core.js';
import { bankFileSchema, readPrototype } from './bank-file.js';
import {
  ladderCore,
  ladderRivals,
  lappedCoefficients,
  lappedDesign,
  lappedOptions,
  modulatedBank,
  realBankCore,
} from './core.js';
import { savable } from './ladder-schema.js';
import { cosineBank, prototypeOf } from './maths/banks.js';
import { latticePrototype } from './maths/lattice.js';
import { filterAttenuation } from './maths/stop-band.js';
import { cosineSections } from './plans/modulated.js';
import { prototypeTaps } from './prototype-file.js';
import { allocateTerms } from './search/allocate-terms.js';
import {
  bankSearchOptions,
  budgetOf,
  COSINE_SIZES,
  DEFAULT_OVERLAP,
  edgeOf,
  searchBank,
} from './search/cosine-search.js';
import { checkSize, listingOf } from './sizes.js';

const options = z.strictObject({
  transform: z.enum(['cmfb']),
  ...lappedOptions,
  ...bankSearchOptions,
  prototype: z
    .union([z.array(z.number()), bankFileSchema])
    .optional()
    .describe('A file of the taps of your own prototype, or a bank from "dctgen design prototype"'),
});
type Options = z.output<typeof options>;

/** Refuses what a given prototype has settled already. */
function check(request: Options): void {
  const { size, prototype } = request;
  checkSize('cmfb', size, COSINE_SIZES);
  checkAccuracy(request);
  if (prototype === undefined) return;
  const settled = Array.isArray(prototype) ? (['rounds'] as const) : (['rounds', 'adders', 'terms'] as const);
  const idle = settled.find((key) => request[key] !== undefined);
  if (idle)
    throw new Refusal(
      `${flagOf(idle)} steers a search that this --prototype replaces. Leave one of them out.`,
    );
  if (Array.isArray(prototype)) return;
  for (const key of ['size', 'overlap'] as const) {
    if ((request[key] ?? prototype[key]) === prototype[key]) continue;
    throw new Refusal(
      `--prototype is a bank of ${key} ${prototype[key]}, not ${request[key]}.\nUse --${key} ${prototype[key]}.`,
    );
  }
}

/** The cosine-modulated filter bank of Koilpillai and Vaidyanathan, in lifting steps after Chan, Liu and Ho. */
export const family = defineFamily({
  options,
  readers: { prototype: readPrototype },
  check,
  defaults({ size, stopBand, prototype }) {
    const designed = Array.isArray(prototype) ? undefined : prototype;
    const edge = edgeOf({ size, stopBand: stopBand ?? designed?.stopBand });
    return { stopBand: edge, overlap: prototype ? undefined : DEFAULT_OVERLAP };
  },
  coefficients: lappedCoefficients,
  rivals: (request) => (Array.isArray(request.prototype) ? ladderRivals(request) : undefined),

  search(request, progress) {
    const { size, overlap, prototype } = request;
    if (!Array.isArray(prototype))
      return ladderCore(prototype?.ladder ?? searchBank(request, progress), request);
    const { lattice } = prototypeTaps(prototype, size, overlap);
    const bank = modulatedBank(lattice, cosineBank(latticePrototype(lattice), size), cosineSections);
    const ladder = ladderOf(bank.rotations, request);
    const budget = budgetOf(ladder, request);
    return budget === undefined
      ? realBankCore(bank, request, progress)
      : ladderCore(savable(allocateTerms(ladder, budget, bank.criterion)), request);
  },

  build(request, coefficients) {
    const { size, overlap, prototype, stopBand: edge } = request;
    const { ladder } = coefficients;
    const own = Array.isArray(prototype) ? prototypeTaps(prototype, size, overlap) : undefined;
    const taps = own
      ? latticePrototype(own.lattice)
      : ladder && prototypeOf(ladderFilters(ladder, 'analysis'));
    if (!taps) throw new Refusal('The saved bank has no lifting steps. Generate it again without --spec.');
    const cosines = `sqrt(2/${size}) * h[n] * cos(pi/${size} * (n - ${(taps.length - 1) / 2}) * (k + 1/2) - (-1)^k * pi/4)`;
    const bank = {
      title: `${size}-channel, ${taps.length}-tap cosine-modulated filter bank`,
      definition: own
        ? `F[k][n] = ${cosines}, where h is the prototype in manifest.json.`
        : `matrix.csv has the exact weights, and F[k][n] is close to ${cosines}, where h is the prototype in manifest.json.`,
      filters: own && cosineBank(taps, size),
      edge,
      warnings: own?.warnings,
      notes: idleNote(isOwnSeed(request.seed) && !!prototype, '--seed', '--prototype replaces the search'),
      details: { prototypeAttenuation: Number(filterAttenuation(taps, 0, edge).toFixed(2)), prototype: taps },
    };
    return lappedDesign(bank, coefficients, request);
  },

  list: (size) => listingOf('cmfb', COSINE_SIZES, size, '--overlap, --adders, --prototype; --reversible'),
});
