import { columnOf, range } from '../math/matrix.js';
import { modulo } from '../math/primes.js';
import type { Signal } from '../plan/plan.js';
import type { Rule } from './rule.js';
import { dftPart, locate, positions, type Wave } from './wave.js';

/**
 * Splits an odd factor q off the period T. The columns are taken in groups q·b ± d·stride, d < q/2. As
 *
 *   u·wave(θ + φ) + v·wave(θ − φ) = (u + v)·wave(θ)·cos φ + (u − v)·wave′(θ)·sin φ,
 *
 * the sums and differences go through transforms of period T/q. The q rows that agree modulo that period
 * then differ only in φ: a rotation for the first of them, and a real DFT of length q for the rest.
 */
const splitOddFactor =
  (q: number, stride: number): Rule =>
  (flow, wave, x) => {
    const period = wave.period / q;
    const [same, other]: Wave[] = [wave.sine, !wave.sine].map((sine) => ({ ...wave, sine, period }));
    const upToPeriod = (first: number): number[] =>
      range(Math.floor((period - first) / 2) + 1).map((index) => first + 2 * index);
    const input = flow.extend(wave, 'columns', x);
    const smaller = (part: Wave, column: (b: number) => Signal): ((row: number) => Signal) =>
      flow.extend(part, 'rows', flow.transform(part, positions(part, 'columns').map(column)));

    const centres = smaller(same, (b) => input(q * b));
    const flanks = range((q - 1) / 2).map((index) => {
      const reach = (index + 1) * stride;
      const pairs = upToPeriod(wave.columns).map((b) => {
        const above = input(q * b + reach);
        // On an axis of symmetry the two flanks are one sample.
        return b % period === 0 ? [above, above] : flow.butterfly('pair', above, input(q * b - reach));
      });
      return {
        reach,
        sums: smaller(same, (b) => pairs[b >> 1][0]),
        differences: smaller(other, (b) => flow.signed(wave.sine ? 1 : -1, pairs[b >> 1][1])),
      };
    });

    const y: Signal[] = [];
    for (const residue of upToPeriod(wave.rows)) {
      const rows = range(q).map((p) => residue + 4 * period * p);
      // Starting from a row whose φ is in quarter turns leaves nothing to rotate.
      const first = rows.find((row) => (row * stride) % wave.period === 0) ?? residue;
      const rotated = flanks.map(({ reach, sums, differences }) => {
        const angle = (Math.PI * modulo(first * reach, 4 * wave.period)) / (2 * wave.period);
        return flow.rotate('twiddle', -angle, sums(first), differences(first));
      });
      const cosines = flow.transform(dftPart(false, q), [centres(first), ...columnOf(rotated, 0)]);
      const sines = flow.transform(dftPart(true, q), columnOf(rotated, 1));
      const merged = sines.map((sine, k) => flow.butterfly('merge', cosines[k + 1], sine));
      const spectrum = [cosines[0], ...columnOf(merged, 0), ...columnOf(merged, 1).reverse()];
      for (const p of range(q)) {
        const { lane, sign } = locate(wave, 'rows', first + 4 * period * p);
        if (sign !== 0) y[lane] ??= flow.signed(sign, spectrum[(p * stride) % q]);
      }
    }
    return y;
  };

/** Radix q: groups of neighbouring samples, and no reciprocal cosines (Hsu and Liu 2008). */
export const radix = (q: number): Rule => splitOddFactor(q, 2);

/**
 * For q coprime to T/q, Good's index map makes every rotation vanish. With q = T nothing is left but
 * signs and order, which turn types VI–VIII into type V (Masera, Martina and Masera 2017).
 */
export const primeFactor =
  (q: number): Rule =>
  (flow, wave, x) =>
    splitOddFactor(q, (4 * wave.period) / q)(flow, wave, x);
