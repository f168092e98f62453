import { dot, largest, range } from '../../math/matrix.js';
import { primeFactors } from '../../math/primes.js';
import { lastIndex, type Pass, turnsOf } from '../../plan/loops.js';
import type { RealSum } from '../../quantise/loops.js';
import { entryOf, type Factor, minus, pass, row, type Row } from './passes.js';

// A complex FFT of M points in place, by decimation in time. A point is named by a digit for each stage. The first
// stage's digit is the highest of an input's number and the lowest of an output's.

/** The words of a complex number. */
export type Complex = [re: number, im: number];

/** The FFT's sines are the first table of every plan that has one. */
const SINES = 0;

export class Digits {
  readonly points: number;
  /** What each digit counts in the number of an input, and of an output. */
  readonly inputSteps: number[];
  readonly outputSteps: number[];

  constructor(readonly radices: number[]) {
    this.points = turnsOf(radices);
    this.outputSteps = radices.map((_, stage) => turnsOf(radices.slice(0, stage)));
    this.inputSteps = radices.map((_, stage) => turnsOf(radices.slice(stage + 1)));
  }

  input(digits: number[]): number {
    return dot(digits, this.inputSteps);
  }

  output(digits: number[]): number {
    return dot(digits, this.outputSteps);
  }
}

/** Largest first, since the first stage has no twiddles and an odd radix has the most. */
export const radicesOf = (points: number): number[] => primeFactors(points).reverse();

/** z · (cos − i·sin), in place. */
export function turned([re, im]: Complex, cos: Factor, sin: Factor, conjugate = false): Row[] {
  const [across, along] = conjugate ? [sin, minus(cos)] : [minus(sin), cos];
  return [row(re, [re, cos], [im, sin]), row(im, [re, across], [im, along])];
}

/** [to = shared + more, other = shared − more]. A sequencer makes the second from the first. */
export function sumAndDifference(to: number, other: number, shared: Row['terms'], more: Row['terms']): Row[] {
  const less = more.map(([from, factor]): Row['terms'][number] => [from, minus(factor)]);
  return [row(to, ...shared, ...more), row(other, ...shared, ...less)];
}

/** a · weight ± b · (cos − i·sin), in place. */
export function butterfly(a: Complex, b: Complex, weight: number, turn?: [cos: Factor, sin: Factor]): Row[] {
  const products = turn
    ? turned(b, ...turn).map(({ terms }) => terms)
    : b.map((word) => row(0, [word, 1]).terms);
  return [0, 1].flatMap((part) => sumAndDifference(a[part], b[part], [[a[part], weight]], products[part]));
}

/** Half the DFT of an odd number of points, in two passes: half sums and differences of mirrored points, then the rest. */
function oddDft(points: Complex[], step: 'pairs' | 'rest'): Row[] {
  const radix = points.length;
  const halves = range(radix >> 1).map((index) => index + 1);
  return halves
    .flatMap((k) =>
      [0, 1].flatMap((part) => {
        const [own, mirror] = [points[k][part], points[radix - k][part]];
        if (step === 'pairs') return sumAndDifference(own, mirror, [[own, 0.5]], [[mirror, 0.5]]);
        const angle = (j: number): number => (2 * Math.PI * j * k) / radix;
        return sumAndDifference(
          own,
          mirror,
          [
            [points[0][part], 0.5],
            ...halves.map((j): [number, Factor] => [points[j][part], Math.cos(angle(j))]),
          ],
          halves.map((j) => [points[radix - j][1 - part], (part === 0 ? 1 : -1) * Math.sin(angle(j))]),
        );
      }),
    )
    .concat(
      (step === 'pairs' ? [] : [0, 1]).map((part) =>
        row(
          points[0][part],
          [points[0][part], 0.5],
          ...halves.map((j): [number, Factor] => [points[j][part], 1]),
        ),
      ),
    );
}

export interface Fft {
  passes: Pass<RealSum>[];
  /** sin(2π · u / M), as far as the passes read it. */
  sines: number[];
  /** The DFT is this many times what the passes give. */
  gain: number;
}

/** `wordsOf` places the point with these digits; M must be a multiple of 4. */
export function fft(digits: Digits, wordsOf: (digits: number[]) => Complex): Fft {
  const { radices, points, inputSteps, outputSteps } = digits;
  const passes = radices.flatMap((radix, stage) => {
    const name = `fft${stage + 1}`;
    const others = radices.with(stage, 1);
    const group = (counters: number[]): Complex[] =>
      range(radix).map((j) => wordsOf(counters.with(stage, j)));
    const twiddle = (counters: number[], j: number): [Factor, Factor] => {
      const angle = j * inputSteps[stage] * dot(counters.slice(0, stage), outputSteps);
      return [entryOf(SINES, angle + points / 4), entryOf(SINES, angle)];
    };
    // After one stage of radix 2, the twiddles of another are 1 and −i, which take no table.
    if (stage === 1 && radix === 2 && radices[0] === 2) {
      return pass(name, others.with(0, 1), (counters) => {
        const [[a, b], [c, d]] = [0, 1].map((digit) => group(counters.with(0, digit)));
        const quarter = [0, 1].flatMap((part) =>
          sumAndDifference(c[part], d[part], [[c[part], 1]], [[d[1 - part], part === 0 ? 1 : -1]]),
        );
        return [...butterfly(a, b, 1), ...quarter];
      });
    }
    if (radix === 2) {
      return pass(name, others, (counters) => {
        const [a, b] = group(counters);
        return butterfly(a, b, 1, stage === 0 ? undefined : twiddle(counters, 1));
      });
    }
    const twiddles = range(stage === 0 ? 0 : radix - 1).map((index) =>
      pass(name, others, (at) => turned(group(at)[index + 1], ...twiddle(at, index + 1)), 'kept'),
    );
    return [
      ...twiddles,
      pass(name, others, (counters) => oddDft(group(counters), 'pairs'), 'kept'),
      pass(name, others, (counters) => oddDft(group(counters), 'rest')),
    ];
  });
  const entries = passes.flatMap(({ loops, sums }) =>
    sums.flatMap(({ terms }) => terms.map(({ table }) => (table ? lastIndex(table.entry, loops) : 0))),
  );
  return {
    passes,
    sines: range(largest(entries) + 1).map((u) => Math.sin((2 * Math.PI * u) / points)),
    gain: 2 ** radices.filter((radix) => radix > 2).length,
  };
}

/** A scale as factor · 2^exponent, with the factor in (½, 1]. */
export function splitScale(scale: number): { factor: number; exponent: number } {
  const exponent = Math.ceil(Math.log2(scale) - 1e-12) + 0;
  return { factor: Math.min(1, scale / 2 ** exponent), exponent };
}
