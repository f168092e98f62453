import { largest, type Matrix, range, sum } from '../../../math/matrix.js';
import { type Form, inner } from '../../../quantise/lifting/ladder.js';
import { responseAt } from '../maths/spectrum.js';
import { LEAST_RATIO, type Peak, peaksOf } from '../maths/stop-band.js';

// The highest stop-band lobe is a rough function of the coefficients. The p-norm of all the lobes is a smooth
// one, and tends to it as the sharpness p grows.

/** Filters whose stop bands are to be low and whose energies are to be 1. */
export interface Goal {
  filters(parameters: readonly number[]): Form[];
  /** The middle of each filter's pass band, and how far its stop band is from there, in units of π. */
  centres: number[];
  edge: number;
}

interface Lobe extends Peak {
  filter: number;
  /** Against the filter's pass band. */
  ratio: number;
}

export interface Trial {
  parameters: readonly number[];
  filters: Form[];
  passes: Peak[];
  lobes: Lobe[];
  worst: number;
  /** The logarithm of each filter's norm. */
  gains: number[];
}

/** A quadratic model of `score` in some of the parameters. */
export interface Model {
  gradient: number[];
  hessian: Matrix;
}

/** Gains that are all 1% off cost as much as 0.02 dB of attenuation. */
const GAIN_WEIGHT = 20;
const MOST_LOBES = 500;
const STEP = 2 ** -22;

export function attempt(goal: Goal, parameters: readonly number[]): Trial {
  const filters = goal.filters(parameters);
  const lobes: Lobe[] = [];
  const passes = filters.map((taps, filter) => {
    const { pass, lobes: peaks } = peaksOf(taps, goal.centres[filter], goal.edge);
    for (const { frequency, magnitude } of peaks)
      lobes.push({ frequency, magnitude, filter, ratio: magnitude / pass.magnitude });
    return pass;
  });
  const gains = filters.map((taps) => Math.log(inner(taps, taps)) / 2);
  const ratios = lobes.map(({ ratio }) => ratio);
  return { parameters, filters, passes, lobes, gains, worst: largest(ratios, LEAST_RATIO) };
}

/** In nepers; lower is better. An infinite sharpness counts only the worst lobe. */
export function score({ lobes, worst, gains }: Trial, sharpness: number): number {
  const mass = sharpness === Infinity ? 1 : sum(lobes.map(({ ratio }) => (ratio / worst) ** sharpness));
  const unevenness = sum(gains.map((gain) => gain * gain)) / gains.length;
  return Math.log(worst) + Math.log(Math.max(mass, 1)) / sharpness + GAIN_WEIGHT * unevenness;
}

/** The gradient of ln |H(ω)| in the taps. */
function slopeAt(taps: Form, frequency: number): Form {
  const response = responseAt(taps, frequency);
  const power = response.re ** 2 + response.im ** 2;
  const [cos, sin] = [Math.cos(Math.PI * frequency), Math.sin(Math.PI * frequency)];
  let [re, im] = [response.re / power, response.im / power];
  const slope = new Float64Array(taps.length);
  for (let n = 0; n < taps.length; n++) {
    slope[n] = re;
    re = re * cos - im * sin;
    im = slope[n] * sin + im * cos;
  }
  return slope;
}

/** The Gauss-Newton model of `score` about a trial, in the parameters of `subset`. */
export function modelOf(goal: Goal, trial: Trial, subset: readonly number[], sharpness: number): Model {
  const { parameters, filters, worst } = trial;
  const nudged = subset.map((index) => goal.filters(parameters.with(index, parameters[index] + STEP)));
  const along = (filter: number, slope: Form): number[] => {
    const base = inner(filters[filter], slope);
    return nudged.map((moved) => (inner(moved[filter], slope) - base) / STEP);
  };

  const gradient = subset.map(() => 0);
  const hessian = subset.map(() => subset.map(() => 0));
  const accumulate = (row: number[], linear: number, quadratic: number): void => {
    for (let i = 0; i < row.length; i++) {
      gradient[i] += linear * row[i];
      for (let j = 0; j <= i; j++) hessian[i][j] += quadratic * row[i] * row[j];
    }
  };

  const passRows = trial.passes.map(({ frequency }, filter) =>
    along(filter, slopeAt(filters[filter], frequency)),
  );
  const lobes = trial.lobes
    .filter(({ ratio }) => ratio > worst * 1e-5 ** (1 / sharpness))
    .sort((a, b) => b.ratio - a.ratio)
    .slice(0, MOST_LOBES);
  const weights = lobes.map(({ ratio }) => (ratio / worst) ** sharpness);
  const mass = sum(weights);
  lobes.forEach(({ filter, frequency }, index) => {
    const row = along(filter, slopeAt(filters[filter], frequency)).map(
      (slope, i) => slope - passRows[filter][i],
    );
    accumulate(row, weights[index] / mass, ((sharpness - 1) * weights[index]) / mass);
  });
  const stiffness = (2 * GAIN_WEIGHT) / filters.length;
  trial.gains.forEach((gain, filter) => {
    const row = along(filter, filters[filter]).map((slope) => slope * Math.exp(-2 * gain));
    accumulate(row, stiffness * gain, stiffness);
  });
  hessian.forEach((row, i) => range(i).forEach((j) => (hessian[j][i] = row[j])));
  return { gradient, hessian };
}
