import { range } from '../../math/matrix.js';
import type { Pass } from '../../plan/loops.js';
import type { RealLoops, RealSum } from '../../quantise/loops.js';
import {
  butterfly,
  type Complex,
  Digits,
  fft,
  radicesOf,
  splitScale,
  sumAndDifference,
  turned,
} from './complex.js';
import { entryOf, type Factor, minus, pass, row, type Row, transposedPass, walk } from './passes.js';

// Makhoul's DCT-II. With v the even samples followed by the odd ones reversed, and V its DFT,
// X[k] − i·X[N−k] = √(2/N) · V[k] · e^(−iπk/2N). V comes from the FFT Z of the M = N/2 points v[2m] + i·v[2m+1]:
// V[k] and V*[M−k] are E ± O · e^(−2πik/N), where 2E = Z[k] + Z*[M−k] and 2i·O = Z[k] − Z*[M−k].

const COSINES = 1;

const wordsAt = (point: number): Complex => [2 * point, 2 * point + 1];

/** From Z to X, for a table of radius · cos(πu/2N). Point k ends as X[k] and X[N−k], and point 0 as X[0] and X[M]. */
function untangling(size: number, radius: number): { inner: Pass<RealSum>[]; outer: Pass<RealSum>[] } {
  const half = size / 2;
  const turn = (u: number): [Factor, Factor] => [entryOf(COSINES, u), entryOf(COSINES, size - u)];
  const overPairs = (
    name: string,
    rows: (k: number, a: Complex, b: Complex) => Row[],
    isLast = false,
  ): Pass<RealSum> =>
    pass(
      name,
      [half / 2 - 1],
      ([i]) => rows(i + 1, wordsAt(i + 1), wordsAt(half - 1 - i)),
      isLast ? 'output' : 'own',
    );
  // The second point holds i·O here, which saves exchanging its words.
  const split = overPairs('split', (_, a, b) => [
    ...sumAndDifference(a[0], b[0], [[a[0], 0.5]], [[b[0], 0.5]]),
    ...sumAndDifference(a[1], b[1], [[a[1], 0.5]], [[b[1], -0.5]]),
  ]);
  const join = overPairs('join', (k, a, b) => {
    const [cos, sin] = turn(4 * k);
    return butterfly(a, b, radius, [minus(sin), cos]);
  });
  const turnOut = overPairs(
    'turn',
    (k, a, b) => {
      const [cos, sin] = turn(half - k);
      return [
        ...turned(a, ...turn(k), true),
        row(b[0], [b[0], cos], [b[1], minus(sin)]),
        row(b[1], [b[0], sin], [b[1], cos]),
      ];
    },
    true,
  );
  const scale = radius ** 2;
  const [edge, cos, sin] = [Math.SQRT1_2, Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)].map(
    (value) => scale * value,
  );
  const ends = (): Row[] => [
    ...sumAndDifference(0, 1, [[0, edge]], [[1, edge]]),
    ...turned(wordsAt(half / 2), cos, -sin),
  ];
  return { inner: [split, join], outer: [turnOut, pass('turn', [], ends, 'output')] };
}

/** The DCT-II, or its transpose, the DCT-III. */
export function dct2Loops(size: number, isTransposed: boolean): RealLoops {
  const half = size / 2;
  // The even samples are half of the points, so the highest digit of a point's number is a bit.
  const radices = [2, ...radicesOf(half / 2)];
  const digits = new Digits(radices);
  const spectrum = isTransposed
    ? // The transposed DFT is the DFT with real and imaginary parts exchanged.
      fft(
        new Digits(radices.toReversed()),
        (at) => wordsAt(digits.output(at.toReversed())).reverse() as Complex,
      )
    : fft(digits, (at) => wordsAt(digits.output(at)));
  const { factor, exponent } = splitScale(spectrum.gain * Math.sqrt(2 / size));
  const radius = Math.sqrt(factor);
  const tables = [spectrum.sines, range(size).map((u) => radius * Math.cos((Math.PI * u) / (2 * size)))];
  const { inner, outer } = untangling(size, radius);

  const samples = [
    walk(radices.slice(1).reverse(), (at) => {
      const [re, im] = wordsAt(digits.output([0, ...at.toReversed()]));
      return [re, size - 1 - re, im, size - 1 - im];
    }),
  ];
  const coefficients = [
    walk([half], ([k]) => [2 * k]),
    walk([], () => [1]),
    walk([half - 1], ([i]) => [size - 1 - 2 * i]),
  ];
  if (!isTransposed)
    return {
      tables,
      load: samples,
      passes: [...spectrum.passes, ...inner, ...outer],
      unload: coefficients,
      exponent,
    };

  // Points 0 and M/2 skip the inner passes, and meet the others at the binary point of the last.
  const [turnIn, ends] = outer;
  const [join, split] = inner.toReversed().map((one) => transposedPass(one, 'own'));
  const stages = spectrum.passes.with(-1, rescaled(spectrum.passes[spectrum.passes.length - 1]));
  const passes = [transposedPass(turnIn, 'own'), join, split, transposedPass(ends, 'previous'), ...stages];
  return { tables, load: coefficients, passes, unload: samples, exponent };
}

const rescaled = (last: Pass<RealSum>): Pass<RealSum> => ({
  ...last,
  sums: last.sums.map((sum) => ({ ...sum, scale: 'output' })),
});
