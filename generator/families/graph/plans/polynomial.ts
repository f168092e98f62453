import { snapped } from '../../../math/eigen.js';
import { mapEntries, type Matrix, pick, range } from '../../../math/matrix.js';
import { buildPlan, type PlanBuilder } from '../../../plan/builder.js';
import { type Plan, type Signal, ZERO } from '../../../plan/plan.js';

// A polynomial of a Laplacian L (Lu 2020, section 5.3), as Σ gains[k] · Pₖ(S) with S = scale · (centre − L).
// Either Pₖ = Sᵏ, or P₀ = 1 and Pₖ = 2·Tₖ(S/2). Those of Chebyshev take one more subtraction a step, and stay small.

export const RECURRENCES = ['powers', 'chebyshev'] as const;

const BAND_ROWS = 32;

export interface PolynomialBasis {
  recurrence: (typeof RECURRENCES)[number];
  centre: number;
  scale: number;
}

export interface Polynomial extends PolynomialBasis {
  gains: number[];
}

/** c in Pₖ = S·Pₖ₋₁ − c·Pₖ₋₂. */
function feedback({ recurrence }: PolynomialBasis, k: number): number {
  return recurrence === 'powers' || k === 1 ? 0 : k === 2 ? 2 : 1;
}

/** P₀ to P_degree at each eigenvalue. */
export function polynomialResponses(basis: PolynomialBasis, eigenvalues: number[], degree: number): Matrix {
  const responses = [eigenvalues.map(() => 1)];
  for (let k = 1; k <= degree; k++) {
    responses.push(
      eigenvalues.map(
        (eigenvalue, at) =>
          basis.scale * (basis.centre - eigenvalue) * responses[k - 1][at] -
          feedback(basis, k) * (responses[k - 2]?.[at] ?? 0),
      ),
    );
  }
  return responses;
}

/** S */
export function shiftOperator({ centre, scale }: PolynomialBasis, laplacian: Matrix): Matrix {
  return mapEntries(laplacian, (entry, i, j) => snapped(scale * ((i === j ? centre : 0) - entry)));
}

/** A sparse matrix in stages of a few rows. Neighbours still share sums, and the optimiser stays quick. */
function inBands(builder: PlanBuilder, name: string, matrix: Matrix, inputs: Signal[]): Signal[] {
  return range(Math.ceil(matrix.length / BAND_ROWS)).flatMap((band) => {
    const rows = matrix.slice(band * BAND_ROWS, (band + 1) * BAND_ROWS);
    const used = range(inputs.length).filter((column) => rows.some((row) => row[column] !== 0));
    if (used.length === 0) return rows.map(() => ZERO);
    return builder.matrix(
      name,
      rows.map((row) => pick(row, used)),
      pick(inputs, used),
    );
  });
}

export function polynomialPlan(polynomial: Polynomial, laplacian: Matrix): Plan {
  const operator = shiftOperator(polynomial, laplacian);
  return buildPlan(laplacian.length, (builder, inputs) => {
    const hops = [inputs];
    for (let k = 1; k < polynomial.gains.length; k++) {
      const hop = inBands(builder, `hop${k}`, operator, hops[k - 1]);
      const back = feedback(polynomial, k);
      hops.push(
        back === 0
          ? hop
          : hop.map((sum, node) => builder.combine(`hop${k}`, [1, -back], [sum, hops[k - 2][node]])),
      );
    }
    return inputs.map((_, node) =>
      builder.combine(
        'weighted',
        polynomial.gains.map(snapped),
        hops.map((hop) => hop[node]),
      ),
    );
  });
}
