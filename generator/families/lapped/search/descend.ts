import { CholeskyDecomposition, Matrix as Dense } from 'ml-matrix';
import { type Matrix, range } from '../../../math/matrix.js';
import { attempt, type Goal, type Model, modelOf, score, type Trial } from './soft-peak.js';

/** The move to the minimum of a model whose curvature is raised by `ridge`, and its Cholesky factor. */
export function minimumOf({ gradient, hessian }: Model, ridge: number): { move: number[]; lower: Matrix } {
  const raised = hessian.map((row, i) => row.with(i, row[i] * (1 + 1e-9) + ridge));
  const cholesky = new CholeskyDecomposition(raised);
  const move = cholesky.solve(Dense.columnVector(gradient.map((slope) => -slope))).to1DArray();
  return { move, lower: cholesky.lowerTriangularMatrix.to2DArray() };
}

/** Real parameters for a goal: Levenberg-Marquardt on each sharpness in turn, at most `steps` steps on each. */
export function descend(goal: Goal, start: readonly number[], sharpnesses: number[], steps: number): Trial {
  let trial = attempt(goal, start);
  for (const sharpness of sharpnesses) {
    let ridge = 1;
    for (let step = 0, gained = Infinity; step < steps && gained > 2e-3 / sharpness; step++) {
      const model = modelOf(goal, trial, range(start.length), sharpness);
      const [from, before] = [trial.parameters, score(trial, sharpness)];
      for (gained = 0; gained === 0 && ridge < 1e12; ridge *= gained > 0 ? 1 / 4 : 8) {
        const { move } = minimumOf(model, ridge);
        // The model's steps fall short of a p-norm's minimum, so lengthen a step while that helps.
        for (let length = 1; ; length *= 2) {
          const next = attempt(
            goal,
            from.map((value, index) => value + length * move[index]),
          );
          const gain = before - score(next, sharpness);
          if (!(gain > gained)) break;
          [trial, gained] = [next, gain];
        }
      }
    }
  }
  return trial;
}
