import { besselI0 } from '../../../math/bessel.js';
import { snapped } from '../../../math/eigen.js';
import {
  apply,
  dot,
  frobeniusNorm,
  mapEntries,
  type Matrix,
  maxDifference,
  minBy,
  range,
  transpose,
} from '../../../math/matrix.js';
import { normalisation, OFFSETS, sinusoidMatrix } from '../../../math/sinusoids.js';
import { buildPlan, type PlanBuilder } from '../../../plan/builder.js';
import { type Plan, type Signal, ZERO } from '../../../plan/plan.js';
import type { DctPlus } from './dct-plus.js';
import { filterMatrix } from './filter-domain.js';
import { type Base, END_LOOPS } from './path-bases.js';

// Algorithm 1 and section 4.3 of Fernández-Menduiña, Pavez and Ortega, for any base. With μ = 2 − 2·cos θ, let ψ(θ)
// be the sinusoid that meets the self-loop at one end of the path, and φⱼ the base's vectors at the other end. Then
//   Σⱼ zⱼ·sⱼ / (μ − λⱼ) is a multiple of Σₙ cₙ·ψₙ(θ),  where c is the inverse base transform of sⱼ·zⱼ / φⱼ.
// zⱼ / φⱼ is an integer polynomial of λⱼ, so c is a sum of samples and takes no transform: for a self-loop at that
// end, the samples themselves. The series is interpolated from a grid twice as fine by a Kaiser-Bessel window.

const OVERSAMPLING = 2;
const SHAPE = Math.PI * (2 - 1 / OVERSAMPLING);
/** A row that magnifies the interpolation's error more than this is computed directly. */
const MAX_GAIN = 100;

/** By the self-loop that ψ meets: the transform that evaluates the series at θ = π·m / M, and its signs about 0 and π. */
const GRIDS = [
  { kind: 'dct2', signs: [1, -1] },
  { kind: 'dst1', signs: [-1, -1] },
  { kind: 'dst2', signs: [-1, 1] },
] as const;
type Grid = (typeof GRIDS)[number];

/** Gives the orthonormal transform of a size. */
export type Transformer = (kind: Base, size: number) => Plan;

function kaiserBessel(offset: number, reach: number): number {
  const root = Math.sqrt(Math.max(reach ** 2 - offset ** 2, 1e-20));
  return Math.sinh(SHAPE * root) / (Math.PI * root);
}

/** The weight of each output of the grid's transform, which has `steps` from 0 to π, in the value at θ. */
function interpolation(theta: number, { kind, signs }: Grid, steps: number, reach: number): number[] {
  const [first, , extra] = OFFSETS[kind];
  const { rows } = normalisation(kind, steps - extra);
  const weights = rows.map(() => 0);
  const position = (theta * steps) / Math.PI;
  for (let point = Math.ceil(position - reach); point <= position + reach; point++) {
    let [at, sign] = [point, 1];
    while (at < 0 || at > steps)
      [at, sign] = at < 0 ? [-at, sign * signs[0]] : [2 * steps - at, sign * signs[1]];
    // The transform leaves out the points where the series is zero.
    const output = at - first;
    if (output in weights) weights[output] += (sign * kaiserBessel(position - point, reach)) / rows[output];
  }
  return weights;
}

/** The integer matrix of c, counted from the end that ψ meets, and that end's self-loop. */
function seriesOf({ base, values, updates }: DctPlus): { series: Matrix; loop: number } {
  const size = values.length;
  const [{ from, to, z }] = updates;
  // The nearer end gives the polynomial of lower degree.
  const isMirrored = from + to < size - 1;
  const rows = sinusoidMatrix(base, size);
  const ratios = rows.map((row, j) => z[j] / row[isMirrored ? 0 : size - 1]);
  const series = mapEntries(filterMatrix(rows, ratios), (entry) => Math.round(entry) + 0);
  return { series: isMirrored ? series.toReversed() : series, loop: END_LOOPS[base][Number(isMirrored)] };
}

/** Rows that are sliding sums, each from the likest one so far. Halving the stride keeps the chains short. */
function slidingSums(builder: PlanBuilder, matrix: Matrix, inputs: Signal[]): Signal[] {
  const strideOf = (row: number): number => (row === 0 ? matrix.length : row & -row);
  const sums: Signal[] = [];
  const starts = [{ signal: ZERO, sign: 0, row: inputs.map(() => 0) }];
  for (const at of range(matrix.length).sort((a, b) => strideOf(b) - strideOf(a))) {
    const restOf = ({ sign, row }: (typeof starts)[number]): number[] =>
      matrix[at].map((entry, n) => entry - sign * row[n]);
    const start = minBy(starts, (one) => restOf(one).filter(Boolean).length + Math.abs(one.sign));
    sums[at] = builder.combine('series', [start.sign, ...restOf(start)], [start.signal, ...inputs]);
    starts.push(...[1, -1].map((sign) => ({ signal: sums[at], sign, row: matrix[at] })));
  }
  return sums;
}

/**
 * The transform of a single change in O(N log N + N·reach).
 * The error falls about 80 times with each step of `reach`, which adds two taps.
 */
export function nfstPlan(transform: DctPlus, reach: number, transformer: Transformer): Plan {
  const { base, values, vectors, cauchy } = transform;
  const size = values.length;
  const { series, loop } = seriesOf(transform);
  const grid = GRIDS[loop];
  const [, phase, extra] = OFFSETS[grid.kind];
  const steps = OVERSAMPLING * size;
  const spectrum = (frequency: number): number =>
    besselI0(reach * Math.sqrt(SHAPE ** 2 - ((frequency * Math.PI) / steps) ** 2));
  const back = transpose(series);
  const loudness = frobeniusNorm(series);

  const deflated = cauchy.map((row) => (row.filter(Boolean).length === 1 ? row.findIndex(Boolean) : -1));
  const rows = values.map((mu, i): number[] | undefined => {
    if (mu >= 4 || deflated[i] >= 0) return undefined;
    const theta = 2 * Math.asin(Math.sqrt(Math.max(mu, 0)) / 2);
    const wave = range(size).map((n) => (loop === 0 ? Math.cos : Math.sin)((n + phase) * theta));
    const shape = apply(back, wave);
    const factor = dot(vectors[i], shape) / dot(shape, shape);
    // Where μ all but meets a λⱼ, the multiple is lost in rounding.
    const isMultiple = maxDifference([vectors[i]], [shape.map((entry) => entry * factor)]) < 1e-12;
    if (!isMultiple || !(Math.abs(factor) * loudness <= MAX_GAIN)) return undefined;
    return interpolation(theta, grid, steps, reach).map((weight) => (weight * factor) / spectrum(0));
  });

  return buildPlan(size, (builder, inputs) => {
    const terms = builder.scale(
      'deconvolved',
      range(size).map((n) => spectrum(0) / spectrum(n + phase)),
      slidingSums(builder, series, inputs),
    );
    const padding = range(steps - extra - size).map(() => ZERO);
    const samples = builder.embed(transformer(grid.kind, steps - extra), [...terms, ...padding]);
    const fast: Matrix = rows.filter((row) => row !== undefined);
    const interpolated = builder.matrix('interpolated', fast, samples);
    const coefficients = deflated.some((j) => j >= 0) ? builder.embed(transformer(base, size), inputs) : [];
    return rows.map((row, i) => {
      if (row) return interpolated.shift() ?? ZERO;
      return deflated[i] >= 0
        ? builder.scale('deflated', [cauchy[i][deflated[i]]], [coefficients[deflated[i]]])[0]
        : builder.combine('product', vectors[i].map(snapped), inputs);
    });
  });
}
