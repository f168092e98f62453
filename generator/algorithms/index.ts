import { identity, type Matrix, maxDifference, minBy, multiply, sum, transpose } from '../math/matrix.js';
import { normalisation, type Sinusoid, sinusoidMatrix, unnormalisedMatrix } from '../math/sinusoids.js';
import { chain, matrixPlan } from '../plan/builder.js';
import { operationCount } from '../plan/operation-count.js';
import type { Plan } from '../plan/plan.js';
import { foldScales } from '../plan/scales/fold.js';
import { ladderOf } from '../quantise/lifting/factor.js';
import { ladderPlan } from '../quantise/lifting/ladder.js';
import { replaceMatrices } from '../quantise/lifting/pairs.js';
import { TINY } from '../quantise/lifting/turns.js';
import { type Algorithm, algorithmsFor, FAST_ALGORITHMS } from './catalogue.js';
import { expand, ruleFor } from './recursion.js';
import { rotationPlan } from './rotations.js';
import { scalingPlan } from './scaling.js';

export { type Algorithm, ALGORITHMS, algorithmsFor, SIZE_LIMITS } from './catalogue.js';
export { transposedKind } from './recursion.js';
export { rotationPlan };

/**
 * A real plan's size in adders, roughly: enough to rank plans without quantising them. A constant of 16 to 20
 * bits takes about 5 adders, and m constants that share adders in one stage about 5·m^0.75.
 */
export function roughCost(plan: Plan): number {
  const products = plan.stages.map((stage) =>
    stage.kind === 'matrix' ? operationCount(matrixPlan(stage.name, stage.matrix)).multiplications : 0,
  );
  return operationCount(plan).additions + sum(products.map((count) => 5 * count ** 0.75));
}

/** The plan with each plane rotation as lifting steps. Its butterflies stay, as they need no multiplier. */
function withLiftedRotations(plan: Plan): Plan {
  const isRotation = (matrix: Matrix): boolean =>
    matrix.length === 2 && maxDifference(multiply(matrix, transpose(matrix)), identity(2)) < TINY;
  return replaceMatrices(plan, (builder, { name, matrix }, operands) =>
    operands.length === 2 && isRotation(matrix)
      ? builder.embed(ladderPlan(ladderOf([matrixPlan(name, matrix)]), { fused: false }), operands)
      : builder.matrix(name, matrix, operands),
  );
}

function expandBy(kind: Sinusoid, size: number, algorithm: Exclude<Algorithm, 'direct'>): Plan {
  if (algorithm === 'lifting') return withLiftedRotations(expandBy(kind, size, 'wang'));
  return expand(kind, size, (wave) => ruleFor(wave, FAST_ALGORITHMS[algorithm]));
}

/** The bare cosines or sines, which is what the literature counts operations for. */
export function unnormalisedPlan(kind: Sinusoid, size: number, algorithm: Algorithm): Plan {
  return algorithm === 'direct'
    ? matrixPlan(kind, unnormalisedMatrix(kind, size))
    : foldScales(expandBy(kind, size, algorithm));
}

/**
 * The orthonormal transform as a real plan, with the normalisation folded into its constants. The default
 * algorithm is the one of least rough cost, Lee's aside, whose secants need long words.
 * `searches` is that of `foldScales`.
 */
export function fastPlan(kind: Sinusoid, size: number, algorithm?: Algorithm, searches = 0): Plan {
  if (!algorithm) {
    const plans = algorithmsFor(kind, size)
      .filter((name) => !['lee', 'lifting', 'direct'].includes(name))
      .map((name) => fastPlan(kind, size, name, searches));
    return plans.length > 0 ? minBy(plans, roughCost) : fastPlan(kind, size, 'direct');
  }
  // A stage called dct1 would have a wire dct1_9, which is a module's name.
  if (algorithm === 'direct') return matrixPlan('product', sinusoidMatrix(kind, size));
  const { rows, columns } = normalisation(kind, size);
  const bare = expandBy(kind, size, algorithm);
  return foldScales(chain(scalingPlan('scaled', columns), bare, scalingPlan('scaled', rows)), searches);
}
