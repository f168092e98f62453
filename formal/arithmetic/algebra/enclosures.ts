import type { Interval } from '../../../generator/math/integers.js';
import { atomForm, commonPower, type Form, ONE, sumOf } from './forms.js';

/** Σ weight · source / divisor, exactly. The divisor is a power of two, and the source ONE is 1. */
export interface Enclosure {
  weights: Form;
  divisor: bigint;
}

/** An input lane, `lag` vectors ago. */
export interface Sample {
  lane: number;
  lag: number;
}

/** An integer that is taken to vary freely in its interval: an input, or what a rounding drops. */
interface Source {
  interval: Interval;
  sample?: Sample;
  /** The same quantity, one vector earlier. */
  previous?: number;
}

export const UNIT: Enclosure = { weights: atomForm(ONE), divisor: 1n };

/** Σ scale · enclosure / divisor, for a divisor of ± a power of two. */
export function combined(parts: readonly (readonly [bigint, Enclosure])[], divisor = 1n): Enclosure {
  const common = parts.reduce((most, [, part]) => (part.divisor > most ? part.divisor : most), 1n);
  const sign = divisor < 0n ? -1n : 1n;
  const weights = sumOf(parts.map(([scale, part]) => [sign * scale * (common / part.divisor), part.weights]));
  const total = sign * divisor * common;
  const shared = commonPower([total, ...weights.values()]);
  if (shared > 1n) for (const [source, weight] of weights) weights.set(source, weight / shared);
  return { weights, divisor: total / shared };
}

/** Affine arithmetic in whole numbers. It shares nothing with the analysis that chose the wires' widths. */
export class Sources {
  private readonly sources: Source[] = [];

  add(interval: Interval, sample?: Sample): Enclosure {
    return { weights: atomForm(this.sources.push({ interval, sample }) - 1), divisor: 1n };
  }

  /** Every integer that the enclosure can be. */
  bounds({ weights, divisor }: Enclosure): Interval {
    let [low, high] = [0n, 0n];
    for (const [source, weight] of weights) {
      const ends = source === ONE ? { low: 1n, high: 1n } : this.sources[source].interval;
      low += weight * (weight > 0n ? ends.low : ends.high);
      high += weight * (weight > 0n ? ends.high : ends.low);
    }
    const shift = BigInt(divisor.toString(2).length - 1);
    return { low: -(-low >> shift), high: high >> shift };
  }

  /** The same, one vector earlier. */
  previous({ weights, divisor }: Enclosure): Enclosure {
    const earlier = (id: number): number => {
      const { interval, sample } = this.sources[id];
      return (this.sources[id].previous ??=
        this.sources.push({ interval, sample: sample && { ...sample, lag: sample.lag + 1 } }) - 1);
    };
    return {
      weights: new Map([...weights].map(([id, weight]) => [id === ONE ? ONE : earlier(id), weight])),
      divisor,
    };
  }

  /** The inputs that the enclosure weighs, and whether it rises with each. */
  slopes({ weights }: Enclosure): (Sample & { rises: boolean })[] {
    return [...weights].flatMap(([id, weight]) => {
      const sample = id === ONE ? undefined : this.sources[id].sample;
      return sample ? [{ ...sample, rises: weight > 0n }] : [];
    });
  }
}
