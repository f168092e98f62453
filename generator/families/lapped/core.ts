import type { z } from 'zod';
import { candidatesFor } from '../../algorithms/candidates.js';
import { rotationPlan } from '../../algorithms/index.js';
import type { Progress } from '../../errors.js';
import { codingGain } from '../../math/coding-gain.js';
import type { Matrix } from '../../math/matrix.js';
import { buildPlan } from '../../plan/builder.js';
import type { Kernel, VectorDesign } from '../../plan/design.js';
import { overlapAdd, overlapAddGain } from '../../plan/flow.js';
import type { Plan } from '../../plan/plan.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { ladderOf } from '../../quantise/lifting/factor.js';
import { invertPlan } from '../../quantise/lifting/invert.js';
import {
  beatsOf,
  coefficientsOf,
  type Ladder,
  ladderFilters,
  ladderPlan,
  totalTerms,
} from '../../quantise/lifting/ladder.js';
import { integerLifting } from '../../quantise/lifting/pairs.js';
import { quantise } from '../../quantise/quantise.js';
import { termBudget } from '../../quantise/share-terms.js';
import { denseBankCandidates } from '../dense.js';
import type { Rivals } from '../family.js';
import { inverse, notesOf, size } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import {
  type Accuracy,
  accuracyOptions,
  checkSavedPlan,
  provenAccuracy,
  realDesign,
  roundTripBound,
  SHARED_INVERSE,
  sopotOptions,
} from '../real-core.js';
import { ladderSchema } from './ladder-schema.js';
import type { Lattice } from './maths/lattice.js';
import { bankAttenuation } from './maths/stop-band.js';
import { analysisPlan, delayedBy, type Section, synthesisPlan } from './plans/sections.js';
import { allocateTerms, type Criterion } from './search/allocate-terms.js';

// What `lot`, `mdct` and `cmfb` share. A core is either the true bank within --max-error, or a SOPOT ladder.
// A ladder depends on neither side nor width, so an analysis core and its synthesis core always pair up.

/** Terms a coefficient, unless asked otherwise: about 15 bits. */
const REVERSIBLE_TERMS = 5;

export const lappedOptions = {
  size,
  inverse,
  ...accuracyOptions,
  terms: sopotOptions.terms,
  reversible: sopotOptions.reversible,
};

export interface LappedOptions extends Accuracy {
  transform: string;
  size: number;
}

export const lappedCoefficients = savedPlan.extend({ ladder: ladderSchema.optional() });
export type LappedCoefficients = z.output<typeof lappedCoefficients>;

/** The plan of one side of a ladder. */
function sideOf(ladder: Ladder, { inverse, reversible }: Accuracy): Plan {
  const forward = ladderPlan(ladder, { fused: !reversible });
  if (!inverse) return forward;
  // If a coefficient is 0 the inverse may come early, and the delay must not depend on that.
  const { plan, delay } = invertPlan(forward);
  const wait = beatsOf(ladder) - 1 - delay;
  return buildPlan(plan.inputs, (builder, inputs) => delayedBy(builder, wait, builder.embed(plan, inputs)));
}

/** The core of a ladder whose coefficients are SOPOT. */
export function ladderCore(ladder: Ladder, options: Accuracy): LappedCoefficients {
  const { inputWidth, maxError, shift, reversible } = options;
  const side = sideOf(ladder, options);
  const plan = reversible
    ? integerLifting(side)
    : quantise(side, { inputWidth, maxError, shift, keepCoefficients: true });
  return { ladder, plan };
}

/** An orthonormal bank with real coefficients. */
export interface RealBank {
  filters: Matrix;
  /** The analysis as plane rotations, for its lifting steps. */
  rotations: Plan[];
  /** Other ways to compute it. */
  structures(): Section[][];
  criterion: Criterion;
}

/** A window and a DCT-IV, put together by `sections`. */
export function modulatedBank(
  lattice: Lattice,
  filters: Matrix,
  sections: (lattice: Lattice, dct4: Plan) => Section[],
): RealBank {
  const size = filters.length;
  return {
    filters,
    rotations: [analysisPlan(size, sections(lattice, rotationPlan('dct4', size)))],
    structures: () => candidatesFor('dct4', size, {}).map(({ plan }) => sections(lattice, plan)),
    criterion: 'distance',
  };
}

const wantsLadder = ({ terms, reversible }: Accuracy): boolean => terms !== undefined || !!reversible;
export const mapOfSide = (filters: Matrix, { inverse }: Accuracy): Matrix =>
  inverse ? overlapAdd(filters) : filters;

export function realBankCore(bank: RealBank, options: LappedOptions, progress: Progress): LappedCoefficients {
  const ladder = ladderOf(bank.rotations, options);
  if (wantsLadder(options)) {
    const budget = termBudget(options.terms ?? REVERSIBLE_TERMS, coefficientsOf(ladder).length);
    return ladderCore(allocateTerms(ladder, budget, bank.criterion), options);
  }
  const planOf = options.inverse ? synthesisPlan : analysisPlan;
  const candidates = [
    ...bank
      .structures()
      .map((sections) => ({ name: 'a fast algorithm', plan: planOf(options.size, sections) })),
    { name: 'lifting steps', plan: sideOf(ladder, options) },
    ...denseBankCandidates([bank.filters], options.inverse),
  ];
  return { plan: cheapestPlan(candidates, mapOfSide(bank.filters, options), options, progress).plan };
}

/** The true bank, for a request whose budget makes it a ladder. */
export function ladderRivals(options: Accuracy & { adders?: number }): Rivals | undefined {
  const key = (['terms', 'adders'] as const).find((one) => options[one] !== undefined);
  if (!key || options.reversible) return undefined;
  return { promise: SHARED_INVERSE, changes: [{ [key]: undefined }] };
}

/** What a family says of its bank. */
export interface BankFacts {
  title: string;
  /** Defines F[k][n], the weight of sample n of the window in channel k. */
  definition: string;
  /** The true bank; none if the ladder is its own definition. */
  filters?: Matrix;
  /** The stop band's distance from a channel's centre, in units of π. */
  edge: number;
  /** The channels among which is the least attenuation, if measuring them all takes long. */
  worstChannels?: number[];
  warnings?: string[];
  notes?: string[];
  details?: Record<string, unknown>;
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

function formulaOf({ size, inverse, shift }: LappedOptions, beats: number): string {
  const scaled = shift === 0 ? '' : `, divided by 2^${shift}`;
  return inverse
    ? `out[n] = sum over k and over b = 0 to ${beats - 1} of F[k][${size}*b + n] * in_b[k]${scaled}, where in_b is the input b beats ago.`
    : `out[k] = sum over n of F[k][n] * x[n]${scaled}, where x[0] to x[${beats * size - 1}] are the samples of the last ${beats} beats, oldest first.`;
}

export function lappedDesign(
  bank: BankFacts,
  { plan, loops, ladder }: LappedCoefficients & Pick<Kernel, 'loops'>,
  options: LappedOptions,
): VectorDesign {
  const { transform, size, inverse, reversible, shift } = options;
  const beats = ladder ? beatsOf(ladder) : (bank.filters?.[0].length ?? 0) / size;
  const fits = ladder
    ? ladder.outputs.length === size && beats * size === (bank.filters?.[0].length ?? beats * size)
    : bank.filters && !wantsLadder(options);
  if (!fits) refuseSaved('The saved lifting steps do not fit the request');
  const [analysis, synthesis] = (['analysis', 'synthesis'] as const).map((side) =>
    ladder ? ladderFilters(ladder, side) : (bank.filters ?? []),
  );
  const own = inverse ? synthesis : analysis;
  const ownMap = mapOfSide(own, options);
  checkSavedPlan(plan, ownMap);

  const noiseGain = overlapAddGain(synthesis);
  const reconstructionBound = roundTripBound(noiseGain, options);
  const delay = beats - 1;
  const closeness = reversible ? 'exactly' : `within ${Math.ceil(reconstructionBound)} LSB`;
  const [samples, coefficients] = inverse ? ['output', 'input'] : ['input', 'output'];
  const free = ladder && coefficientsOf(ladder);

  // The reconstruction bound rests on the plan's distance from its own ladder, not from the true bank.
  const ownBound = ladder && !reversible ? provenAccuracy(plan, ownMap, options, true) : undefined;

  return realDesign(
    {
      name: `${transform}_${size}`,
      description: {
        title: `${bank.title}, ${inverse ? 'synthesis' : 'analysis'} side`,
        formula: `${formulaOf(options, beats)} Beats before reset count as zero. ${bank.definition}`,
        scale:
          `The scale is ${shift === 0 ? '1' : `2^-${shift}`}. With no shift on either side, analysis into synthesis returns the input ` +
          `${delay * size} samples late, ${closeness}.`,
        order: `Lane n of the ${samples} is sample n of the beat, lane 0 first in time. Lane k of the ${coefficients} is channel k, from the lowest frequency up.`,
        warnings: bank.warnings,
        ...notesOf(bank.notes ?? []),
      },
      ideal: ladder && bank.filters ? mapOfSide(bank.filters, options) : ownMap,
      plan,
      loops,
      promised: !ladder,
      doubt: ownBound?.doubt,
      details: {
        codingGain: rounded(codingGain(analysis, synthesis), 4),
        stopBandEdge: bank.edge,
        stopBandAttenuation: rounded(bankAttenuation(own, bank.edge, bank.worstChannels), 2),
        delay: { beats: delay, samples: delay * size },
        reconstructionBound,
        noiseGain,
        ...(free && { sopot: { coefficients: free.length, terms: totalTerms(free) } }),
        ...bank.details,
      },
    },
    options,
  );
}
