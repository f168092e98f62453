import type { Highs } from 'highs';
import { solve, Matrix as DenseMatrix } from 'ml-matrix';
import { normalised, orthogonalPart } from '../../../math/eigen.js';
import { dot, largest, type Matrix, pick, range, sum, transpose } from '../../../math/matrix.js';

/** Approximate `target` by at most `terms` of the `atoms`, with the error at point i weighted by `weights[i]`. */
export interface FitProblem {
  atoms: Matrix;
  target: number[];
  weights: number[];
  terms: number;
}

export const FITS = ['least-squares', 'minimax'] as const;
export type Fit = (typeof FITS)[number];

/** The factor of one atom. */
export interface Term {
  atom: number;
  gain: number;
}

/** Multiply-adds that an exhaustive search may take. */
const EXHAUSTIVE_WORK = 5e7;
const EXCHANGE_PASSES = 4;
/** Linear programs that an exhaustive minimax search may solve. */
const EXHAUSTIVE_PROGRAMS = 400;
const REWEIGHTINGS = 12;

export function fitted(atoms: Matrix, terms: Term[]): number[] {
  return atoms[0].map((_, point) => sum(terms.map(({ atom, gain }) => gain * atoms[atom][point])));
}

function errorsOf({ atoms, target, weights }: FitProblem, terms: Term[]): number[] {
  return fitted(atoms, terms).map((value, point) => Math.abs(weights[point] * (value - target[point])));
}

/** What a fit minimises: the peak or the RMS of the weighted errors, over the points that have a weight. */
export function fitError(problem: FitProblem, fit: Fit, terms: Term[]): number {
  const errors = errorsOf(problem, terms);
  return fit === 'minimax'
    ? largest(errors)
    : Math.sqrt(dot(errors, errors) / problem.weights.filter(Boolean).length);
}

function binomial(n: number, k: number): number {
  return range(k).reduce((product, index) => (product * (n - index)) / (index + 1), 1);
}

function subsets(count: number, size: number): number[][] {
  return size === 0
    ? [[]]
    : range(count).flatMap((last) => subsets(last, size - 1).map((rest) => [...rest, last]));
}

/** The problem with its weights multiplied in and its target scaled to a peak of 1. */
function weighted({ atoms, target, weights }: FitProblem): { atoms: Matrix; target: number[]; unit: number } {
  const peak = largest(weights);
  const weigh = (vector: number[]): number[] => vector.map((entry, point) => (entry * weights[point]) / peak);
  const unit = largest(weigh(target).map(Math.abs)) || 1;
  return { atoms: atoms.map(weigh), target: weigh(target).map((entry) => entry / unit), unit };
}

interface Choice {
  support: number[];
  error: number;
}

const isIndependent = (rest: number[]): boolean => dot(rest, rest) > 1e-12;
/** Rounding noise must not displace an earlier, simpler choice. */
const better = (best: Choice, other: Choice): Choice =>
  other.error < best.error * (1 - 1e-9) - 1e-22 ? other : best;

/** `kept`, less its dependent atoms, and the one more atom that lowers the squared error most. */
function extended(atoms: Matrix, target: number[], kept: number[]): Choice {
  const basis: Matrix = [];
  const support = kept.filter((atom) => {
    const rest = orthogonalPart(orthogonalPart(atoms[atom], basis), basis);
    return isIndependent(rest) && basis.push(normalised(rest));
  });
  const residual = orthogonalPart(target, basis);
  return atoms.reduce(
    (best, candidate, atom) => {
      const rest = orthogonalPart(candidate, basis);
      if (!isIndependent(rest)) return best;
      const left = orthogonalPart(residual, [normalised(rest)]);
      return better(best, { support: [...support, atom], error: dot(left, left) });
    },
    { support, error: dot(residual, residual) },
  );
}

/** Greedy selection and exchanges; then every subset, where they are few. */
function leastSquaresSupport(problem: FitProblem, exhaustive: boolean): number[] {
  const { atoms, target } = weighted(problem);
  let best: Choice = { support: [], error: dot(target, target) };
  for (let count = 0; count < problem.terms; count++)
    best = better(best, extended(atoms, target, best.support));
  for (let pass = 0, before = Infinity; pass < EXCHANGE_PASSES && best.error < before; pass++) {
    before = best.error;
    for (const dropped of best.support) {
      const others = best.support.filter((atom) => atom !== dropped);
      if (others.length < best.support.length) best = better(best, extended(atoms, target, others));
    }
  }
  const others = Math.min(problem.terms, atoms.length) - 1;
  if (
    exhaustive &&
    binomial(atoms.length, others) * atoms.length * target.length * (others + 4) < EXHAUSTIVE_WORK
  ) {
    for (const kept of subsets(atoms.length, others)) best = better(best, extended(atoms, target, kept));
  }
  return best.support.sort((a, b) => a - b);
}

/** Terms that add nothing are left out. */
function termsOf(support: number[], gains: number[], unit: number): Term[] {
  return support.flatMap((atom, index) =>
    Math.abs(gains[index]) > 1e-11 ? [{ atom, gain: gains[index] * unit }] : [],
  );
}

export function leastSquaresOn(problem: FitProblem, support: number[]): Term[] {
  if (support.length === 0) return [];
  const { atoms, target, unit } = weighted(problem);
  const gains = solve(transpose(pick(atoms, support)), DenseMatrix.columnVector(target), true);
  return termsOf(support, gains.to1DArray(), unit);
}

/** The least weighted sum of squared errors. */
export function leastSquaresFit(problem: FitProblem): Term[] {
  return leastSquaresOn(problem, leastSquaresSupport(problem, true));
}

/** Lawson's reweighting moves least squares towards minimax, and shows which atoms that needs. */
function minimaxSupports(problem: FitProblem): number[][] {
  const size = Math.min(problem.terms, problem.atoms.length);
  const supports = [leastSquaresSupport(problem, true)];
  if (binomial(problem.atoms.length, size) <= EXHAUSTIVE_PROGRAMS)
    return [...supports, ...subsets(problem.atoms.length, size)];
  let weights = problem.weights;
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const errors = errorsOf(problem, leastSquaresOn({ ...problem, weights }, supports[round]));
    const peak = largest(errors) || 1;
    weights = weights.map((weight, point) => weight * Math.sqrt(0.05 + errors[point] / peak));
    supports.push(leastSquaresSupport({ ...problem, weights }, false));
  }
  return [...new Map(supports.map((support) => [support.join(), support])).values()];
}

/** Minimise e subject to −e ≤ Σ gₖ·atomₖ − target ≤ e at every point, in CPLEX's LP format. */
function minimaxProgram(atoms: Matrix, target: number[]): string {
  const constraints = target.flatMap((wanted, point) => {
    const value = atoms.map(
      (atom, k) => `${atom[point] < 0 ? '-' : '+'} ${Math.abs(atom[point]).toFixed(17)} g${k}`,
    );
    return [`${value.join('\n')} - e <= ${wanted}`, `${value.join('\n')} + e >= ${wanted}`];
  });
  return [
    'Minimize',
    'e',
    'Subject To',
    ...constraints,
    'Bounds',
    ...atoms.map((_, k) => `g${k} free`),
    'End',
  ].join('\n');
}

/** The least weighted peak error. It is never worse in that measure than the least-squares fit. */
export async function minimaxFit(problem: FitProblem, supports = minimaxSupports(problem)): Promise<Term[]> {
  // The package types its ES module as CommonJS, which puts the loader one `default` too deep.
  const { default: loadHighs } = (await import('highs')) as unknown as { default: () => Promise<Highs> };
  const highs = await loadHighs();
  const { atoms, target, unit } = weighted(problem);
  const peakOf = (terms: Term[]): number => largest(errorsOf(problem, terms));
  let best = leastSquaresOn(problem, supports[0]);
  for (const support of supports.filter(({ length }) => length > 0)) {
    const solution = highs.solve(minimaxProgram(pick(atoms, support), target));
    if (solution.Status !== 'Optimal') continue;
    const gains = support.map((_, k) => solution.Columns[`g${k}`].Primal);
    const terms = termsOf(support, gains, unit);
    if (peakOf(terms) < peakOf(best) - 1e-9 * unit * largest(problem.weights)) best = terms;
  }
  return best;
}

/** The best fit by the atoms of `support`, or else by any. */
export async function bestFit(problem: FitProblem, fit: Fit, support?: number[]): Promise<Term[]> {
  if (fit === 'minimax') return minimaxFit(problem, support && [support]);
  return support ? leastSquaresOn(problem, support) : leastSquaresFit(problem);
}
