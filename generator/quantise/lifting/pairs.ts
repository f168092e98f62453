import { fractionBits } from '../../math/dyadic.js';
import { largest, pick } from '../../math/matrix.js';
import { buildPlan, type PlanBuilder } from '../../plan/builder.js';
import {
  integerPlan,
  type IntegerPlan,
  interpret,
  type MatrixStage,
  type Plan,
  type Signal,
  ZERO,
} from '../../plan/plan.js';
import { searchTerms, shortestTerms, type TermSearch } from '../search-terms.js';
import { ladderOf } from './factor.js';
import { asLiftingStep, invertPlan } from './invert.js';
import { ladderPlan } from './ladder.js';

/** How far a reversible plan's coefficients may be off: at 16 bits, no more than a step's own rounding. */
const REVERSIBLE_TOLERANCE = 2 ** -16;

/** A plan of lifting steps with SOPOT coefficients. Without `terms`, they have about 16 bits. */
export function sopotSteps(steps: Plan, { terms, seed }: Partial<TermSearch> = {}): Plan {
  return terms ? searchTerms(steps, { terms, seed }) : shortestTerms(steps, REVERSIBLE_TOLERANCE);
}

type MatrixRewrite = (builder: PlanBuilder, stage: MatrixStage, operands: Signal[]) => Signal[];

/** The plan with whatever `rewrite` builds in place of each matrix stage. */
export function replaceMatrices(plan: Plan, rewrite: MatrixRewrite): Plan {
  return buildPlan(plan.inputs, (builder, inputs) =>
    interpret(plan, inputs, ZERO, (stage, operands) =>
      stage.kind === 'matrix'
        ? rewrite(builder, stage, operands)
        : builder.add({ ...stage, inputs: operands }),
    ),
  );
}

function integerStep(builder: PlanBuilder, { name, matrix }: MatrixStage, operands: Signal[]): Signal[] {
  const step = asLiftingStep(matrix);
  if (!step) throw new Error(`stage ${name}: only a rotation or a lifting step can be made reversible`);
  return matrix.map((row, index) => {
    const own = step.own[index];
    if (step.copies[index]) return builder.scale(name, [row[own]], [operands[own]])[0];
    const columns = row.flatMap((entry, column) => (entry === 0 || column === own ? [] : [column]));
    const bits = largest(columns.map((column) => fractionBits(row[column])));
    const weights = columns.map((column) => row[column] * 2 ** bits);
    const product = builder.combine(name, weights, pick(operands, columns));
    const [update] = builder.round(name, bits, 'half-even', [product]);
    return builder.combine(name, [row[own], 1], [operands[own], update]);
  });
}

/**
 * The integer plan of a plan of SOPOT lifting steps and delays: each step adds its update rounded to nearest.
 * That rounding is an odd function, so the integer plan of the inverse takes the same update off again.
 */
export function integerLifting(lifted: Plan): IntegerPlan {
  return integerPlan(replaceMatrices(lifted, integerStep));
}

/**
 * From the forward real plan of rotations: for `--reversible` the integer plan, and for `--terms` the SOPOT one.
 * With `--inverse` it is the structural inverse of the same steps.
 */
export function liftedHalf(
  rotations: Plan,
  { terms, seed, reversible, inverse }: Partial<TermSearch> & { reversible?: boolean; inverse?: boolean },
): Plan {
  const steps = sopotSteps(ladderPlan(ladderOf([rotations], { reversible }), { fused: !reversible }), {
    terms,
    seed,
  });
  const half = inverse ? invertPlan(steps).plan : steps;
  return reversible ? integerLifting(half) : half;
}
