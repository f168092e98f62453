import { alternatingSign, range } from '../math/matrix.js';
import { modulo } from '../math/primes.js';
import { OFFSETS, type Sinusoid } from '../math/sinusoids.js';

export type WaveKind = Exclude<Sinusoid, 'dht'>;

/**
 * Any unnormalised DCT or DST. With rows at positions a and columns at positions b, both counted in half
 * samples from 0 to the period T, its entries are cos or sin(2π·a·b / 4T).
 */
export interface Wave {
  sine: boolean;
  /** The length of the DFT that the transform is a part of: even for types I–IV, odd for V–VIII. */
  period: number;
  /** 1 if the positions are odd, that is, halfway between samples. */
  rows: Parity;
  columns: Parity;
}
export type Parity = 0 | 1;
export type Axis = 'rows' | 'columns';

const across = (axis: Axis): Axis => (axis === 'rows' ? 'columns' : 'rows');

/** The first and last position on an axis. A row or column of zeros is not part of the transform. */
function ends(wave: Wave, axis: Axis): [first: number, last: number] {
  const vanishesAtPeriod = wave.sine === (wave[across(axis)] === 0);
  const limit = wave.period - Number(vanishesAtPeriod);
  return [wave[axis] || (wave.sine ? 2 : 0), limit - modulo(limit - wave[axis], 2)];
}

export function sizeOf(wave: Wave): number {
  const [first, last] = ends(wave, 'rows');
  return Math.max(0, (last - first) / 2 + 1);
}

export function positions(wave: Wave, axis: Axis): number[] {
  const [first] = ends(wave, axis);
  return range(sizeOf(wave)).map((index) => first + 2 * index);
}

/** The row or column at any position is `sign` times that of `lane`; the sign is 0 if it is all zeros. */
export function locate(wave: Wave, axis: Axis, position: number): { lane: number; sign: number } {
  const { period } = wave;
  const turns = Math.round(position / (2 * period));
  const offset = position - 2 * period * turns;
  const [first, last] = ends(wave, axis);
  const distance = Math.abs(offset);
  if (distance < first || distance > last) return { lane: 0, sign: 0 };
  const sign = alternatingSign(turns * wave[across(axis)]) * (wave.sine && offset < 0 ? -1 : 1);
  return { lane: (distance - first) / 2, sign };
}

export function entry({ sine, period }: Wave, row: number, column: number): number {
  return (sine ? Math.sin : Math.cos)((Math.PI * modulo(row * column, 4 * period)) / (2 * period));
}

/** Types I and V: the cosines or the sines of a DFT of this length. */
export function dftPart(sine: boolean, period: number): Wave {
  return { sine, period, rows: 0, columns: 0 };
}

export function waveOf(kind: WaveKind, size: number): Wave {
  const [row, column, extra] = OFFSETS[kind];
  const parity = (offset: number): Parity => (Number.isInteger(offset) ? 0 : 1);
  return {
    sine: kind.startsWith('dst'),
    period: 2 * (size + extra),
    rows: parity(row),
    columns: parity(column),
  };
}

export function kindOf(wave: Wave): WaveKind {
  const type = 1 + wave.columns + 2 * wave.rows + 4 * (wave.period % 2);
  return `${wave.sine ? 'dst' : 'dct'}${type}` as WaveKind;
}

/** Such as `dct4_16`. */
export function nameOf(wave: Wave): string {
  return `${kindOf(wave)}_${sizeOf(wave)}`;
}
