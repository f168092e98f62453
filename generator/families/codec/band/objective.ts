import { digitCount } from '../../../math/integers.js';
import { mapEntries, type Matrix, multiply, range, tabulate, transpose } from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { coreMatrix } from '../../../plan/engine/factors.js';
import {
  BAND_MAX,
  BAND_MIN,
  BAND_UNIT,
  coefficientVariances,
  errorWeights,
  inBand,
  residualCovariance,
} from './matrix.js';

/** The search minimises E + lambda·O + mu·digits + gamma·G, in linear units and not divided by N². */
export interface BandWeights {
  lambda: number;
  mu: number;
  gamma: number;
}

/** The signed digits of each legal entry, from BAND_MIN up. */
const DIGITS = Uint8Array.from(range(BAND_MAX - BAND_MIN + 1), (index) => digitCount(BAND_MIN + index));

// Single precision hides the last bits of Math.cos, which may differ between versions of Node.
const flatten = (matrix: Matrix): Float64Array =>
  Float64Array.from(matrix.flat(), (entry) => Math.fround(entry + 2 ** -10) - 2 ** -10);

/**
 * The objective at one matrix, kept up to date as entries change. With B = A/128 and T = Λ·C2ᵀ·Γ:
 *
 *   E = tr((B − B*)ᵀ·W·(B − B*)),  W = Tᵀ·diag(ω)·T,  B* = Tᵀ·S7
 *   G = tr(V·B·R·Bᵀ) − ‖B‖²,       V = Tᵀ·diag(1/σ²)·T
 *   O = ‖B·Bᵀ − I‖²
 *
 * G is the first-order loss of coding gain. E + γ·G is quadratic in A, so its slope prices a move;
 * O is priced from the rows of A·Aᵀ that the move touches. A *tap* is an index into the band's entries.
 */
export class BandObjective {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** A, by tap. */
  readonly values: Float64Array;
  /** B* in the unit of A, by tap. */
  readonly exact: Float64Array;
  /** By row·N + column; −1 outside the band. */
  readonly tapAt: Int32Array;
  /** The taps of a column are columnStart[column] up to columnStart[column + 1]. */
  private readonly columnStart: Int32Array;
  private readonly errorForm: Float64Array;
  private readonly gainForm: Float64Array;
  private readonly covariance: Float64Array;
  /** The derivative of E + γ·G by each tap, times 128². */
  private readonly slope: Float64Array;
  /** A·Aᵀ − 128²·I */
  private readonly defect: Float64Array;

  /** Starts at A = 0. */
  constructor(
    readonly size: number,
    theta: number,
    private readonly weights: BandWeights,
  ) {
    const places = range(size).flatMap((column) =>
      range(size).flatMap((row) => (inBand(theta, row, column) ? [{ row, column }] : [])),
    );
    this.rows = Int32Array.from(places, ({ row }) => row);
    this.columns = Int32Array.from(places, ({ column }) => column);
    this.values = new Float64Array(places.length);
    this.tapAt = new Int32Array(size * size).fill(-1);
    this.columnStart = new Int32Array(size + 1);
    places.forEach(({ row, column }, tap) => {
      this.tapAt[row * size + column] = tap;
      this.columnStart[column + 1] = tap + 1;
    });

    const dst7 = sinusoidMatrix('dst7', size);
    const after = coreMatrix('dst7', sinusoidMatrix('dct2', size), true);
    const weighted = (factors: number[], right: Matrix): Float64Array => {
      const scaled = mapEntries(right, (entry, k) => entry * factors[k]);
      return flatten(multiply(transpose(after), scaled));
    };
    const byTap = (matrix: Float64Array, factor: number): Float64Array =>
      Float64Array.from(places, ({ row, column }) => factor * matrix[row * size + column]);
    this.errorForm = weighted(errorWeights(size), after);
    this.gainForm = weighted(
      coefficientVariances(dst7).map((variance) => weights.gamma / variance),
      after,
    );
    this.covariance = flatten(residualCovariance(size));
    this.exact = byTap(flatten(multiply(transpose(after), dst7)), BAND_UNIT);
    this.slope = byTap(weighted(errorWeights(size), dst7), -2 * BAND_UNIT);
    this.defect = new Float64Array(size * size);
    for (let row = 0; row < size; row++) this.defect[row * size + row] = -(BAND_UNIT ** 2);
  }

  /** The derivative of the objective, digits aside, by one tap. */
  derivative(tap: number): number {
    const { size, rows, values, defect, columnStart } = this;
    const column = this.columns[tap];
    let pull = 0;
    for (let other = columnStart[column]; other < columnStart[column + 1]; other++) {
      pull += defect[rows[tap] * size + rows[other]] * values[other];
    }
    return (this.slope[tap] + (4 * this.weights.lambda * pull) / BAND_UNIT ** 2) / BAND_UNIT ** 2;
  }

  /** Adds a step, which may be fractional, to one tap. */
  add(tap: number, step: number): void {
    this.shift(tap, step);
    this.updateSlope(tap, step);
  }

  /**
   * Adds the first `count` integer steps to their taps if that raises the objective by less than
   * `allowance`. Returns the rise, which is 0 if the move was refused.
   */
  attempt(taps: Int32Array, steps: Int32Array, count: number, allowance: number): number {
    const { values, slope, weights } = this;
    let quadratic = 0;
    let quartic = 0;
    let digits = 0;
    let made = 0;
    for (; made < count; made++) {
      const tap = taps[made];
      const step = steps[made];
      const value = values[tap] | 0;
      if (value + step < BAND_MIN || value + step > BAND_MAX) break;
      digits += DIGITS[value + step - BAND_MIN] - DIGITS[value - BAND_MIN];
      let tilt = slope[tap] + step * this.coupling(tap, tap);
      for (let earlier = 0; earlier < made; earlier++) {
        tilt += 2 * steps[earlier] * this.coupling(tap, taps[earlier]);
      }
      quadratic += step * tilt;
      quartic += this.shift(tap, step);
    }
    const rise =
      (quadratic + (weights.lambda * quartic) / BAND_UNIT ** 2) / BAND_UNIT ** 2 + weights.mu * digits;
    if (made === count && rise < allowance) {
      for (let index = 0; index < count; index++) this.updateSlope(taps[index], steps[index]);
      return rise;
    }
    while (made-- > 0) this.shift(taps[made], -steps[made]);
    return 0;
  }

  /** The full N × N matrix for values by tap. */
  matrix(values: Float64Array): Matrix {
    return tabulate(this.size, this.size, (row, column) => values[this.tapAt[row * this.size + column]] ?? 0);
  }

  /** Half the second derivative of E + γ·G by two taps, times 128². */
  private coupling(first: number, second: number): number {
    const { size, rows, columns } = this;
    const pair = rows[first] * size + rows[second];
    const gain = this.gainForm[pair] * this.covariance[columns[first] * size + columns[second]];
    if (columns[first] !== columns[second]) return gain;
    return gain + this.errorForm[pair] - (first === second ? this.weights.gamma : 0);
  }

  private updateSlope(tap: number, step: number): void {
    const { slope } = this;
    for (let other = 0; other < slope.length; other++) slope[other] += 2 * step * this.coupling(tap, other);
  }

  /** Changes one tap and A·Aᵀ with it. Returns the rise of O, times 128⁴. */
  private shift(tap: number, step: number): number {
    const { size, rows, values, defect, columnStart } = this;
    const row = rows[tap];
    const column = this.columns[tap];
    let rise = 0;
    for (let other = columnStart[column], end = columnStart[column + 1]; other < end; other++) {
      const change = step * (other === tap ? 2 * values[tap] + step : values[other]);
      const before = defect[row * size + rows[other]];
      rise += (other === tap ? 1 : 2) * change * (2 * before + change);
      defect[row * size + rows[other]] = defect[rows[other] * size + row] = before + change;
    }
    values[tap] += step;
    return rise;
  }
}
