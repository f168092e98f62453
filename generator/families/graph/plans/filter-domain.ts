import { partsFor } from '../../../algorithms/candidates.js';
import { fastPlan } from '../../../algorithms/index.js';
import { scalingPlan } from '../../../algorithms/scaling.js';
import { eigenbasis, repeats, snapped } from '../../../math/eigen.js';
import { largest, mapEntries, type Matrix, multiply, range, transpose } from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { chain } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { foldScales } from '../../../plan/scales/fold.js';
import { blockMatrix, separablePlan } from '../../../plan/separable.js';
import { transposePlan } from '../../../plan/transpose.js';
import { frequencies, overBlock, type Side } from './filter.js';
import { gftPlan } from './gft.js';

/** The transform in which a filter is diagonal: a DCT or DST along each side of a block, or that of a graph. */
export interface Domain {
  /** None for a graph. */
  sides: Side[];
  /** Orthonormal, with a row for each coefficient. */
  basis: Matrix;
  laplacian: Matrix;
  eigenvalues: number[];
  /** The frequency of each coefficient, as a share of the highest. */
  shares: number[];
}

/** Up to here the optimiser is quick enough to try each algorithm of the transform. */
export const FEW_LANES = 32;

/** Φᵀ · diag(gains) · Φ */
export function filterMatrix(basis: Matrix, gains: number[]): Matrix {
  const scaled = basis.map((row, k) => row.map((entry) => entry * gains[k]));
  return mapEntries(multiply(transpose(basis), scaled), snapped);
}

/** F, where λ = top · (1 − cos πF) / 2 as on a line. */
function shareOf(eigenvalue: number, top: number): number {
  return (2 / Math.PI) * Math.asin(Math.sqrt(Math.max(0, snapped(eigenvalue / top))));
}

export function blockDomain(sides: Side[]): Domain {
  const omegas = sides.map(({ basis, size }) => frequencies(basis, size));
  const eigenvalues = overBlock(
    omegas.map((along) => along.map((omega) => 2 - 2 * Math.cos(omega))),
    (across, down) => across + down,
  );
  const basis = sides
    .map((side) => sinusoidMatrix(side.basis, side.size))
    .reduce((rows, columns) => blockMatrix(rows, columns));
  const shares =
    sides.length === 1
      ? omegas[0].map((omega) => omega / Math.PI)
      : eigenvalues.map((eigenvalue) => shareOf(eigenvalue, 4 * sides.length));
  return { sides, basis, laplacian: filterMatrix(basis, eigenvalues), eigenvalues, shares };
}

/** The copies of a repeated eigenvalue are made equal, so that no response can tell them apart. */
export function graphDomain(laplacian: Matrix): Domain {
  const { values, vectors } = eigenbasis(laplacian);
  const eigenvalues = repeats(values).flatMap((group) => group.map(() => snapped(values[group[0]])));
  const top = largest(eigenvalues) || 1;
  const shares = eigenvalues.map((eigenvalue) => shareOf(eigenvalue, top));
  return { sides: [], basis: vectors, laplacian, eigenvalues, shares };
}

/** Plans of the domain's transform. */
export function forwardPlans({ sides, laplacian }: Domain): Plan[] {
  if (sides.length === 0) return [gftPlan(laplacian).plan];
  const choices = sides.map(({ basis, size }) =>
    laplacian.length <= FEW_LANES ? partsFor(basis, size) : [fastPlan(basis, size)],
  );
  return range(largest(choices.map(({ length }) => length))).map((choice) =>
    separablePlan(choices.map((plans) => plans[choice] ?? plans[0])),
  );
}

/** Transform, scale and inverse. */
export function spectralFilterPlan(forward: Plan, gains: number[]): Plan {
  return foldScales(chain(forward, scalingPlan('gain', gains), transposePlan(forward)));
}
