import { candidatesFor, isLifted } from '../../algorithms/candidates.js';
import { commonAlgorithms, isWellConditioned } from '../../algorithms/catalogue.js';
import { type Algorithm, rotationPlan, roughCost } from '../../algorithms/index.js';
import { Refusal, unlessRefused } from '../../errors.js';
import { type Matrix, minBy, sum, transpose } from '../../math/matrix.js';
import { normalisation, type Sinusoid, sinusoidMatrix } from '../../math/sinusoids.js';
import { outputErrors } from '../../plan/error-bound.js';
import { mapOf } from '../../plan/flow.js';
import { integerPlan, type IntegerPlan, type Plan } from '../../plan/plan.js';
import { blockMatrix, blockPlan } from '../../plan/separable.js';
import { blockCost } from '../../quantise/design-cost.js';
import { liftedHalf } from '../../quantise/lifting/pairs.js';
import { searchTerms } from '../../quantise/search-terms.js';
import type { Accuracy } from '../real-core.js';
import { balanced, quantisePasses, type RealSide } from './two-passes.js';

export interface BlockRequest extends Accuracy {
  transform: Sinusoid;
  width: number;
  height: number;
  inverse: boolean;
  algorithm?: Algorithm;
}

interface Side {
  algorithm: Algorithm;
  plan: IntegerPlan;
}

export interface Sides {
  rows: Side;
  columns: Side;
}

/** The nearest to 0.5 that --max-error may be: the two passes share what is above it. */
export const LEAST_BLOCK_ERROR = 0.501;

/**
 * IEEE 1180 lets 2% of an 8 × 8 inverse DCT's outputs differ from the rounded true value. An error e before the
 * last rounding changes one with probability E|e| ≈ 0.8·σ, so this σ leaves a fifth of that limit spare.
 */
const IEEE_1180_NOISE = 0.02;
/** Its widest test has samples up to ±300. */
const IEEE_1180_WIDTH = 1 + Math.log2(300);

export function sideMatrix({ transform, inverse }: BlockRequest, length: number): Matrix {
  const forward = sinusoidMatrix(transform, length);
  return inverse ? transpose(forward) : forward;
}

export function idealOf(request: BlockRequest): Matrix {
  return blockMatrix(sideMatrix(request, request.width), sideMatrix(request, request.height));
}

function realSide(request: BlockRequest, length: number): RealSide<Algorithm> {
  const { transform, terms, seed } = request;
  if (terms === undefined) {
    return { candidates: candidatesFor(transform, length, request), ideal: sideMatrix(request, length) };
  }
  const only = (name: Algorithm, plan: Plan): RealSide<Algorithm> => ({
    candidates: [{ name, plan }],
    ideal: mapOf(plan),
  });
  if (isLifted(transform, length, request)) {
    return only('lifting', liftedHalf(rotationPlan(transform, length), request));
  }
  const [{ name, plan }] = candidatesFor(transform, length, request).sort(
    (a, b) => roughCost(a.plan) - roughCost(b.plan),
  );
  return only(name, searchTerms(plan, { terms, seed }));
}

function isIeee1180({ transform, inverse, width, height, shift, maxError, terms }: BlockRequest): boolean {
  const isInverseDct = transform === (inverse ? 'dct2' : 'dct3');
  return isInverseDct && width === 8 && height === 8 && shift === 0 && maxError <= 1 && terms === undefined;
}

/** The root mean square of the error before the last rounding, on the standard's inputs. */
function ieee1180Noise(request: BlockRequest, { rows, columns }: Sides): number {
  const plan = blockPlan({ rows: rows.plan, columns: columns.plan, columnsFirst: request.inverse });
  const inputWidth = Math.min(request.inputWidth, IEEE_1180_WIDTH);
  const errors = outputErrors(plan, idealOf(request), { inputWidth, shift: 0 });
  return Math.sqrt(sum(errors.map(({ noise }) => noise)) / errors.length - 1 / 12);
}

/** The integer plans of the two passes. */
export function searchSides(request: BlockRequest): Sides {
  const { transform, width, height, algorithm, terms, inverse, inputWidth } = request;
  const lengths = [width, height];
  const usual = sidesBy(request);
  if (terms === undefined || algorithm || lengths.some((length) => isLifted(transform, length, request)))
    return usual;
  // With few terms each algorithm has a map of its own, so a pass cannot choose among them by itself.
  const others = commonAlgorithms(transform, lengths)
    .filter(
      (name) =>
        isWellConditioned(name) && [usual.rows, usual.columns].some((side) => side.algorithm !== name),
    )
    .flatMap((name) => unlessRefused(() => sidesBy({ ...request, algorithm: name })) ?? []);
  return minBy(
    [usual, ...others],
    ({ rows, columns }) =>
      blockCost({ rows: rows.plan, columns: columns.plan, columnsFirst: inverse }, inputWidth).cells,
  );
}

function sidesBy(request: BlockRequest): Sides {
  const { transform, width, height, inverse, terms, inputWidth, shift } = request;
  if (request.reversible) {
    const [rows, columns] = [width, height].map((length): Side => ({
      algorithm: 'lifting',
      plan: integerPlan(liftedHalf(rotationPlan(transform, length), request)),
    }));
    return { rows, columns };
  }

  const lengths = inverse ? [height, width] : [width, height];
  const first = realSide(request, lengths[0]);
  const second = width === height ? first : realSide(request, lengths[1]);
  const [early, late] = lengths.map((length) => normalisation(transform, length).rows);
  const factors = terms === undefined ? [...early.map((factor) => 1 / factor), ...late] : [];
  const passes = balanced(first, second, factors);
  const within = (maxError: number): Sides => {
    const options = {
      inputWidth,
      shift,
      maxError,
      clocksPerSample: request.clocksPerSample,
      keepCoefficients: terms !== undefined,
    };
    const sides = quantisePasses(passes, options).map(({ name, plan }) => ({ algorithm: name, plan }));
    const [rows, columns] = inverse ? sides.reverse() : sides;
    return { rows, columns };
  };

  let maxError = request.maxError;
  let sides = orRefuse(request, within);
  while (isIeee1180(request)) {
    const excess = ieee1180Noise(request, sides) / IEEE_1180_NOISE;
    if (excess <= 1) break;
    maxError = 0.5 + (maxError - 0.5) / Math.max(excess, 1.1);
    sides = within(maxError);
  }
  return sides;
}

/** A pass's own refusal speaks of its share of the error, so this finds what would work for the whole. */
function orRefuse(request: BlockRequest, within: (maxError: number) => Sides): Sides {
  const attempt = (maxError: number): Sides | undefined => {
    try {
      return within(maxError);
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  };
  const sides = attempt(request.maxError);
  if (sides) return sides;
  const least = [0.51, 0.6, 1, 4, 16, 256, 65536].find((bound) => bound > request.maxError && attempt(bound));
  throw new Refusal(
    `--max-error ${request.maxError} cannot be met: double precision cannot prove it for ` +
      `${request.inputWidth}-bit inputs.\nUse ${least ? `--max-error ${least}, or ` : ''}a smaller --input-width.`,
  );
}
