import { exponentOf, fractionBits } from '../../math/dyadic.js';
import { minBy, sum } from '../../math/matrix.js';
import { termCount } from '../sopot.js';
import { type Coefficient, weightsFor } from './coefficients.js';
import { areaOf, exactFraction, type Format, rowErrors, widthOf } from './format.js';
import type { Problem } from './problem.js';

// Lagrangian allocation. Each output has a price, in LUTs per LSB of error. At given prices every coefficient
// and every signal chooses its own precision; then the prices rise for outputs over budget and fall for the rest.

/** Rounds in which prices move both ways: as many as this many gains allow, within these limits. */
const BALANCING = { gains: 2e5, least: 6, most: 30 };
/** Further rounds in which they only rise, until every output is within budget. */
const RISING_ROUNDS = 32;
/** What one more bit of a coefficient costs, in LUTs, when it adds no term. */
const LUTS_PER_COEFFICIENT_BIT = 0.7;
/** E|x| of a standard normal. */
const MEAN_MAGNITUDE = 0.8;

/** What error at each signal costs, in LUTs. */
interface Tariff {
  /** Per unit of rounding error. */
  rounding: Float64Array;
  /** Per unit of squared error in the signal's linear form. */
  form: Float64Array;
}

function tariffOf(problem: Problem, prices: Float64Array, budget: number): Tariff {
  const [rounding, form] = [new Float64Array(problem.peaks.length), new Float64Array(problem.peaks.length)];
  const unit = 2 ** -problem.shift;
  problem.rows.forEach(({ flow, nodes, gains }, index) => {
    // Coefficient errors add like noise: Σ|error| ≈ 0.8·√(columns · Σerror²), linearised at half the budget.
    let columns = 0;
    while (columns < nodes.length && nodes[columns] < flow.columns) columns++;
    const linear = prices[index] * unit;
    const square = (prices[index] * columns * (MEAN_MAGNITUDE * problem.fullScale * unit) ** 2) / budget;
    for (let at = 0; at < nodes.length; at++) {
      const signal = flow.signals[nodes[at]];
      rounding[signal] += linear * Math.abs(gains[at]);
      form[signal] += square * gains[at] * gains[at];
    }
  });
  return { rounding, form };
}

/** The LUTs that one more fraction bit of each signal adds downstream. */
function bitCosts(problem: Problem, weights: Float64Array): Float64Array {
  const { starts, sources, plan, stages } = problem.wiring;
  const costs = new Float64Array(stages.length);
  for (let signal = stages.length - 1; signal >= plan.inputs; signal--) {
    if (problem.peaks[signal] === 0) continue;
    const row = weights.subarray(starts[signal], starts[signal + 1]);
    const operands = row.filter((weight) => weight !== 0).length;
    // A multiplication is rounded anyway, so the bit goes no further.
    const passes = row.every((weight) => Number.isInteger(weight) || termCount(weight) === 1);
    const isMatrix = plan.stages[stages[signal]].kind === 'matrix';
    row.forEach((weight, term) => {
      if (weight === 0) return;
      const own = isMatrix ? problem.sharing[signal] * (termCount(weight) - 1 / operands) : 0.5;
      costs[sources[starts[signal] + term]] += own + (passes ? costs[signal] / operands : 0);
    });
  }
  return costs;
}

/** What the coefficient costs in LUTs, as a function of its value. */
function coefficientCost(
  problem: Problem,
  { edges, signals, scale }: Coefficient,
  kept: Float64Array,
): (value: number) => number {
  const share = problem.sharing[signals[0]];
  const { sources } = problem.wiring;
  const perTerm = share * sum(edges.map((edge) => 1 + widthOf(problem, sources[edge], kept[sources[edge]])));
  const perBit = share * edges.length * LUTS_PER_COEFFICIENT_BIT;
  const top = exponentOf(scale);
  return (value) => (value === 0 ? 0 : perTerm * termCount(value) + perBit * (top + fractionBits(value)));
}

/** The value that minimises cost + penalty · error². */
function chooseValue(
  { magnitude, finest }: Coefficient,
  cost: (value: number) => number,
  penalty: number,
): number {
  let [best, least] = [0, penalty * magnitude * magnitude];
  // Errors much above √(cost / penalty) cannot pay, and much below it are not worth a term.
  const centre = Math.round(Math.log2(penalty / cost(2 ** exponentOf(magnitude) * 1.5)) / 2);
  const last = Math.min(finest, Math.max(centre + 3, -exponentOf(magnitude)));
  for (let bits = last - 6; bits <= last; bits++) {
    const step = 2 ** -bits;
    const below = Math.floor(magnitude / step) * step;
    for (let value = below; value <= below + step; value += step) {
      const total = cost(value) + penalty * (value - magnitude) ** 2;
      if (total < least) [best, least] = [value, total];
    }
  }
  return best;
}

/** Fills `kept` with the fraction bits that pay for themselves, and returns the limits. */
function chooseLimits(
  problem: Problem,
  weights: Float64Array,
  tariff: Tariff,
  kept: Float64Array,
): Float64Array {
  const costs = bitCosts(problem, weights);
  return costs.map((perBit, signal) => {
    const exact = (kept[signal] = exactFraction(problem.wiring, weights, kept, signal));
    const price = tariff.rounding[signal];
    if (perBit === 0 || price === 0) return Infinity;
    // One more bit halves the error: worth it while price · 2^−(f+1) > perBit.
    const limit = Math.max(Math.floor(Math.log2(price / perBit)), 1 - exponentOf(problem.peaks[signal]));
    if (limit >= exact) return Infinity;
    const saving = perBit * (exact - limit) - 1;
    if (saving <= price * (2 ** -limit - 2 ** -exact)) return Infinity;
    return (kept[signal] = limit);
  });
}

type Allocation = { format: Format; area: number };

/** The smallest format found whose outputs are all within `maxError`, if there is one. */
export function allocate(problem: Problem, maxError: number): Allocation | undefined {
  const found = (['half-even', 'odd'] as const).flatMap((rounding) =>
    allocateWith(problem, maxError, rounding),
  );
  return found.length > 0 ? minBy(found, ({ area }) => area) : undefined;
}

/** The formats that the rounds found within `maxError`. */
function allocateWith(problem: Problem, maxError: number, rounding: Format['rounding']): Allocation[] {
  const { coefficients, rows, wiring, powers } = problem;
  const budget = maxError - (rounding === 'odd' ? 1 : 0.5);
  if (budget <= 0) return [];
  // At the optimum, halving the errors costs one more bit in every adder.
  const adders = wiring.sources.length * Math.max(1, Math.log2(problem.fullScale) / 6);
  const prices = new Float64Array(rows.length).fill((2 * adders) / (rows.length * budget));
  const kept = new Float64Array(powers.length).fill(3 - problem.shift);
  const found: Allocation[] = [];

  const affordable = Math.floor(
    BALANCING.gains / (wiring.sources.length + sum(rows.map(({ nodes }) => nodes.length))),
  );
  const balancingRounds = Math.min(Math.max(affordable, BALANCING.least), BALANCING.most);
  for (let round = 0; round < balancingRounds + RISING_ROUNDS; round++) {
    const tariff = tariffOf(problem, prices, budget);
    const values = coefficients.free.map((coefficient) => {
      const { edges, signals } = coefficient;
      const penalty = sum(edges.map((edge, at) => tariff.form[signals[at]] * powers[wiring.sources[edge]]));
      return penalty === 0
        ? 0
        : chooseValue(coefficient, coefficientCost(problem, coefficient, kept), penalty);
    });
    const weights = weightsFor(coefficients, values);
    const format = { weights, limits: chooseLimits(problem, weights, tariff, kept), rounding };
    const { inner, final } = rowErrors(problem, format);
    const ratios = inner.map((error, index) => error / (maxError - final[index]));
    const balancing = round < balancingRounds;
    if (ratios.every((ratio) => ratio <= 1)) {
      found.push({ format, area: areaOf(problem, format) });
      if (!balancing) break;
    }
    const leastRise = 1.15 ** Math.max(1, round - balancingRounds);
    ratios.forEach((ratio, index) => {
      if (balancing) prices[index] *= Math.min(Math.max(ratio * 1.05, 1 / 4), 16) ** (round < 3 ? 1 : 0.6);
      else if (ratio > 1) prices[index] *= ratio * leastRise;
    });
  }
  return found;
}
