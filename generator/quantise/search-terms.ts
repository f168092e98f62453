import { exponentOf } from '../math/dyadic.js';
import { type Matrix, range, sum } from '../math/matrix.js';
import { Random } from '../math/random.js';
import { type Flow, flowMap, formNorms, sweepBack, unroll, wiringOf } from '../plan/flow.js';
import { modeCount, type Plan } from '../plan/plan.js';
import { findCoefficients, weightsFor } from './fixed-point/coefficients.js';
import { reweighted } from './fixed-point/format.js';
import { withWeights } from './fixed-point/realise.js';
import { shareTerms, termBudget } from './share-terms.js';
import { finestFor, shortestSopot, sopotNeighbours, termCount } from './sopot.js';

export interface TermSearch {
  /** A whole number is the most in each coefficient, and a fraction the most on average. */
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

/** An error δ on an edge adds δ² · (its source's power) · Σ (its target's gain to an output)² to the distance. */
function edgeSensitivities(flows: Flow[]): Map<number, number> {
  const totals = new Map<number, number>();
  for (const flow of flows) {
    const { powers } = formNorms(flow);
    const [gains, reach] = range(2).map(() => new Float64Array(powers.length));
    for (const row of range(flow.outputs.length)) {
      sweepBack(flow, row, gains);
      for (let node = 0; node < gains.length; node++) reach[node] += gains[node] ** 2;
    }
    reach.forEach((gain, node) => {
      for (let at = flow.starts[node]; at < flow.starts[node + 1]; at++)
        totals.set(flow.edges[at], (totals.get(flow.edges[at]) ?? 0) + gain * powers[flow.sources[at]]);
    });
  }
  return totals;
}

/** The terms of each coefficient, at least one and `average` on average, where they help the impulse responses most. */
function sharedLimits(
  free: { value: number; finest: number; edges: number[] }[],
  flows: Flow[],
  average: number,
): number[] {
  const sensitivities = edgeSensitivities(flows);
  const weighed = free.map((one) => ({
    ...one,
    weight: sum(one.edges.map((edge) => sensitivities.get(edge) ?? 0)),
  }));
  return shareTerms(weighed, termBudget(average, free.length), 1).map((value) =>
    Math.max(termCount(value), 1),
  );
}

/**
 * The real plan with every coefficient a sum of a few powers of two, by the random search of
 * Chan and Yiu (2001): perturb the real values, quantise, and keep the best impulse responses. It moves a few
 * neighbouring coefficients at a time. Dyadic stages stay as they are.
 */
export function searchTerms(real: Plan, { terms, seed = 1 }: TermSearch): Plan {
  const wiring = wiringOf(real);
  const coefficients = findCoefficients(wiring, EQUAL);
  const flows = range(modeCount(real)).map((mode) => unroll(wiring, mode));
  const free = coefficients.free.map(({ magnitude, scale, finest, edges }) => ({
    value: magnitude,
    finest: Math.min(finestFor(Math.ceil(terms)) - exponentOf(scale), finest),
    edges,
  }));
  const limits = Number.isInteger(terms) ? free.map(() => terms) : sharedLimits(free, flows, terms);
  const choices = free.map(({ value, finest }, k) => sopotNeighbours(value, limits[k], finest, REACH));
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
