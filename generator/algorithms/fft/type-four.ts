import { maxDifference, range } from '../../math/matrix.js';
import type { Pass, Walk } from '../../plan/loops.js';
import type { RealLoops, RealSum, Scaling } from '../../quantise/loops.js';
import { type Complex, Digits, fft, radicesOf, splitScale, turned } from './complex.js';
import { copy, entryOf, type Factor, minus, pass, row, type Row, walk } from './passes.js';

// With M = N/2 and δ = π/4N, the DCT-IV is X[2k] − i·X[N−1−2k] = √(2/N) · Σₙ (x[2n] + i·x[N−1−2n]) · e^(−2πi·nk/M) ·
// e^(−iδ·(4n + 4k + 1)): a turn of each input, an FFT, and a turn of each output.

const TURNS = 1;

const fine = (one: Pass<RealSum>): Pass<RealSum> => ({
  ...one,
  sums: one.sums.map((sum) => ({ ...sum, fine: true })),
});

interface TypeFourOptions {
  /** The side whose word j is sample j. The other's words are in digit-reversed order. */
  natural: 'input' | 'output';
  /** Both turns are by δ·(4n + offset). Any offset but ½ needs a third, constant turn. */
  offset: number;
  lastScale: Scaling;
}

function typeFour(size: number, { natural, offset, lastScale }: TypeFourOptions): RealLoops {
  const digits = new Digits(radicesOf(size / 2));
  const { radices } = digits;
  const place = (at: number[]): number => 2 * digits[natural](at);
  const wordsOf = (at: number[]): Complex => [place(at), size - 1 - place(at)];
  const { passes, sines, gain } = fft(digits, wordsOf);
  const { factor, exponent } = splitScale(gain * Math.sqrt(2 / size));
  const delta = Math.PI / (4 * size);
  const excess = (2 * offset - 1) * delta;

  // Entry 2n is the sine of turn n, and entry N − 1 − 2n its cosine.
  const radius = excess === 0 ? Math.sqrt(factor) : 1;
  const turns = range(size).map((entry) =>
    entry % 2 === 0
      ? radius * Math.sin(delta * (2 * entry + offset))
      : radius * Math.cos(delta * (2 * (size - 1 - entry) + offset)),
  );
  const turn = (at: number[], side: 'input' | 'output'): Row[] => {
    const entry = 2 * digits[side](at);
    return turned(wordsOf(at), entryOf(TURNS, size - 1 - entry), entryOf(TURNS, entry), side === 'output');
  };
  const mend = (at: number[]): Row[] =>
    turned(wordsOf(at), factor * Math.cos(excess), -factor * Math.sin(excess));
  const pair = (at: number[]): number[] => [place(at), place(at) + 1];
  return {
    tables: [sines, turns],
    load: [walk(radices.toReversed(), (at) => pair(at.toReversed()))],
    passes: [
      fine(pass('turn_in', radices, (at) => turn(at, 'input'))),
      ...(excess === 0 ? [] : [fine(pass('turn_all', radices, mend))]),
      ...passes,
      fine(pass('turn_out', radices, (at) => turn(at, 'output'), lastScale)),
    ],
    unload: [walk(radices, pair)],
    exponent,
  };
}

export const dct4Loops = (size: number): RealLoops =>
  typeFour(size, { natural: 'output', offset: 0.5, lastScale: 'output' });

/** The MDCT whose window begins with these N taps, or its synthesis side with the overlap-add. */
export function mdctLoops(window: number[], inverse: boolean): RealLoops {
  const [size, half] = [window.length, window.length / 2];
  const sideOf = (offset: number): RealLoops =>
    typeFour(size, {
      offset,
      ...(inverse ? { natural: 'output', lastScale: 'own' } : { natural: 'input', lastScale: 'output' }),
    });
  // The sine window is the table of turns at offset 1, which is worth the pass that it costs.
  const sharing = sideOf(1);
  const isSine = maxDifference([window], [sharing.tables[TURNS]]) < 2 ** -48;
  const core = isSine ? sharing : sideOf(0.5);
  const tables = isSine ? core.tables : [...core.tables, window];

  // Samples i and N − 1 − i lie where the DCT-IV has its lanes M − 1 − i and M + i. Word N + i is the history.
  const samples: Walk[] = [walk([half, 2], ([i, later]) => [half - 1 - i + later * half])];
  const windowed = ([i]: number[]): Row[] => {
    const [low, high, held] = [half - 1 - i, half + i, size + i];
    const [rising, falling]: Factor[] = [i, size - 1 - i].map((tap) => entryOf(tables.length - 1, tap));
    return inverse
      ? [
          row(low, [held, minus(falling)], [high, rising]),
          row(high, [held, minus(rising)], [high, minus(falling)]),
          copy(held, low),
        ]
      : [
          copy(high, held),
          row(low, [low, minus(falling)], [high, minus(rising)]),
          row(held, [low, rising], [high, minus(falling)]),
        ];
  };
  const folding = fine(pass('window', [half], windowed, inverse ? 'output' : 'own'));
  return inverse
    ? { ...core, tables, passes: [...core.passes, folding], unload: samples }
    : { ...core, tables, load: samples, passes: [folding, ...core.passes] };
}
