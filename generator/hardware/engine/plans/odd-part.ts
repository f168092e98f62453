import { type Matrix, range } from '../../../math/matrix.js';
import type { PlanBuilder } from '../../../plan/builder.js';
import { choose, scaler } from '../../../plan/modes.js';
import { type Signal, ZERO } from '../../../plan/plan.js';
import type { Pass } from '../pass.js';

// The odd part of a DCT-II of 2n points is the symmetric n × n matrix O[j][i] = c((2j+1)(2i+1)), where
// c(m) ≈ cos(πm/4n). Multiplying the odd numbers by u permutes them, up to sign, and c(mu·m') = c(m·um').
// So a few rows of O give all the others, one group a clock, if the inputs are permuted to match.

/** Smaller parts cost more in multiplexers than time-sharing saves. */
const SMALLEST_SHARED = 8;
/** Its powers reach every odd number, up to sign. */
const GENERATOR = 5;

/** The index and sign for which c((2·from + 1) · 5^power) = sign · c(2·index + 1). */
function turned(size: number, from: number, power: number): { index: number; sign: 1 | -1 } {
  const angle = range(power).reduce((odd) => (odd * GENERATOR) % (8 * size), 2 * from + 1);
  const half = Math.min(angle, 8 * size - angle);
  return half < 2 * size
    ? { index: (half - 1) / 2, sign: 1 }
    : { index: (4 * size - half - 1) / 2, sign: -1 };
}

/** How many of the n × n odd part's rows (forward) or columns (inverse) matter after zero-out. */
export function oddCoefficients(size: number, { kernels }: Pass): number {
  const users = kernels.filter((kernel) => kernel.size === 2 * size);
  if (users.some(({ band }) => band)) return size;
  return (users.find(({ type }) => type === 'dct2')?.kept ?? 2 * size) / 2;
}

/** Over how many clocks the n × n odd part is spread. Time-sharing must save more than zero-out would. */
export function oddPhases(size: number, pass: Pass): number {
  const phases = Math.min(size, (2 * size) / pass.lanes);
  return size >= SMALLEST_SHARED && phases > size / oddCoefficients(size, pass) ? phases : 1;
}

export interface OddPartUse {
  /** Rows from this one on are not needed, and are ZERO. */
  rows: number;
  /** With several phases the inputs are held, and the result is whole on the last. */
  phases: number;
  /** Each mode's step, or undefined if its vector is too short for this part. */
  steps: (number | undefined)[];
  /** Zero inputs must give zeros at once, whatever the vector before left in the delays. */
  clears: boolean;
}

/** O times the inputs. */
export function oddPart(
  builder: PlanBuilder,
  name: string,
  matrix: Matrix,
  inputs: Signal[],
  { rows, phases, steps, clears }: OddPartUse,
): Signal[] {
  const size = inputs.length;
  if (phases === 1) {
    const live = range(size).filter((column) => inputs[column] !== ZERO);
    const products = builder.matrix(
      name,
      matrix.slice(0, rows).map((row) => live.map((column) => row[column])),
      live.map((column) => inputs[column]),
    );
    return range(size).map((row) => products[row] ?? ZERO);
  }

  const sliceRows = size / phases;
  const times = scaler(builder, `${name}_sign`);
  const permuted = (phase: number): Signal[] => {
    const lanes: Signal[] = [];
    inputs.forEach((input, from) => {
      const { index, sign } = turned(size, from, phase * sliceRows);
      lanes[index] = times(input, sign);
    });
    return lanes;
  };
  const slice = range(sliceRows).map((row) => turned(size, 0, row).index);
  const operands = choose(
    builder,
    `${name}_turn`,
    steps.map((step) => (step === undefined ? [] : permuted(step % phases))),
  );
  let products = builder.matrix(
    name,
    slice.map((row) => matrix[row]),
    operands,
  );
  const untilLastPhase = (lanes: Signal[]): Signal[] =>
    choose(
      builder,
      `${name}_kept`,
      steps.map((step) => (step === undefined || (step + 1) % phases === 0 ? lanes.map(() => ZERO) : lanes)),
    );
  const results = range(size).map(() => ZERO);
  for (let phase = phases - 1; phase >= 0; phase--) {
    slice.forEach((row, lane) => {
      const { index, sign } = turned(size, row, phase * sliceRows);
      if (index < rows) results[index] = times(products[lane], sign);
    });
    if (phase > 0) products = builder.delay(`${name}_earlier`, clears ? untilLastPhase(products) : products);
  }
  return results;
}
