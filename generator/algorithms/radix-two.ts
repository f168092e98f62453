import { alternatingSign, columnOf, range } from '../math/matrix.js';
import type { Signal } from '../plan/plan.js';
import { Flow, type Rule } from './rule.js';
import { dftPart, locate, type Parity, positions, sizeOf, type Wave } from './wave.js';

/**
 * Types I and II: even rows are symmetric about the middle and odd rows antisymmetric, so each set is a
 * transform of half the period. DCT-II gives DCT-II and DCT-IV; at an odd length it gives DCT-VI and
 * DCT-VIII, which is a DST-VII but for signs and order (Reznik 2013).
 */
export const evenAndOdd: Rule = (flow, wave, x) => {
  const last = x.length - 1;
  const pairs = range(x.length >> 1).map((n) => flow.butterfly('fold', x[n], x[last - n]));
  const halves = ([0, 1] satisfies Parity[]).map((rows) => {
    const half: Wave = { ...wave, period: wave.period / 2, rows };
    const folded = range(sizeOf(half)).map((n) => pairs[n]?.[rows ^ Number(wave.sine)] ?? x[n]);
    return flow.extend(half, 'rows', flow.transform(half, folded));
  });
  return positions(wave, 'rows').map((row) => halves[(row / 2) % 2](row / 2));
};

/** DST-IV is DCT-IV with the inputs reversed and every other output negated. */
export const sineByCosine: Rule = (flow, wave, x) =>
  flow.transform({ ...wave, sine: false }, x.toReversed()).map((y, k) => flow.signed(alternatingSign(k), y));

/**
 * DCT-IV by a DCT-II of the same length (Lee 1984; Park 1987). With φ = π(2n+1)/4N,
 * 2·cos φ·cos (2k+1)φ = cos 2kφ + cos (2k+2)φ.
 */
export const leeSecants: Rule = (flow, wave, x) => {
  const secants = x.map((_, n) => 0.5 / Math.cos((Math.PI * (2 * n + 1)) / (4 * x.length)));
  const y = flow.transform({ ...wave, rows: 0 }, flow.scale('secant', secants, x));
  return y.map((value, k) => (k + 1 < y.length ? flow.combine('merge', [1, 1], [value, y[k + 1]]) : value));
};

/** DCT-IV of even length by N/2 rotations, a DCT-II and a DST-II of half the length (Wang 1984). */
export const wangRotations: Rule = (flow, wave, x) => {
  const half = x.length / 2;
  const rotated = range(half).map((n) =>
    flow.rotate('rotate', (-Math.PI * (2 * n + 1)) / (4 * x.length), x[n], x[x.length - 1 - n]),
  );
  const [cosines, sines] = [false, true].map((sine) =>
    flow.transform({ sine, period: x.length, rows: 0, columns: 1 }, columnOf(rotated, Number(sine))),
  );
  const inner = range(half - 1).flatMap((k) => flow.butterfly('merge', cosines[k + 1], sines[k]).reverse());
  return [cosines[0], ...inner, flow.signed(-1, sines[half - 1])];
};

/** The Hartley transform as the cosine part of a DFT plus its sine part (Park 1987). */
export function hartley(flow: Flow, x: Signal[]): Signal[] {
  const size = x.length;
  const [cosine, sine] = [dftPart(false, size), dftPart(true, size)];
  const pairs = range(sizeOf(sine)).map((n) => flow.butterfly('fold', x[n + 1], x[size - 1 - n]));
  const sums = range(sizeOf(cosine)).map((n) => pairs[n - 1]?.[0] ?? x[n]);
  const even = flow.transform(cosine, sums);
  const odd = flow.transform(sine, columnOf(pairs, 1));
  const merged = odd.map((value, k) => flow.butterfly('merge', even[k + 1], value));
  return range(size).map((k) => {
    const { lane, sign } = locate(sine, 'rows', 2 * k);
    return sign === 0 ? even[k] : merged[lane][sign > 0 ? 0 : 1];
  });
}
