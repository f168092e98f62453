import { fractionBits } from '../../math/dyadic.js';
import { identity, largest, type Matrix, maxDifference, multiply, transpose } from '../../math/matrix.js';
import { buildPlan, PlanBuilder } from '../../plan/builder.js';
import { interpret, type MatrixStage, type Plan, type Signal, type Stage, ZERO } from '../../plan/plan.js';
import { searchTerms, shortestTerms, type TermSearch } from '../search-terms.js';
import { finestFor, sopotNeighbours } from '../sopot.js';
import { asLiftingStep, invertPlan } from './invert.js';

export { invertPlan };

/** a += first · b, then b += second · a, then a += third · b. */
export type Shears = [first: number, second: number, third: number];

/** How far a reversible plan's coefficients may be off: at 16 bits, no more than a step's own rounding. */
const REVERSIBLE_TOLERANCE = 2 ** -16;

const TOLERANCE = 1e-12;

/** The lifting steps of [a·cos − b·sin, a·sin + b·cos]. */
function shearsOf(angle: number): Shears {
  return [-Math.tan(angle / 2), Math.sin(angle), -Math.tan(angle / 2)];
}

/** Of the SOPOT numbers near a rotation's shears, the three whose product is nearest the rotation. */
function sopotShears(angle: number, terms: number): Shears {
  const [outer, inner] = shearsOf(angle).map((shear) => sopotNeighbours(shear, terms, finestFor(terms), 2));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const error = ([p, u, q]: Shears): number =>
    Math.hypot(1 + q * u - cos, p + q + p * u * q + sin, u - sin, 1 + u * p - cos);
  return outer
    .flatMap((p) => inner.flatMap((u) => outer.map((q): Shears => [p, u, q])))
    .reduce((best, shears) => (error(shears) < error(best) ? shears : best));
}

/**
 * Writes a 2 × 2 rotation or reflection as a rotation by at most 45°, whose shears are all below 0.71,
 * followed by a signed permutation: output i is signs[i] times the rotation's output lanes[i].
 */
function reduceRotation(matrix: Matrix): { angle: number; lanes: number[]; signs: number[] } {
  const lanes = Math.abs(matrix[0][0]) >= Math.abs(matrix[0][1]) - TOLERANCE ? [0, 1] : [1, 0];
  const signs = lanes.map((lane, row) => Math.sign(matrix[row][lane]));
  const [cos, sin] = matrix[lanes[0]].map((entry) => entry * signs[lanes[0]]);
  return { angle: Math.atan2(-sin, cos), lanes, signs };
}

/** Adds the three lifting steps, each a 2 × 2 stage. */
function addShears(builder: PlanBuilder, name: string, shears: Shears, pair: Signal[]): Signal[] {
  return shears.reduce((signals, shear, step) => {
    const matrix = identity(2);
    matrix[step % 2][1 - (step % 2)] = shear + 0;
    return builder.matrix(name, matrix, signals);
  }, pair);
}

function isRotation(stage: Stage): stage is MatrixStage {
  if (stage.kind !== 'matrix' || stage.matrix.length !== 2 || stage.inputs.length !== 2) return false;
  return maxDifference(multiply(stage.matrix, transpose(stage.matrix)), identity(2)) < TOLERANCE;
}

/**
 * The plan with each 2 × 2 rotation or reflection as three lifting steps; every other stage stays.
 * With `terms` the steps are SOPOT, each rotation's as near as they can be to that rotation.
 */
export function liftRotations(plan: Plan, { terms }: { terms?: number } = {}): Plan {
  return buildPlan(
    plan.inputs,
    (builder, inputs) =>
      interpret(plan, inputs, ZERO, (stage, operands) => {
        if (!isRotation(stage)) return builder.add({ ...stage, inputs: operands });
        const { angle, lanes, signs } = reduceRotation(stage.matrix);
        const shears = terms === undefined ? shearsOf(angle) : sopotShears(angle, terms);
        const rotated =
          Math.abs(angle) < TOLERANCE ? operands : addShears(builder, stage.name, shears, operands);
        return builder.scale(
          stage.name,
          signs,
          lanes.map((lane) => rotated[lane]),
        );
      }),
    plan.modes,
  );
}

/** The plan lifted, with all its coefficients SOPOT and searched together. */
export function sopotLifted(plan: Plan, search: TermSearch): Plan {
  return searchTerms(liftRotations(plan), { ...search, start: liftRotations(plan, search) });
}

/** A plan and its inverse, which gives back the input `delay` beats late. */
export interface PlanPair {
  forward: Plan;
  inverse: Plan;
  delay: number;
}

/** The lifted plan with SOPOT coefficients, and its exact inverse. Without `terms`, they have about 16 bits. */
export function sopotPair(plan: Plan, search: Partial<TermSearch> = {}): PlanPair {
  const { terms } = search;
  const forward = terms
    ? sopotLifted(plan, { ...search, terms })
    : shortestTerms(liftRotations(plan), REVERSIBLE_TOLERANCE);
  const { plan: inverse, delay } = invertPlan(forward);
  return { forward, inverse, delay };
}

function integerStep(builder: PlanBuilder, { name, matrix }: MatrixStage, operands: Signal[]): Signal[] {
  const step = asLiftingStep(matrix);
  if (!step) throw new Error(`stage ${name}: only a rotation or a lifting step can be made reversible`);
  return matrix.map((row, index) => {
    const own = step.own[index];
    if (step.copies[index]) return builder.scale(name, [row[own]], [operands[own]])[0];
    const columns = row.flatMap((entry, column) => (entry === 0 || column === own ? [] : [column]));
    const bits = largest(columns.map((column) => fractionBits(row[column])));
    const product = builder.combine(
      name,
      columns.map((column) => row[column] * 2 ** bits),
      columns.map((column) => operands[column]),
    );
    const [update] = builder.round(name, bits, 'half-even', [product]);
    return builder.combine(name, [row[own], 1], [operands[own], update]);
  });
}

/**
 * The integer plan of a plan of SOPOT lifting steps and delays: each step adds its update rounded to nearest.
 * That rounding is an odd function, so the integer plan of the inverse takes the same update off again.
 */
export function integerLifting(lifted: Plan): Plan {
  return buildPlan(lifted.inputs, (builder, inputs) =>
    interpret(lifted, inputs, ZERO, (stage, operands) =>
      stage.kind === 'matrix'
        ? integerStep(builder, stage, operands)
        : builder.add({ ...stage, inputs: operands }),
    ),
  );
}

/**
 * For a real plan of rotations, signed permutations, lifting steps and delays: integer plans such that `inverse`
 * gives back every input of `forward` exactly, `delay` beats late. No width enters into them.
 */
export function reversiblePlans(plan: Plan, search: Partial<TermSearch> = {}): PlanPair {
  const { forward, inverse, delay } = sopotPair(plan, search);
  return { forward: integerLifting(forward), inverse: integerLifting(inverse), delay };
}
