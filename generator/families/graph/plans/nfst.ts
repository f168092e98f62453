import { besselI0 } from '../../../math/bessel.js';
import { alternatingSign, dot, type Matrix, range, sum } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import { type Plan, ZERO } from '../../../plan/plan.js';
import { type DctPlus, pathEigenvalue } from './dct-plus.js';

// Algorithm 1 of Fernández-Menduiña, Pavez and Ortega. With μ = 2 − 2·cos θ and tⱼ = jπ/N,
//   Σⱼ sⱼ / (μ − λⱼ) = s₀/μ − Σₗ cₗ·sin(lθ) / sin(Nθ),  cₗ = Σⱼ (−1)^(j+1)·sⱼ·sin(l·tⱼ) / sin tⱼ,
// and the sine series is interpolated from a grid twice as fine by a Kaiser-Bessel window.

const OVERSAMPLING = 2;
const SHAPE = Math.PI * (2 - 1 / OVERSAMPLING);
/** A row whose division by sin(Nθ) magnifies the interpolation's error more than this is computed directly. */
const MAX_GAIN = 16;

function kaiserBessel(offset: number, reach: number): number {
  const root = Math.sqrt(Math.max(reach ** 2 - offset ** 2, 1e-20));
  return Math.sinh(SHAPE * root) / (Math.PI * root);
}

/** The weight of each grid point 1 … M − 1 in the value at θ. The series is odd about 0 and about π. */
function interpolation(theta: number, grid: number, reach: number): number[] {
  const weights = range(grid - 1).map(() => 0);
  const position = (theta * grid) / Math.PI;
  for (let point = Math.ceil(position - reach); point <= position + reach; point++) {
    const wrapped = ((point % (2 * grid)) + 2 * grid) % (2 * grid);
    if (wrapped % grid === 0) continue;
    const [index, sign] = wrapped < grid ? [wrapped, 1] : [2 * grid - wrapped, -1];
    weights[index - 1] += sign * kaiserBessel(position - point, reach);
  }
  return weights;
}

/**
 * The Cauchy stage of a single change in O(N log N + N·reach). `dst1` gives the orthonormal DST-I of a size.
 * The error falls about 80 times with each step of `reach`, which adds two taps.
 */
export function nfstPlan(
  { values, cauchy, updates }: DctPlus,
  reach: number,
  dst1: (size: number) => Plan,
): Plan {
  const size = values.length;
  const grid = OVERSAMPLING * size;
  const [{ z }] = updates;
  const spectrum = (l: number): number =>
    besselI0(reach * Math.sqrt(SHAPE ** 2 - ((l * Math.PI) / grid) ** 2));
  const upper = range(size).slice(1);

  const rows: (number[] | undefined)[] = values.map((mu, i) => {
    const gaps = range(size).map((j) => mu - pathEigenvalue(size, j));
    if (mu >= 4 || gaps.some((gap) => Math.abs(gap) < 1e-7)) return undefined;
    // The row's entries are gain · zⱼ / (μ − λⱼ).
    const gain = sum(cauchy[i].map((entry, j) => entry * gaps[j] * z[j])) / dot(z, z);
    const theta = Math.acos(1 - mu / 2);
    const factor = -gain / Math.sin(size * theta);
    if (!(Math.abs(factor) <= MAX_GAIN)) return undefined;
    const undoScales = (Math.sqrt(size / 2) * Math.sqrt(grid / 2)) / spectrum(0);
    return [cauchy[i][0], ...interpolation(theta, grid, reach).map((weight) => weight * factor * undoScales)];
  });

  return buildPlan(size, (builder, coefficients) => {
    const sines = builder.scale(
      'weighted',
      upper.map((j) => (-alternatingSign(j) * z[j]) / Math.sin((j * Math.PI) / size)),
      coefficients.slice(1),
    );
    const series = builder.scale(
      'deconvolved',
      upper.map((l) => spectrum(0) / spectrum(l)),
      builder.embed(dst1(size - 1), sines),
    );
    const samples = builder.embed(dst1(grid - 1), [...series, ...range(grid - size).map(() => ZERO)]);
    const fast: Matrix = rows.filter((row) => row !== undefined);
    const interpolated = builder.matrix('interpolated', fast, [coefficients[0], ...samples]);
    const slow = cauchy.filter((_, i) => !rows[i]);
    const direct = builder.matrix('cauchy', slow, coefficients);
    return rows.map((row) => (row ? interpolated : direct).shift() ?? ZERO);
  });
}
