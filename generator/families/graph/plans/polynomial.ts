import { snapped } from '../../../math/eigen.js';
import { identity, mapEntries, type Matrix, scale } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import type { Plan, Signal } from '../../../plan/plan.js';

// A polynomial of a Laplacian L (Lu 2020, section 5.3), as Σ gains[k] · Pₖ(S) with S = scale · (centre − L).
// Either Pₖ = Sᵏ, or P₀ = 1 and Pₖ = 2·Tₖ(S/2). Those of Chebyshev take one more subtraction a step, and stay small.

export const RECURRENCES = ['powers', 'chebyshev'] as const;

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
export function shiftOperator({ centre, scale: factor }: PolynomialBasis, laplacian: Matrix): Matrix {
  return mapEntries(laplacian, (entry, i, j) => snapped(factor * ((i === j ? centre : 0) - entry)));
}

export function polynomialPlan(polynomial: Polynomial, laplacian: Matrix): Plan {
  const operator = shiftOperator(polynomial, laplacian);
  return buildPlan(laplacian.length, (builder, inputs) => {
    const hops: Signal[][] = [inputs];
    for (let k = 1; k < polynomial.gains.length; k++) {
      const older = scale(identity(inputs.length), -feedback(polynomial, k));
      hops.push(
        feedback(polynomial, k) === 0
          ? builder.matrix(`hop${k}`, operator, hops[k - 1])
          : builder.matrix(
              `hop${k}`,
              operator.map((row, node) => [...row, ...older[node].map(snapped)]),
              [...hops[k - 1], ...hops[k - 2]],
            ),
      );
    }
    return inputs.map((_, node) =>
      builder.combine(
        'filtered',
        polynomial.gains.map(snapped),
        hops.map((hop) => hop[node]),
      ),
    );
  });
}
