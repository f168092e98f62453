import { distinct, minBy, range, sum } from '../../math/matrix.js';

// A weight that changes every clock is written in base 4. Each place has the digits 0, 1, −1 and either 2
// or −2, so one bit of a partial product depends on two bits of the sample and two of the digit: one LUT4.

/** The fourth digit of each place, lowest place first. */
type DigitSystem = (2 | -2)[];

/** weights[i] = base + Σ 4^place · digits[place][i], where the base is zero or a power of two. */
export interface Spelling {
  base: number;
  digits: number[][];
}

/** The digits of each place, or undefined if a weight is out of the system's range. */
function digitsOf(weights: number[], system: DigitSystem): number[][] | undefined {
  let rests = weights;
  const places = system.map((two) => {
    const digits = rests.map((rest) => [0, 1, two, -1][rest & 3]);
    rests = rests.map((rest, index) => (rest - digits[index]) / 4);
    return digits;
  });
  return rests.every((rest) => rest === 0) ? places : undefined;
}

/** The weights in every system of the fewest places that holds them. */
function shortestDigits(weights: number[]): number[][][] {
  for (let places = 0; ; places++) {
    const found = range(2 ** places).flatMap((signs) => {
      const digits = digitsOf(
        weights,
        range(places).map((place) => ((signs >> place) & 1 ? -2 : 2)),
      );
      return digits ? [digits] : [];
    });
    if (found.length > 0) return found;
  }
}

/** In LUTs for a sample of 16 bits: a row to add each term, a row to pick each that varies, and a bit more for a double. */
function rowsCost({ base, digits }: Spelling): number {
  const costs = digits.map(distinct).map((used) => {
    const rows = used.length > 1 ? 2 : Number(used[0] !== 0);
    return rows * (used.some((digit) => Math.abs(digit) === 2) ? 17 : 16);
  });
  return sum(costs) + (base === 0 ? 0 : 16);
}

/** The cheapest way to write all the weights of one multiplier. */
export function spell(weights: number[]): Spelling {
  const least = Math.min(...weights);
  const nearby = least > 0 ? [Math.floor, Math.ceil].map((round) => 2 ** round(Math.log2(least))) : [];
  const spellings = [0, ...nearby].flatMap((base) =>
    shortestDigits(weights.map((weight) => weight - base)).map((digits) => ({ base, digits })),
  );
  return minBy(spellings, rowsCost);
}
