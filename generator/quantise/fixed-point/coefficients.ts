import { exponentOf, fractionBits, significantBits } from '../../math/dyadic.js';
import { largest, range } from '../../math/matrix.js';
import type { Wiring } from '../../plan/flow.js';
import { signalOffsets } from '../../plan/plan.js';

/** The entries of one stage that share a magnitude. They round alike, so the stage keeps its symmetries. */
export interface Coefficient {
  magnitude: number;
  /** Its entries, as edges of the wiring, and the signal that each helps to define. */
  edges: number[];
  signals: number[];
  /** The most fraction bits that keep every entry of the stage a safe integer. */
  finest: number;
  /** The largest magnitude in its stage. */
  scale: number;
}

export interface Coefficients {
  /** Those that are to be rounded. */
  free: Coefficient[];
  /** A weight per edge: the value of each entry that stays exact, and the sign of the others. */
  fixed: Float64Array;
}

/** An entry with more significant bits than this is taken for a real number, not a dyadic one. */
const DYADIC_BITS = 26;
/** What floating point does to a product of a few exact factors, such as √2 · √2. */
const ULPS = 2 ** -49;

function snapped(value: number): number {
  const unit = 2 ** (exponentOf(value) - 12);
  const nearest = Math.round(value / unit) * unit;
  return Math.abs(nearest - value) <= ULPS * Math.abs(value) ? nearest : value;
}

/**
 * Finds each stage's distinct magnitudes, taking as equal those within `tolerance` of its largest.
 * A stage of integer or dyadic entries has none to round, and with `keep` nor has any other that fits.
 */
export function findCoefficients(wiring: Wiring, tolerance = ULPS, keep = false): Coefficients {
  const { plan, starts, weights } = wiring;
  const offsets = signalOffsets(plan);
  const free: Coefficient[] = [];
  const fixed = new Float64Array(weights.length);
  for (const index of range(plan.stages.length)) {
    const entries = range(offsets[index + 1] - offsets[index]).flatMap((lane) => {
      const signal = offsets[index] + lane;
      return range(starts[signal + 1] - starts[signal]).map((term) => {
        const edge = starts[signal] + term;
        return { signal, edge, magnitude: Math.abs(weights[edge]) };
      });
    });
    const scale = largest(entries.map(({ magnitude }) => magnitude));
    const finest = 51 - exponentOf(scale);
    const exactValue = (value: number): number => {
      if (keep || Number.isSafeInteger(value)) return value;
      return Math.abs(value) <= ULPS * scale ? 0 : snapped(value);
    };
    const isExact = entries.every(({ magnitude }) => {
      const value = exactValue(magnitude);
      const short = keep || Number.isInteger(value) || significantBits(value) <= DYADIC_BITS;
      return short && fractionBits(value) <= finest + 1;
    });
    if (isExact) {
      for (const { edge } of entries) fixed[edge] = exactValue(weights[edge]);
      continue;
    }
    let current: Coefficient | undefined;
    for (const { signal, edge, magnitude } of entries.sort((a, b) => a.magnitude - b.magnitude)) {
      if (magnitude <= ULPS * scale) continue;
      fixed[edge] = Math.sign(weights[edge]);
      if (snapped(magnitude) === 1) continue;
      if (!current || magnitude - current.magnitude > tolerance * scale) {
        current = { magnitude: snapped(magnitude), edges: [], signals: [], finest, scale };
        free.push(current);
      }
      current.edges.push(edge);
      current.signals.push(signal);
    }
    // A unit entry is free in hardware, but beside a huge one it is too fine to hold.
    if (finest < 0) for (const { edge, magnitude } of entries) if (snapped(magnitude) === 1) fixed[edge] = 0;
  }
  return { free, fixed };
}

/** A weight per edge, with values[k] for the magnitude of coefficient k. */
export function weightsFor({ free, fixed }: Coefficients, values: ArrayLike<number>): Float64Array {
  const weights = fixed.slice();
  free.forEach(({ edges }, k) => {
    for (const edge of edges) weights[edge] = fixed[edge] * values[k];
  });
  return weights;
}
