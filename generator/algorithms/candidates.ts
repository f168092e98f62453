import { z } from 'zod';
import { Refusal } from '../errors.js';
import { distinctBy, largest, type Matrix, maxDifference, range } from '../math/matrix.js';
import { primeFactors } from '../math/primes.js';
import { type Sinusoid, sinusoidMatrix, SINUSOIDS } from '../math/sinusoids.js';
import type { Plan } from '../plan/plan.js';
import { foldScales } from '../plan/scales/fold.js';
import {
  type Algorithm,
  ALGORITHMS,
  algorithmsFor,
  factorisedLength,
  isWellConditioned,
  SIZE_LIMITS,
} from './catalogue.js';
import { FFT_SIZES, FFT_SIZES_TEXT, hasFft } from './fft/index.js';
import { fastPlan, roughCost } from './index.js';
import { jointPlan } from './joint.js';
import { transposed, transposedKind } from './recursion.js';

// Which real plans are worth quantising for a DCT, DST or Hartley transform, and which requests have none.

export const ALGORITHM_ADVICE = 'Each suits only some sizes: "dctgen list TRANSFORM --size N" shows which.';

export const algorithm = z
  .enum(ALGORITHMS, ALGORITHM_ADVICE)
  .optional()
  .describe(
    'The fast algorithm, of those that "dctgen list" shows for the size (default: the least hardware)',
  );

export interface Choice {
  algorithm?: Algorithm;
  inverse?: boolean;
  terms?: number;
  reversible?: boolean;
  joint?: boolean;
  clocksPerSample?: number;
}

export interface Candidate {
  name: Algorithm;
  plan: Plan;
}

/** "--size 8 or 16": the nearest sizes below and above that pass the test. Empty if there are none. */
export function nearestSizes(size: number, passes: (size: number) => boolean): string {
  const sizes = range(FFT_SIZES.most + 1).filter((other) => other >= SIZE_LIMITS.least && passes(other));
  const nearest = [
    sizes.findLast((other) => other < size) ?? [],
    sizes.find((other) => other > size) ?? [],
  ].flat();
  return nearest.length === 0 ? '' : `--size ${nearest.join(' or ')}`;
}

/** Refuses a size past the limits, and an algorithm that does not apply to it. */
export function checkSize(kind: Sinusoid, size: number, wanted?: Algorithm, allowsFft = true): void {
  const applying = algorithmsFor(kind, size);
  const sizesFor = (name?: Algorithm): string =>
    nearestSizes(
      size,
      (other) =>
        algorithmsFor(kind, other).some((one) => one === (name ?? one)) ||
        (!name && allowsFft && hasFft(kind, other)),
    );
  if (applying.length === 0) {
    const inRange = size >= SIZE_LIMITS.least && size <= SIZE_LIMITS.fast;
    const length = inRange ? factorisedLength(kind, size) : 0;
    const cause = inRange
      ? `its fast algorithms factorise ${length}, and take primes up to ${SIZE_LIMITS.prime}, not ${largest(primeFactors(length))}`
      : `sizes run from ${SIZE_LIMITS.least} to ${SIZE_LIMITS.fast}${hasFft(kind, FFT_SIZES.most) ? `, and then through ${FFT_SIZES_TEXT}` : ''}`;
    throw new Refusal(
      `There is no ${kind} of size ${size}: ${cause}.\nUse ${sizesFor(wanted) || sizesFor()}.`,
    );
  }
  if (wanted && !applying.includes(wanted)) {
    const elsewhere = sizesFor(wanted);
    throw new Refusal(
      `--algorithm ${wanted} does not apply to ${kind} of size ${size}.\n` +
        `Use one of ${applying.join(', ')}${elsewhere && `, or keep it with ${elsewhere}`}.`,
    );
  }
}

export function checkLifting({ reversible, algorithm }: Choice): void {
  if (reversible && algorithm && algorithm !== 'lifting' && algorithm !== 'wang') {
    throw new Refusal(
      `--reversible needs lifting steps, not --algorithm ${algorithm}.\nLeave out --algorithm.`,
    );
  }
}

/** Whether the request is for one of a pair of cores that share SOPOT lifting steps and undo each other. */
export function isLifted(
  kind: Sinusoid,
  size: number,
  { algorithm = 'lifting', terms, reversible }: Choice,
): boolean {
  const wantsSteps = reversible || (terms !== undefined && algorithm === 'lifting');
  return wantsSteps && algorithmsFor(kind, size).includes('lifting');
}

/** Up to this size the quantiser and the optimiser are quick enough to try near misses too. */
const SMALL = 32;
/** An eigenvector's entries are this close to their closed form. */
const SAME = 1e-10;

/**
 * How many times the least rough cost is still worth quantising. Counting misses a matrix's symmetry, but so does
 * the program of a slow core.
 */
function slackOf(name: Algorithm, size: number, { clocksPerSample = 0 }: Choice): number {
  if (name === 'direct') return size * clocksPerSample >= 2 ? 2.5 : Infinity;
  return size <= SIZE_LIMITS.direct ? 1.4 : size <= 256 ? 1.2 : 1.05;
}

function namesFor(kind: Sinusoid, size: number, { algorithm, joint, terms }: Choice): Algorithm[] {
  if (algorithm) return [algorithm];
  const applying = joint ? algorithmsFor('dct6', (size + 1) / 2) : algorithmsFor(kind, size);
  // Lee's secants grow with the size, and the words with them.
  const tried = applying.filter((name) => size <= SIZE_LIMITS.direct || name !== 'lee');
  return terms === undefined ? tried : tried.filter(isWellConditioned);
}

/** Real plans of the orthonormal transform, or of its inverse, among which is the least hardware. */
export function candidatesFor(kind: Sinusoid, size: number, choice: Choice): Candidate[] {
  checkSize(kind, size, choice.algorithm);
  const searches = size <= SMALL ? 3 : 1;
  const plansBy = (name: Algorithm): Plan[] => {
    if (choice.joint) return [jointPlan(size, name, choice.inverse, searches)];
    const plan = fastPlan(choice.inverse ? transposedKind(kind) : kind, size, name, searches);
    const isSymmetric = transposedKind(kind) === kind && name !== 'direct';
    // A symmetric matrix is also its own plan run backwards, where the multipliers may come later.
    return isSymmetric && size <= SMALL ? [plan, foldScales(transposed(plan))] : [plan];
  };
  const all = namesFor(kind, size, choice).flatMap((name) => plansBy(name).map((plan) => ({ name, plan })));
  const unlike = distinctBy(all, ({ plan }) => JSON.stringify(plan));
  const costs = unlike.map(({ plan }) => roughCost(plan));
  return unlike.filter(({ name }, index) => costs[index] <= slackOf(name, size, choice) * Math.min(...costs));
}

/** The same for a part of another transform, which may have any size. `fastPlan`'s own choice comes first. */
export function partsFor(kind: Sinusoid, size: number): Plan[] {
  const usual = fastPlan(kind, size);
  if (algorithmsFor(kind, size).length === 0) return [usual];
  const others = candidatesFor(kind, size, {}).map(({ plan }) => plan);
  return distinctBy([usual, ...others], (plan) => JSON.stringify(plan));
}

/** The fast plans of a matrix, or of its transpose, if it is an orthonormal DCT or DST. */
export function knownCandidates(matrix: Matrix, inverse = false): { name: string; plan: Plan }[] {
  const size = matrix.length;
  const kind = SINUSOIDS.find(
    (one) => algorithmsFor(one, size).length > 0 && maxDifference(sinusoidMatrix(one, size), matrix) < SAME,
  );
  if (!kind) return [];
  return candidatesFor(kind, size, { inverse })
    .filter(({ name }) => name !== 'direct')
    .map(({ name, plan }) => ({ name: `${kind} ${name}`, plan }));
}
