import { z } from 'zod';
import { rotationPlan } from '../../../algorithms/index.js';
import { type Progress, Refusal } from '../../../errors.js';
import { tabulate } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';
import { ladderOf } from '../../../quantise/lifting/factor.js';
import {
  butterflyAdders,
  coefficientsOf,
  type Ladder,
  totalTerms,
} from '../../../quantise/lifting/ladder.js';
import { termBudget } from '../../../quantise/share-terms.js';
import { seed, size } from '../../options.js';
import { sopotOptions } from '../../real-core.js';
import { savable } from '../ladder-schema.js';
import { cosineBank } from '../maths/banks.js';
import { type Lattice, latticePrototype } from '../maths/lattice.js';
import { bankAttenuation } from '../maths/stop-band.js';
import { cosineSections } from '../plans/modulated.js';
import { analysisPlan } from '../plans/sections.js';
import { MOST_OVERLAP } from '../prototype-file.js';
import { checkSize, evenSizes } from '../sizes.js';
import { allocateTerms } from './allocate-terms.js';
import { PRESET } from './preset.js';
import { designLattice } from './prototype.js';
import { refine, relax } from './refine.js';

export const COSINE_SIZES = evenSizes(2, 128);
const MOST_TAPS = 1024;
export const DEFAULT_OVERLAP = 2;
/** In channel widths from a channel's centre. */
const EDGES = { least: 0.5, usual: 1.2, most: 3 };
/** What a term in each coefficient is worth, with the search's help. */
const DECIBELS_PER_TERM = 12.5;
/** A round takes time in proportion to the taps of all the filters. */
const WORK = 150_000;
const MOST_DEFAULT_ROUNDS = 300;
const ROUNDS_PER_RESTART = 50;

/** The flags that `cmfb` and `design prototype` share. */
export const bankSearchOptions = {
  size,
  overlap: z
    .int()
    .min(1)
    .max(MOST_OVERLAP)
    .optional()
    .describe(`The overlapping factor: filters have 2 x overlap x size taps (default: ${DEFAULT_OVERLAP})`),
  stopBand: z
    .number()
    .optional()
    .describe(`The prototype's stop-band edge, in units of pi (default: ${EDGES.usual} / size)`),
  adders: z
    .int()
    .max(1e6)
    .optional()
    .describe('The adder budget of the analysis core; --reversible adds its roundings'),
  terms: sopotOptions.terms,
  seed,
  rounds: z
    .int()
    .min(0)
    .max(1e6)
    .optional()
    .describe('Rounds of the coefficient search (default: what takes a few seconds)'),
};
export type BankSearch = z.output<z.ZodObject<typeof bankSearchOptions>>;

/** The search that gives `PRESET`, which stands in for the same request with the default rounds. */
export const PRESET_SEARCH = { size: 16, adders: 300, seed: 1, rounds: 1000 };

function overlapOf({ size, overlap = DEFAULT_OVERLAP }: BankSearch): number {
  if (2 * overlap * size <= MOST_TAPS) return overlap;
  throw new Refusal(
    `--overlap ${overlap} gives ${2 * overlap * size} taps at --size ${size}, and the search takes up to ${MOST_TAPS}.\n` +
      `Use --overlap ${Math.floor(MOST_TAPS / (2 * size))}.`,
  );
}

export function edgeOf({ size, stopBand }: Pick<BankSearch, 'size' | 'stopBand'>): number {
  if (stopBand === undefined) return EDGES.usual / size;
  // The outer channels' stop bands must not be empty.
  const [least, most] = [EDGES.least, Math.min(EDGES.most, size - 0.5)].map((widths) => widths / size);
  if (stopBand > least && stopBand <= most) return stopBand;
  const [low, high, usual] = [least, most, EDGES.usual / size].map((edge) => Number(edge.toPrecision(4)));
  throw new Refusal(
    `--stop-band ${stopBand} is out of range: with ${size} channels it lies above ${low}, where neighbours cross, ` +
      `and up to ${high}, in units of pi.\nUse --stop-band ${usual}, for example.`,
  );
}

export function cosineLadder(lattice: Lattice): Ladder {
  const size = 2 * lattice.length;
  return ladderOf([analysisPlan(size, cosineSections(lattice, rotationPlan('dct4', size)))], {
    reversible: true,
  });
}

/** The adders of a core that are not terms: its butterflies, and the rounding of each output. */
function overheadOf(ladder: Ladder): number {
  return butterflyAdders(ladder) + ladder.outputs.length;
}

/** What the analysis core of a SOPOT ladder takes before the optimiser. */
export function addersOf(ladder: Ladder): number {
  return overheadOf(ladder) + totalTerms(coefficientsOf(ladder));
}

/** The terms that `--adders` or `--terms` allows a ladder. */
export function budgetOf(
  ladder: Ladder,
  { adders, terms }: Pick<BankSearch, 'adders' | 'terms'>,
): number | undefined {
  const count = coefficientsOf(ladder).length;
  if (adders === undefined) return terms === undefined ? undefined : termBudget(terms, count);
  if (terms !== undefined)
    throw new Refusal('--adders and --terms both set the precision. Leave one of them out.');
  const least = overheadOf(ladder) + count;
  if (adders >= least) return adders - overheadOf(ladder);
  throw new Refusal(
    `--adders ${adders} is too few: one term in each of this bank's ${count} coefficients takes ${least}.\n` +
      `Use --adders ${least} or more; ${overheadOf(ladder) + 3 * count} gives three terms each.`,
  );
}

/** A SOPOT cosine-modulated bank. The default one of 16 channels comes from a long search made beforehand. */
export function searchBank(search: BankSearch, progress: Progress): Ladder {
  const { size, seed } = search;
  checkSize('cmfb', size, COSINE_SIZES);
  const [overlap, edge] = [overlapOf(search), edgeOf(search)];
  // Any angles show the ladder's shape, so a budget that is too small is refused before the search.
  budgetOf(cosineLadder(tabulate(size / 2, overlap, () => 1)), search);
  const { adders = PRESET_SEARCH.adders, terms } = search;
  const isPresetBank =
    size === PRESET_SEARCH.size && overlap === DEFAULT_OVERLAP && edge === edgeOf(PRESET_SEARCH);
  const isPresetSearch = adders === PRESET_SEARCH.adders && seed === PRESET_SEARCH.seed;
  if (isPresetBank && isPresetSearch && terms === undefined && search.rounds === undefined) return PRESET;

  const rounds =
    search.rounds ?? Math.min(Math.floor(WORK / (2 * overlap * size * size)), MOST_DEFAULT_ROUNDS);
  const random = new Random(seed);
  progress(`Designing a prototype of ${2 * overlap * size} taps`);
  const lattice = designLattice({ size, overlap, edge }, Math.floor(rounds / ROUNDS_PER_RESTART), random);
  const real = relax(cosineLadder(lattice), edge, rounds);
  const attenuation = bankAttenuation(cosineBank(latticePrototype(lattice), size), edge);
  const usual = Math.max(attenuation / DECIBELS_PER_TERM, 2) * coefficientsOf(real).length;
  const budget = budgetOf(real, search) ?? Math.round(usual);
  return savable(refine(allocateTerms(real, budget, 'distance'), { edge, budget, rounds, random }, progress));
}
