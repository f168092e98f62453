import type { Graph } from '../../../math/graph.js';
import { apply, dot, type Matrix } from '../../../math/matrix.js';
import { MOST_THRESHOLD, quadraticForm } from '../plans/gate.js';

/** What a threshold does, if the vectors that it flags are transformed exactly. */
export interface GatePoint {
  /** For `--gate`. None where every vector is pruned, with no gate. */
  threshold?: number;
  /** Of the vectors. */
  pruned: number;
  /** In dB against the exact transforms: of the mean squared error over all vectors, and of the worst vector. */
  psnr: number;
  worstPsnr: number;
}

/** Each distinct outcome, by rising threshold. `errors` has the rows of every exact matrix less the pruned one. */
export function gateCurve(vectors: Matrix, graph: Graph, errors: Matrix, peak: number): GatePoint[] {
  const judged = vectors
    .map((x) => {
      const error = apply(errors, x);
      return { form: quadraticForm(graph, x), squares: dot(error, error) / error.length };
    })
    .sort((a, b) => a.form - b.form);
  const decibels = (squares: number): number => 10 * Math.log10(peak ** 2 / squares);
  const points: GatePoint[] = [];
  let [total, worst] = [0, 0];
  const point = (pruned: number): GatePoint => ({
    pruned: pruned / judged.length,
    psnr: decibels(total / judged.length),
    worstPsnr: decibels(worst),
  });
  judged.forEach(({ form, squares }, at) => {
    [total, worst] = [total + squares, Math.max(worst, squares)];
    const threshold = Math.floor(form) + 1;
    if (judged[at + 1]?.form >= threshold && threshold <= MOST_THRESHOLD)
      points.push({ threshold, ...point(at + 1) });
  });
  return [...points, point(judged.length)];
}
