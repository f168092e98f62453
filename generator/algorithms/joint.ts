import { alternatingSign, type Matrix, range, strided, tabulate } from '../math/matrix.js';
import { type Sinusoid, sinusoidMatrix } from '../math/sinusoids.js';
import { buildPlan, chain, PlanBuilder } from '../plan/builder.js';
import { type Plan, type Signal, ZERO } from '../plan/plan.js';
import { foldScales } from '../plan/scales/fold.js';
import { type Algorithm, fastPlan } from './index.js';
import { transposed } from './recursion.js';
import { scalingPlan } from './scaling.js';

/** What a joint core of an odd size offers, in the order of `in_type`. */
export function jointModes(size: number): [kind: Sinusoid, size: number][] {
  return [
    ['dct2', size],
    ['dst7', (size - 1) / 2],
    ['dct6', (size + 1) / 2],
  ];
}

/** One matrix per mode. The shorter transforms use the low lanes, ignore the others and give zero there. */
export function jointMatrices(size: number): Matrix[] {
  return jointModes(size).map(([kind, length]) => {
    const matrix = sinusoidMatrix(kind, length);
    return tabulate(size, size, (k, n) => matrix[k]?.[n] ?? 0);
  });
}

/** The DCT-VI and the DST-VII, with the 1/√2 of the butterflies on the inputs that come from one. */
type Halves = [cosine: Plan, sine: Plan];

function forward(builder: PlanBuilder, x: Signal[], [cosine, sine]: Halves): Signal[] {
  const half = sine.inputs;
  const pairs = range(half).map((n) => builder.butterfly('fold', x[n], x[2 * half - n]));
  const alone = pairs.map((_, n) => builder.combine('boost', [Math.SQRT2], [x[n]]));
  const sums = builder.select('dct6_in', [pairs.map(([sum]) => sum), alone, alone]);
  const differences = builder.select('dst7_in', [pairs.map(([, gap]) => gap).reverse(), alone, alone]);
  const even = builder.embed(cosine, [...sums, x[half]]);
  const odd = builder.embed(sine, differences);
  const signed = builder.scale('sign', range(half).map(alternatingSign), odd);
  return builder.select('chosen', [
    x.map((_, k) => (k % 2 === 0 ? even : signed)[k >> 1]),
    x.map((_, k) => odd[k] ?? ZERO),
    x.map((_, k) => even[k] ?? ZERO),
  ]);
}

/** Transposing `forward` as a whole would mask and add where one multiplexer does. */
function backward(builder: PlanBuilder, y: Signal[], [cosine, sine]: Halves): Signal[] {
  const half = sine.inputs;
  const [even, odd] = [0, 1].map((parity) => strided(y, 2, parity));
  const signed = builder.scale('sign', range(half).map(alternatingSign), odd);
  const [low, lower] = [y.slice(0, half + 1), y.slice(0, half)];
  const sums = builder.embed(transposed(cosine), builder.select('dct7_in', [even, low, low]));
  const differences = builder.embed(transposed(sine), builder.select('dst6_in', [signed, lower, lower]));
  const pairs = range(half).map((n) => builder.butterfly('unfold', sums[n], differences[half - 1 - n]));
  const alone = builder
    .select('alone', [differences, differences, sums.slice(0, half)])
    .map((value) => builder.combine('boost', [Math.SQRT2], [value]));
  return builder.select('chosen', [
    [...pairs.map(([left]) => left), sums[half], ...pairs.map(([, right]) => right).reverse()],
    y.map((_, n) => alone[n] ?? ZERO),
    y.map((_, n) => (n === half ? sums[half] : (alone[n] ?? ZERO))),
  ]);
}

/**
 * DCT-II of 2N + 1 samples is a DCT-VI of the sums of mirrored samples and a DST-VII of their differences
 * (Reznik 2013), so its multipliers serve all three. The shorter two are √2 larger, which takes N more.
 */
export function jointPlan(size: number, algorithm: Algorithm, inverse = false, searches = 0): Plan {
  const half = (size - 1) / 2;
  const inner = (kind: Sinusoid, length: number): Plan => {
    const weights = range(length).map((n) => (n < half ? Math.SQRT1_2 : 1));
    return foldScales(chain(scalingPlan('scaled', weights), fastPlan(kind, length, algorithm)), searches);
  };
  const halves: Halves = [inner('dct6', half + 1), inner('dst7', half)];
  return buildPlan(
    size,
    (builder, lanes) => (inverse ? backward : forward)(builder, lanes, halves),
    jointModes(size).map(([kind]) => kind),
  );
}
