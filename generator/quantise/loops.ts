import type { Progress } from '../errors.js';
import { signedWidth } from '../math/integers.js';
import { largest, type Matrix, pick, range } from '../math/matrix.js';
import { errorBound } from '../plan/error-bound.js';
import { countersOf, indexAt, type LoopPlan, type LoopSum, placesOf, unrollLoops } from '../plan/loops.js';
import { integerPlan } from '../plan/plan.js';
import { signalRanges } from '../plan/signal-ranges.js';
import { type QuantiseOptions, refuseBound } from './quantise.js';

/**
 * Where a result has its binary point: `own` is the best for its pass, `previous` that of the pass before, `kept` that
 * of its operands, and `output` the outputs'. A `copy` keeps it too, and has a weight of ±1.
 */
export type Scaling = 'own' | 'previous' | 'kept' | 'copy' | 'output';
export type RealSum = Omit<LoopSum, 'shift'> & {
  scale: Scaling;
  /** Its weights take one more fraction bit. They are all but positive, so they still fit the multiplier. */
  fine?: boolean;
};

/** Loops with real weights and tables, none above 1. The map is theirs times 2^exponent. */
export interface RealLoops extends LoopPlan<RealSum> {
  exponent: number;
}

/** A binary point is the inputs', the outputs', or that of the pass with this number. */
type Point = number | 'input' | 'output';

/** For each sum of each pass, the binary points of its operands and of its result. */
function pointsOf({ load, passes }: RealLoops): [from: Point, to: Point][][] {
  const points = new Map<number, Point>();
  const sweep = (): [Point, Point][][] => {
    for (const place of placesOf(load)) points.set(place, 'input');
    return passes.map(({ loops, sums }, pass) => {
      const own = sums.map(({ terms, scale }): [Point, Point] => {
        const from = points.get(terms[0].from[0]) ?? 'input';
        const to = { own: pass, previous: pass - 1, kept: from, copy: from, output: 'output' } as const;
        return [from, to[scale]];
      });
      for (const counters of countersOf(loops))
        sums.forEach(({ to }, row) => points.set(indexAt(to, counters), own[row][1]));
      return own;
    });
  };
  // The first sweep finds the points of the history.
  sweep();
  return sweep();
}

/** Weights with `bits` fraction bits, and words with the fraction bits of their points. */
function realised(
  real: RealLoops,
  points: [Point, Point][][],
  bits: number,
  fractionAt: (point: Point) => number,
): LoopPlan {
  const whole = (value: number, unit: number): number =>
    Math.sign(value) * Math.round(Math.abs(value) * 2 ** unit) + 0;
  const units = real.tables.map(() => bits);
  const passes = real.passes.map((pass, index) => ({
    ...pass,
    sums: pass.sums.map(({ to, terms, scale, fine = false }, row): LoopSum => {
      if (scale === 'copy') return { to, terms, shift: 0 };
      const [before, after] = points[index][row].map(fractionAt);
      const unit = bits + Number(fine);
      for (const { table } of terms) if (table) units[table.which] = unit;
      return {
        to,
        terms: terms.map((term) => (term.table ? term : { ...term, weight: whole(term.weight, unit) })),
        shift: unit + before - after,
      };
    }),
  }));
  const tables = real.tables.map((table, which) => table.map((entry) => whole(entry, units[which])));
  return { tables, load: real.load, passes, unload: real.unload };
}

/** Bits of the draft that measures the words. */
const DRAFT_BITS = 24;
/** Room for the errors of the final words. */
const HEADROOM = 1 + 2 ** -10;
/** Outputs by which a format is judged before it is proven. */
const SAMPLED_OUTPUTS = 48;
/** A double holds no finer weight. */
const MOST_WEIGHT_BITS = 50;

/** For each binary point, the signed bits before it that hold its words. */
function wholeBits(real: RealLoops, points: [Point, Point][][], inputWidth: number): Map<Point, number> {
  const { plan, written } = unrollLoops(realised(real, points, DRAFT_BITS, () => 0));
  const ranges = signalRanges(integerPlan(plan), DRAFT_BITS);
  const bits = new Map<Point, number>();
  written.forEach((sums, pass) =>
    sums.forEach((signals, row) => {
      const peak = largest(signals.map((signal) => Number(ranges[signal].high))) * HEADROOM;
      const width = signedWidth({ low: 0n, high: BigInt(Math.ceil(peak)) }) + inputWidth - DRAFT_BITS;
      bits.set(points[pass][row][1], Math.max(width, bits.get(points[pass][row][1]) ?? 0));
    }),
  );
  return bits;
}

/**
 * The integer loops with the smallest multiplier whose outputs are within `maxError` of ideal · x / 2^shift. All weights
 * have one precision, and all words one width, which each pass fills.
 */
export function quantiseLoops(
  real: RealLoops,
  ideal: Matrix,
  options: QuantiseOptions,
  progress?: Progress,
): LoopPlan {
  const { inputWidth, shift, maxError } = options;
  progress?.('Choosing the precision of the FFT');
  const points = pointsOf(real);
  const whole = wholeBits(real, points, inputWidth);
  const outputFraction = real.exponent - shift;
  const format = (bits: number, width: number): LoopPlan =>
    realised(real, points, bits, (point) =>
      point === 'input' ? 0 : point === 'output' ? outputFraction : width - (whole.get(point) ?? 0),
    );
  const boundOf = (loops: LoopPlan, rows: number[]): number => {
    const { plan } = unrollLoops(loops);
    return errorBound({ ...plan, outputs: pick(plan.outputs, rows) }, pick(ideal, rows), options);
  };
  const all = range(ideal.length);
  const stride = 2 * Math.floor(all.length / SAMPLED_OUTPUTS / 2) + 1;
  const sample = all.filter((row) => row % stride === 0 || row === all.length - 1);
  const isSound = (loops: LoopPlan): boolean =>
    loops.passes.every(({ sums }) => sums.every((sum) => sum.shift >= 0));

  // The bound is about ½ + a · 2^−bits + b · 2^−width, with a and b measured where each is all of it.
  const narrowest = Math.max(inputWidth, (whole.get('output') ?? 0) + outputFraction);
  const [coarse, fine] = [12, 40];
  const a = (boundOf(format(coarse, coarse + inputWidth - 2), sample) - 0.5) * 2 ** coarse;
  const b = (boundOf(format(fine, coarse), sample) - 0.5) * 2 ** coarse;
  // A soft multiplier takes two bits of a weight in each row.
  const formats = range(MOST_WEIGHT_BITS / 2 - 1)
    .map((pairs) => 2 * pairs + 4)
    .flatMap((bits) => range(MOST_WEIGHT_BITS).map((extra) => ({ bits, width: narrowest + extra })))
    .filter(({ bits, width }) => 0.7 * a * 2 ** -bits + 0.9 * b * 2 ** -width <= maxError - 0.5)
    .sort((one, other) => (one.bits + 2) * (one.width + 8) - (other.bits + 2) * (other.width + 8));
  const failures = new Map<number, number>();
  for (const { bits, width } of formats) {
    // Weights that fail with three widths of word are too coarse for any.
    if ((failures.get(bits) ?? 0) > 2) continue;
    const loops = format(bits, width);
    if (isSound(loops) && boundOf(loops, sample) <= maxError && boundOf(loops, all) <= maxError) return loops;
    failures.set(bits, (failures.get(bits) ?? 0) + 1);
  }
  return refuseBound(boundOf(format(MOST_WEIGHT_BITS, MOST_WEIGHT_BITS + inputWidth - 2), all), options);
}

/** Real loops as they are, for counting their operations. */
export const unshifted = (real: RealLoops): LoopPlan => ({
  ...real,
  passes: real.passes.map((pass) => ({ ...pass, sums: pass.sums.map((sum) => ({ ...sum, shift: 0 })) })),
});
