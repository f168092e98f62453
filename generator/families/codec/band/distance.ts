import { type Interval, signedInterval } from '../../../math/integers.js';
import { dot, type Matrix, minBy, range, scale } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import type { Approximation } from '../../../plan/approximation.js';
import { codecMatrix, KERNEL_SIZES } from '../kernels.js';

// How far the band approximation is from what it stands in for.

export const hasVvcSine = (size: number): boolean => KERNEL_SIZES.vvc.dst7.includes(size);

/** VVC's DST-VII, or where it has none the true one at the same scale. */
export function referenceSine(size: number): Matrix {
  return hasVvcSine(size)
    ? codecMatrix('dst7', size)
    : scale(sinusoidMatrix('dst7', size), 64 * Math.sqrt(size));
}

export interface Span {
  low: number;
  high: number;
}

export const spanOf = ({ low, high }: Interval): Span => ({ low: Number(low), high: Number(high) });

export const signedSpan = (width: number): Span => spanOf(signedInterval(width));

/** The most that weights · x can be, with every entry of x in the span. */
function reach(weights: readonly number[], { low, high }: Span): number {
  return weights.reduce((total, weight) => total + weight * (weight > 0 ? high : low), 0);
}

/** A whole number of LSBs that covers a distance found in floating point, and the reference's own rounding. */
export const wholeBound = (distance: number): number => Math.ceil(distance * (1 + 2 ** -40));

/** An output before saturation: within `slack` of weights · x. */
export interface Form {
  weights: number[];
  slack: number;
}

const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;
const SECTIONS = 36;

/** The least value found of a convex function on 0…1. */
function leastOf(convex: (at: number) => number): number {
  let [far, near, inner] = [0, 1, GOLDEN_SECTION];
  let least = convex(inner);
  for (let step = 0; step < SECTIONS; step++) {
    const probe = far + GOLDEN_SECTION * (inner - far);
    const value = convex(probe);
    if (value < least) [near, inner, least] = [inner, probe, value];
    else [far, near] = [near, probe];
  }
  return Math.min(least, convex(0), convex(1));
}

/**
 * The most by which one output can exceed another, when both saturate. Clipped, u − v is at most
 * min(u, high) − max(v, low), and so at most any blend a·u + (1 − a)·high − b·v − (1 − b)·low, which is linear in
 * the inputs. Every blend is a bound, and by duality the least is reached.
 */
function greatestExcess(upper: Form, lower: Form, inputs: Span, outputs?: Span): number {
  const blend = (a: number, b: number): number =>
    reach(
      upper.weights.map((weight, lane) => a * weight - b * lower.weights[lane]),
      inputs,
    ) +
    a * upper.slack +
    b * lower.slack;
  if (!outputs) return blend(1, 1);
  return leastOf((a) => leastOf((b) => blend(a, b) + (1 - a) * outputs.high - (1 - b) * outputs.low));
}

/** The worst distance in whole LSBs within any pair of outputs, both saturated to `outputs` if that is given. */
export function worstDistance(pairs: [Form, Form][], inputs: Span, outputs?: Span): number {
  const ordered = pairs
    .flatMap((pair) => [pair, pair.toReversed()])
    .map(([upper, lower]) => ({ upper, lower, unclipped: greatestExcess(upper, lower, inputs) }))
    .sort((a, b) => b.unclipped - a.unclipped);
  // Saturation only brings two outputs closer, so most pairs need no search.
  const distance = ordered.reduce(
    (worst, { upper, lower, unclipped }) =>
      unclipped > worst ? Math.max(worst, greatestExcess(upper, lower, inputs, outputs)) : worst,
    0,
  );
  return Math.min(wholeBound(distance), outputs ? outputs.high - outputs.low : Infinity);
}

/** Two transforms of the same vectors. Both give only the outputs that are not zeroed out. */
export interface Comparison {
  samples: number;
  core(input: number[]): number[];
  reference(input: number[]): number[];
}

const NOISE_SAMPLES = 2 ** 13;
const significant = (value: number): number => Number(value.toPrecision(3));

type Typical = Omit<Approximation['approximation'], 'reference'>;

/** On seeded noise, halved until no output of the reference saturates. */
function noiseError({ samples, core, reference }: Comparison, inputs: Span, outputs?: Span): Typical {
  const random = new Random(1);
  const vectors = range(Math.ceil(NOISE_SAMPLES / samples)).map(() =>
    range(samples).map(() => random.integer(inputs.low, inputs.high)),
  );
  const wanted = vectors.flatMap(reference);
  const saturates = outputs && wanted.some((value) => value <= outputs.low || value >= outputs.high);
  if (saturates && inputs.high > 1) {
    const quieter = { low: inputs.low / 2, high: (inputs.high - 1) / 2 };
    return noiseError({ samples, core, reference }, quieter, outputs);
  }
  const errors = vectors.flatMap(core).map((value, at) => value - wanted[at]);
  const power = dot(errors, errors);
  return {
    rms: significant(Math.sqrt(power / errors.length)),
    relativeRms: significant(Math.sqrt(power / Math.max(1, dot(wanted, wanted)))),
    noise: inputs,
  };
}

/** The error on white noise of the comparison that is furthest off for its loudness. */
export function typicalError(comparisons: Comparison[], inputs: Span, outputs?: Span): Typical {
  return minBy(
    comparisons.map((comparison) => noiseError(comparison, inputs, outputs)),
    ({ relativeRms }) => -relativeRms,
  );
}
