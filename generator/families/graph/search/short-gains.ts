import { exponentOf, fractionBits } from '../../../math/dyadic.js';
import { digitCount } from '../../../math/integers.js';
import { distinct, distinctBy, minBy, range } from '../../../math/matrix.js';
import { type Fit, fitError, type FitProblem, leastSquaresOn, type Term } from './sparse-fit.js';

// A fit that may be some way off needs no exact gains. They are rounded one by one, and each time those that
// are still free make up for it. A beam keeps the best few for each count of signed digits.

const MOST_BITS = 30;
const BEAM = 6;
/** Choices that are this many digits behind the best seldom catch up. */
const DIGITS_BEHIND = 4;

interface Choice {
  gains: number[];
  digits: number;
  error: number;
}

const oddPart = (gain: number): number => (gain === 0 ? 0 : Math.abs(gain) * 2 ** fractionBits(gain));

/** The signed digits of short gains. One that repeats an earlier one but for a shift costs a single adder. */
export function gainDigits(gains: number[]): number {
  const parts = gains.map(oddPart);
  return parts.reduce((total, part, at) => {
    const digits = digitCount(part);
    return total + (parts.indexOf(part) < at ? Math.min(digits, 1) : digits);
  }, 0);
}

/** Zero, the gains so far, and the neighbours of `gain` on ever finer grids. */
function roundings(gain: number, earlier: number[]): number[] {
  const steps = gain === 0 ? [] : range(MOST_BITS).map((bits) => 2 ** (exponentOf(gain) - bits));
  const near = steps.flatMap((step) => [Math.floor(gain / step) * step, Math.ceil(gain / step) * step]);
  return distinct([0, ...earlier.map((other) => Math.sign(gain) * Math.abs(other) + 0), ...near]);
}

function survivors(choices: Choice[]): Choice[] {
  const sorted = choices.sort((a, b) => a.digits - b.digits || a.error - b.error);
  const kept = range(DIGITS_BEHIND + 1).flatMap((behind) =>
    sorted.filter(({ digits }) => digits === sorted[0].digits + behind).slice(0, BEAM),
  );
  // The most accurate one can always be finished.
  const safest = minBy(sorted, ({ error }) => error);
  return distinctBy([...kept, safest], ({ gains }) => gains.join());
}

/** The terms with the fewest signed digits found whose error is at most `limit`. */
export function shortGains(problem: FitProblem, fit: Fit, fitted: Term[], limit: number): Term[] | undefined {
  const atoms = fitted.toSorted((a, b) => Math.abs(b.gain) - Math.abs(a.gain));
  const termsOf = (gains: number[]): Term[] => atoms.map(({ atom }, at) => ({ atom, gain: gains[at] }));
  let choices: Choice[] = [{ gains: atoms.map(({ gain }) => gain), digits: 0, error: 0 }];
  for (const [at, { atom }] of atoms.entries()) {
    const free = atoms.slice(at + 1).map((term) => term.atom);
    const standIn = leastSquaresOn({ ...problem, target: problem.atoms[atom] }, free);
    const shares = atoms.map((term) => standIn.find((other) => other.atom === term.atom)?.gain ?? 0);
    const next = choices.flatMap(({ gains }) =>
      roundings(gains[at], gains.slice(0, at)).flatMap((rounded): Choice[] => {
        const moved = gains.map((gain, k) => (k === at ? rounded : gain + shares[k] * (gains[at] - rounded)));
        const error = fitError(problem, fit, termsOf(moved));
        return error <= limit ? [{ gains: moved, digits: gainDigits(moved.slice(0, at + 1)), error }] : [];
      }),
    );
    if (next.length === 0) return undefined;
    choices = survivors(next);
  }
  const best = choices.find(({ gains }) => gains.some(Boolean));
  return (
    best &&
    termsOf(best.gains)
      .filter(({ gain }) => gain !== 0)
      .sort((a, b) => a.atom - b.atom)
  );
}
