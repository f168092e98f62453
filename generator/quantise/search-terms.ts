import { exponentOf } from '../math/dyadic.js';
import { type Matrix, range, sum } from '../math/matrix.js';
import { Random } from '../math/random.js';
import { flowMap, unroll, wiringOf } from '../plan/flow.js';
import { modeCount, type Plan } from '../plan/plan.js';
import { findCoefficients, weightsFor } from './fixed-point/coefficients.js';
import { reweighted } from './fixed-point/format.js';
import { withWeights } from './fixed-point/realise.js';
import { finestFor, shortestSopot, sopotNeighbours } from './sopot.js';

export interface TermSearch {
  /** At most this many in each coefficient. */
  terms: number;
  seed?: number;
}

/** Multiply-adds that one search may spend on evaluating candidates. */
const WORK = 1e8;
const TRIALS_PER_COEFFICIENT = 200;
/** How many SOPOT numbers on each side of its real value a coefficient may take. */
const REACH = 2;
/** Magnitudes this close are one coefficient. */
const EQUAL = 2 ** -40;

function squaredDistance(left: Matrix, right: Matrix): number {
  return sum(left.map((row, i) => row.reduce((total, entry, j) => total + (entry - right[i][j]) ** 2, 0)));
}

/**
 * The real plan with every coefficient a sum of at most `terms` powers of two, by the random search of
 * Chan and Yiu (2001): perturb the real values, quantise, and keep the best impulse responses. It moves a few
 * neighbouring coefficients at a time. Dyadic stages stay as they are.
 */
export function searchTerms(real: Plan, { terms, seed = 1 }: TermSearch): Plan {
  const wiring = wiringOf(real);
  const coefficients = findCoefficients(wiring, EQUAL);
  const choices = coefficients.free.map(({ magnitude, scale, finest }) =>
    sopotNeighbours(magnitude, terms, Math.min(finestFor(terms) - exponentOf(scale), finest), REACH),
  );
  const flows = range(modeCount(real)).map((mode) => unroll(wiring, mode));
  const targets = flows.map(flowMap);
  const score = (values: number[]): number => {
    const weights = weightsFor(coefficients, values);
    return sum(flows.map((flow, mode) => squaredDistance(flowMap(reweighted(flow, weights)), targets[mode])));
  };

  const work = sum(
    flows.map((flow) => flow.outputs.length * (flow.signals.length + 20 * flow.columns) + flow.edges.length),
  );
  const trials = Math.min(Math.floor(WORK / work), TRIALS_PER_COEFFICIENT * choices.length);
  const random = new Random(seed);
  let best = choices.map(([nearest]) => nearest);
  let least = trials > 0 ? score(best) : 0;
  for (let trial = 0; trial < trials; trial++) {
    const values = [...best];
    const first = random.integer(0, choices.length - 1);
    const last = Math.min(first + random.integer(0, 2), choices.length - 1);
    for (let k = first; k <= last; k++) values[k] = random.pick(choices[k]);
    const value = score(values);
    if (value < least) [best, least] = [values, value];
  }
  return withWeights(wiring, weightsFor(coefficients, best));
}

/** The real plan with every coefficient the shortest SOPOT number within `tolerance` of it. */
export function shortestTerms(real: Plan, tolerance: number): Plan {
  const wiring = wiringOf(real);
  const coefficients = findCoefficients(wiring, EQUAL);
  const values = coefficients.free.map(({ magnitude }) => shortestSopot(magnitude, tolerance));
  return withWeights(wiring, weightsFor(coefficients, values));
}
