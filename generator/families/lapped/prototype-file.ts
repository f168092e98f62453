import { Refusal } from '../../errors.js';
import type { UserFile } from '../../formats/read-file.js';
import type { Reading } from '../../formats/reading.js';
import { LIST, numbersOf, tableOf } from '../../formats/table.js';
import { largest, maxDifference, sum } from '../../math/matrix.js';
import { type Lattice, latticePrototype, prototypeLattice } from './maths/lattice.js';
import { nearestReconstructing, type Violation, worstViolation } from './maths/reconstruction.js';
import { mirror } from './maths/windows.js';

/** How far taps may be from ones that reconstruct, which lets through those typed to three or four decimals. */
const TOLERANCE = 0.002;
/** A smaller correction is not worth a note. */
const UNNOTICED = 1e-6;

export const MOST_OVERLAP = 8;

/** A user's taps as lattices, with what was done to them. */
export interface Taps {
  lattice: Lattice;
  warnings: string[];
}

/** The taps in a file, row by row. A first column that counts the rows is left out. */
export function tapsOf(file: UserFile, reading?: Reading): number[] {
  return numbersOf(tableOf(file, { ...LIST, mayBeIndexed: true }, reading)).flat();
}

const short = (value: number): number => Number(value.toPrecision(5));

/** The factor that the taps are larger by than ones whose squares sum to N. */
function scaleOf(taps: number[], size: number, subject: string): number {
  const peak = largest(taps.map(Math.abs));
  if (peak === 0) throw new Refusal(`${subject} cannot reconstruct: every tap is 0.`);
  return peak * Math.sqrt(sum(taps.map((tap) => (tap / peak) ** 2)) / size);
}

/** `explain` words a missed condition. */
function latticeOf(
  given: number[],
  size: number,
  scale: number,
  subject: string,
  explain: (violation: Violation) => string,
): Taps {
  const taps = given.map((tap) => tap / scale);
  const last = taps.length - 1;
  const odd = taps.findIndex((tap, n) => Math.abs(tap - taps[last - n]) > TOLERANCE);
  if (odd >= 0) {
    throw new Refusal(
      `${subject} cannot reconstruct: it is not symmetric. Counting from 0, tap ${odd} is ${short(given[odd])} ` +
        `and tap ${last - odd} is ${short(given[last - odd])}.\nMake its second half the mirror image of its first.`,
    );
  }
  const violation = worstViolation(taps, size);
  if (violation.error <= TOLERANCE) {
    const lattice = prototypeLattice(nearestReconstructing(taps, size), size);
    const moved = maxDifference([latticePrototype(lattice)], [taps]);
    const warnings = [
      Math.abs(scale - 1) > TOLERANCE &&
        `The taps were divided by ${short(scale)}, to make the bank orthonormal.`,
      moved > UNNOTICED &&
        `The taps were moved by up to ${moved.toPrecision(2)}, so that they reconstruct exactly.`,
    ].filter((warning) => warning !== false);
    if (moved <= 5 * TOLERANCE) return { lattice, warnings };
  }
  throw new Refusal(`${subject} cannot reconstruct: ${explain(violation)}`);
}

/** An MDCT window, or its first half. Integers are fixed point, with 1 at a power of two. */
export function windowTaps(given: number[], size: number): Taps {
  if (given.length !== size && given.length !== 2 * size) {
    const other = given.length % 4 === 0 ? `, or use --size ${given.length / 2}` : '';
    throw new Refusal(
      `--window has ${given.length} values, which does not fit --size ${size}.\n` +
        `Give ${2 * size} values, or the first ${size}${other}.`,
    );
  }
  const taps = given.length === size ? mirror(given) : given;
  const measured = scaleOf(taps, size, '--window');
  const unit = measured > 64 && taps.every(Number.isInteger) ? 2 ** Math.round(Math.log2(measured)) : 1;
  const normalised = taps.map((tap) => tap / measured);
  const remedy =
    worstViolation(normalised, size).error <= TOLERANCE
      ? `Divide every value by ${short(measured)}.`
      : given.length === size
        ? `Its ${size} values were taken as the first half of ${2 * size}.`
        : 'Use a power-complementary window, such as sine or kbd.';
  return latticeOf(
    taps,
    size,
    unit,
    '--window',
    ({ phase, value }) =>
      `w[${phase}]^2 + w[${phase + size}]^2 is ${short(value)}, and the Princen-Bradley condition needs 1.\n${remedy}`,
  );
}

/** A cosine-modulated bank's prototype, at any scale. */
export function prototypeTaps(given: number[], size: number, overlap?: number): Taps {
  const fitting = given.length / (2 * size);
  const fits = Number.isInteger(fitting) && fitting >= 1 && fitting <= MOST_OVERLAP;
  if (!fits || fitting !== (overlap ?? fitting)) {
    const nearest = overlap ?? Math.min(Math.max(Math.round(fitting), 1), MOST_OVERLAP);
    throw new Refusal(
      `--prototype has ${given.length} taps, and --size ${size} with --overlap ${nearest} needs ${2 * size * nearest}.\n` +
        (fits ? `Use --overlap ${fitting}.` : 'A prototype has 2 x overlap x size taps.'),
    );
  }
  return latticeOf(
    given,
    size,
    scaleOf(given, size, '--prototype'),
    '--prototype',
    ({ phase, lag, value }) => {
      const taps = `taps ${phase}, ${phase + size} and so on`;
      const cause =
        lag === 0
          ? `its ${taps} hold ${short(value)} of their share of its energy, not 1`
          : `its ${taps} have a correlation of ${short(value)} with those ${lag} later, not 0`;
      return `${cause}.\nIts polyphase components must be power complementary; "dctgen design prototype" finds such a bank.`;
    },
  );
}
