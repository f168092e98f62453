import { Refusal } from '../errors.js';
import { largest, type Matrix, peakGain, range } from '../math/matrix.js';
import { withOutputStages } from '../plan/builder.js';
import { type BoundOptions, errorBound } from '../plan/error-bound.js';
import { mapOf, type Wiring, wiringOf } from '../plan/flow.js';
import { integerPlan, type IntegerPlan, modeCount, type Plan } from '../plan/plan.js';
import { allocate } from './fixed-point/allocate.js';
import { type Coefficients, findCoefficients, weightsFor } from './fixed-point/coefficients.js';
import { areaOf, type Format } from './fixed-point/format.js';
import { problemOf } from './fixed-point/problem.js';
import { realise } from './fixed-point/realise.js';
import { searchTerms } from './search-terms.js';

/** A linear map laid out like matrix.csv, or one per mode. */
export type Ideal = Matrix | Matrix[];

export interface QuantiseOptions {
  inputWidth: number;
  /** In output LSBs. */
  maxError: number;
  /** The outputs approximate ideal · x / 2^shift. */
  shift: number;
  /** Default: the real plan's own map. */
  ideal?: Ideal;
  /** SOPOT terms a coefficient, as for `searchTerms`. `maxError` then covers only the rounding of signals. */
  terms?: number;
  /** The seed of the search for those terms. */
  seed?: number;
  /** The entries are SOPOT already and stay as they are. `maxError` then covers only the rounding of signals. */
  keepCoefficients?: boolean;
  /** Of a folded core. It only chooses among plans. */
  clocksPerSample?: number;
}

export function idealsByMode(ideal: Ideal): Matrix[] {
  return Array.isArray(ideal[0][0]) ? (ideal as Matrix[]) : [ideal as Matrix];
}

/** `errorBound` over all the plan's modes. */
export function boundOverModes(plan: Plan, ideal: Ideal, options: Omit<BoundOptions, 'mode'>): number {
  return largest(idealsByMode(ideal).map((matrix, mode) => errorBound(plan, matrix, { ...options, mode })));
}

/** The least --max-error with few digits that leaves room for the bound. */
function suggestion(bound: number): number {
  if (bound === 0.5) return bound;
  const base = bound < 1 ? 0.5 : 0;
  const step = 10 ** Math.floor(Math.log10(Math.max(bound - base, 1e-6)));
  return Number((base + Math.ceil(Math.max(bound - base, 1e-6) / step) * step).toPrecision(9));
}

export function refuseBound(least: number, { maxError, inputWidth }: QuantiseOptions): never {
  const cause =
    least < 0.51
      ? 'rounding to an integer alone is up to 0.5 off'
      : `double precision cannot prove it for ${inputWidth}-bit inputs`;
  const remedy = Number.isFinite(least)
    ? `The least that works here is --max-error ${suggestion(least)}.`
    : 'Use smaller coefficients.';
  throw new Refusal(`--max-error ${maxError} cannot be met: ${cause}. ${remedy}`);
}

/** Every coefficient as a double holds it, and no rounding before the outputs. */
function finestFormat(wiring: Wiring, coefficients: Coefficients): Format {
  const values = coefficients.free.map(
    ({ magnitude, finest }) => Math.round(magnitude * 2 ** finest) / 2 ** finest,
  );
  return {
    weights: weightsFor(coefficients, values),
    limits: new Float64Array(wiring.stages.length).fill(Infinity),
    rounding: 'half-even',
  };
}

/** `quantise`, with the area that it aimed at: a rough count of LUTs, blind to a dense matrix's symmetries. */
export function quantised(real: Plan, options: QuantiseOptions): { plan: IntegerPlan; area: number } {
  const { inputWidth, maxError, shift, terms, seed, keepCoefficients } = options;
  if (terms !== undefined) {
    const sopot = searchTerms(real, { terms, seed });
    return quantised(sopot, { inputWidth, maxError, shift, keepCoefficients: true });
  }
  const given = keepCoefficients ? undefined : options.ideal;
  const ideals = given ? idealsByMode(given) : range(modeCount(real)).map((mode) => mapOf(real, mode));
  const boundOf = (plan: Plan): number => boundOverModes(plan, ideals, { inputWidth, shift });
  const wiring = wiringOf(real);

  // Magnitudes that differ by far less than the precision needed count as equal.
  const size = peakGain(ideals.flat());
  const needed = (Math.max(maxError - 0.5, 0) * 2 ** (shift - inputWidth)) / (size || 1);
  const tolerance = Math.min(Math.max(needed * 2 ** -16, 2 ** -49), 2 ** -30);
  const coefficients = findCoefficients(wiring, tolerance, keepCoefficients);
  const isInteger = wiring.weights.every(Number.isSafeInteger);
  const finest = finestFormat(wiring, coefficients);
  const finestPlan = (): IntegerPlan => {
    const plan = isInteger ? withOutputStages(real, shift) : integerPlan(realise(wiring, finest, shift));
    const least = boundOf(plan);
    return least <= maxError ? plan : refuseBound(least, options);
  };
  const forced = isInteger || maxError <= 0.5 ? finestPlan() : undefined;
  const problem = problemOf(wiring, coefficients, ideals, options);

  // The search's own estimate leaves out floating point, so it aims a little low, and lower if need be.
  for (const margin of forced ? [] : [2 ** -12, 2 ** -5, 2 ** -1]) {
    const found = allocate(problem, maxError - margin * (maxError - 0.5));
    if (!found) break;
    const plan = integerPlan(realise(wiring, found.format, shift));
    if (boundOf(plan) <= maxError) return { plan, area: found.area };
  }
  return { plan: forced ?? finestPlan(), area: areaOf(problem, finest) };
}

/**
 * The smallest integer plan found whose outputs are within `maxError` of ideal · x / 2^shift for every input.
 * All its roundings are odd functions, so it has no bias. An integer plan stays exact, with the half-up
 * rounding that `--shift` promises.
 */
export function quantise(real: Plan, options: QuantiseOptions): IntegerPlan {
  return quantised(real, options).plan;
}
