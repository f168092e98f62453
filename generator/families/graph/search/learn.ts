import { inverse } from 'ml-matrix';
import { conventional, eigenbasis, normalised, symmetricPart } from '../../../math/eigen.js';
import { laplacian, lineGraph } from '../../../math/graph.js';
import {
  apply,
  dot,
  identity,
  type Matrix,
  multiply,
  range,
  scale,
  sum,
  tabulate,
  transpose,
} from '../../../math/matrix.js';

// Maximum-likelihood graphs (Lu, 2020, chapter 3): minimise −log det L + trace(L·S) for a covariance S.

/** The covariance of the columns, about their means. */
export function covarianceOf(samples: Matrix): Matrix {
  const centred = transpose(samples).map((column) => {
    const mean = sum(column) / column.length;
    return column.map((value) => value - mean);
  });
  const lower = centred.map((column, i) =>
    centred.slice(0, i + 1).map((other) => dot(column, other) / samples.length),
  );
  return tabulate(lower.length, lower.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
}

const trace = (matrix: Matrix): number => sum(matrix.map((row, at) => row[at]));

/** Section 3.4.1: S² has the eigenvalues squared, so the strongest components count more. It keeps the trace of S. */
export function frequencyWeighted(covariance: Matrix): Matrix {
  const squared = multiply(covariance, covariance);
  return scale(squared, trace(covariance) / trace(squared));
}

/** (S + J·S·J)/2. The best graph for it is the best mirror-symmetric graph for S. */
export function mirrored(covariance: Matrix): Matrix {
  const last = covariance.length - 1;
  return tabulate(last + 1, last + 1, (i, j) => (covariance[i][j] + covariance[last - i][last - j]) / 2);
}

/** Theorem 3: without self-loops, an edge's weight is 1 / (the variance of the difference across it + 2α). */
export function looplessLine(covariance: Matrix, alpha: number): Matrix {
  const variance = (i: number): number =>
    covariance[i][i] + covariance[i + 1][i + 1] - 2 * covariance[i][i + 1];
  return laplacian(lineGraph(range(covariance.length - 1).map((node) => 1 / (variance(node) + 2 * alpha))));
}

/**
 * With self-loops, the line's Laplacian is the precision of the Markov chain that matches the variances and
 * the covariances of neighbours. An edge whose covariance is below α gets no weight.
 */
export function lineWithLoops(covariance: Matrix, alpha: number): Matrix {
  const size = covariance.length;
  const precision = tabulate(size, size, (i, j) => (i === j ? 1 / covariance[i][i] : 0));
  for (const node of range(size - 1)) {
    const [first, second] = [covariance[node][node], covariance[node + 1][node + 1]];
    const shared = Math.max(0, covariance[node][node + 1] - alpha);
    const weight = shared / (first * second - shared ** 2);
    precision[node][node] += (weight * shared) / first;
    precision[node + 1][node + 1] += (weight * shared) / second;
    precision[node][node + 1] = precision[node + 1][node] = 0 - weight;
  }
  return precision;
}

/** The row factor of the Kronecker product nearest to S (lemma 6), by power iteration on S rearranged. */
function rowCovariance(covariance: Matrix, width: number): Matrix {
  const height = covariance.length / width;
  const rearranged = tabulate(
    height * height,
    width * width,
    (rows, columns) =>
      covariance[Math.floor(rows / height) * width + Math.floor(columns / width)][
        (rows % height) * width + (columns % width)
      ],
  );
  const back = transpose(rearranged);
  let factor = identity(width).flat();
  for (let round = 0; round < 100; round++) factor = normalised(apply(back, apply(rearranged, factor)));
  return symmetricPart(tabulate(width, width, (i, j) => factor[i * width + j]));
}

/**
 * Algorithm 1, for blocks stored row by row: L = Σ Rₖ ⊗ eₖeₖᵀ. The eₖ are one transform for all rows, and Rₖ
 * is the precision of column k after it. The paper's sign constraint on L is left out: it can only lower
 * the coding gain, and the hardware is the same.
 */
export function nonSeparable(covariance: Matrix, width: number): Matrix {
  const size = covariance.length;
  const { vectors } = conventional(eigenbasis(rowCovariance(covariance, width)));
  // A ridge moves no eigenvector, and keeps samples whose mean was removed invertible.
  const ridge = (1e-6 * trace(covariance)) / size;
  const ridged = covariance.map((row, at) => row.with(at, row[at] + ridge));
  const precisions = vectors.map((vector) => {
    const column = tabulate(size / width, size, (row, at) =>
      Math.floor(at / width) === row ? vector[at % width] : 0,
    );
    return inverse(multiply(column, ridged, transpose(column))).to2DArray();
  });
  const entry = (i: number, j: number): number =>
    sum(
      vectors.map(
        (vector, k) =>
          precisions[k][Math.floor(i / width)][Math.floor(j / width)] * vector[i % width] * vector[j % width],
      ),
    );
  return symmetricPart(tabulate(size, size, entry));
}

/** The variances' arithmetic mean over their geometric mean, in dB. It is infinite if one of them is zero. */
export function sampleCodingGain(orthonormal: Matrix, covariance: Matrix): number {
  const variances = orthonormal.map((row) => dot(row, apply(covariance, row)));
  const mean = sum(variances) / variances.length;
  if (variances.some((variance) => variance < 1e-12 * mean)) return Infinity;
  return (10 * sum(variances.map((variance) => Math.log10(mean / variance)))) / variances.length;
}
