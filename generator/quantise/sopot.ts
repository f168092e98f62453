import { exponentOf, fractionBits } from '../math/dyadic.js';
import { digitCount } from '../math/integers.js';

// A SOPOT number is a sum of a few signed powers of two, its terms.

/** The fewest signed powers of two that sum to the value. */
export function termCount(value: number): number {
  return value === 0 ? 0 : digitCount(value * 2 ** fractionBits(value));
}

/** The nearest sum of at most `terms` signed powers of two, none below 2^−finest. */
export function nearestSopot(value: number, terms: number, finest = 64): number {
  const step = 2 ** -finest;
  let total = 0;
  for (let term = 0; term < terms && Math.abs(value - total) > step / 2; term++) {
    const rest = value - total;
    const power = Math.max(2 ** exponentOf(rest), step);
    total += Math.sign(rest) * (Math.abs(rest) > 1.5 * power ? 2 * power : power);
  }
  return total;
}

/** The SOPOT number with the fewest terms that is within `tolerance` of the value. */
export function shortestSopot(value: number, tolerance: number): number {
  for (let terms = 0; ; terms++) {
    const nearest = nearestSopot(value, terms, -exponentOf(tolerance));
    if (Math.abs(nearest - value) <= tolerance) return nearest;
  }
}

/** Finer terms than this would widen the adders for little gain: a term is worth about three bits. */
export function finestFor(terms: number): number {
  return Math.min(3 * terms + 3, 50);
}

/** The SOPOT numbers just below and just above the value, `reach` on each side, the nearest first. */
export function sopotNeighbours(value: number, terms: number, finest: number, reach = 1): number[] {
  const step = 2 ** -finest;
  const beyond = (start: number, direction: number): number[] => {
    const found: number[] = [];
    let next = start;
    while (found.length < reach) {
      // Doubling the stride finds the next number with few enough terms.
      for (let stride = 2 * step; termCount(next) > terms; stride *= 2) {
        next = direction * Math.ceil((direction * next) / stride) * stride;
      }
      found.push(next + 0);
      next += direction * step;
    }
    return found;
  };
  const below = Math.floor(value / step) * step;
  return [...beyond(below, -1), ...beyond(below + step, 1)].sort(
    (a, b) => Math.abs(a - value) - Math.abs(b - value),
  );
}
