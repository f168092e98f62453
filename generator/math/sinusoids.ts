import { mapEntries, type Matrix, range, tabulate } from './matrix.js';

export const SINUSOIDS = [
  'dct1',
  'dct2',
  'dct3',
  'dct4',
  'dct5',
  'dct6',
  'dct7',
  'dct8',
  'dst1',
  'dst2',
  'dst3',
  'dst4',
  'dst5',
  'dst6',
  'dst7',
  'dst8',
  'dht',
] as const;
export type Sinusoid = (typeof SINUSOIDS)[number];

/** Entry (k, n) is wave(π·(k + row)·(n + column) / (N + length)). */
export const OFFSETS: Record<Exclude<Sinusoid, 'dht'>, [row: number, column: number, length: number]> = {
  dct1: [0, 0, -1],
  dct2: [0, 0.5, 0],
  dct3: [0.5, 0, 0],
  dct4: [0.5, 0.5, 0],
  dct5: [0, 0, -0.5],
  dct6: [0, 0.5, -0.5],
  dct7: [0.5, 0, -0.5],
  dct8: [0.5, 0.5, 0.5],
  dst1: [1, 1, 1],
  dst2: [1, 0.5, 0],
  dst3: [0.5, 1, 0],
  dst4: [0.5, 0.5, 0],
  dst5: [1, 1, 0.5],
  dst6: [1, 0.5, 0.5],
  dst7: [0.5, 1, 0.5],
  dst8: [0.5, 0.5, -0.5],
};

/** The bare cosines or sines, with no normalising factor. */
export function unnormalisedMatrix(kind: Sinusoid, size: number): Matrix {
  if (kind === 'dht') {
    return tabulate(size, size, (k, n) => {
      const angle = (2 * Math.PI * ((k * n) % size)) / size;
      return Math.cos(angle) + Math.sin(angle);
    });
  }
  const [row, column, extra] = OFFSETS[kind];
  const length = size + extra;
  const wave = kind.startsWith('dct') ? Math.cos : Math.sin;
  // Reducing the angle in exact arithmetic keeps every entry within a few ulps at any size.
  return tabulate(size, size, (k, n) =>
    wave((Math.PI * (((k + row) * (n + column)) % (2 * length))) / length),
  );
}

/** The orthonormal matrix is diag(rows) · unnormalised · diag(columns). */
export function normalisation(kind: Sinusoid, size: number): { rows: number[]; columns: number[] } {
  const weights = (weight: (index: number) => number): number[] => range(size).map(weight);
  if (kind === 'dht') return { rows: weights(() => Math.sqrt(1 / size)), columns: weights(() => 1) };
  const [row, column, extra] = OFFSETS[kind];
  const length = size + extra;
  // A point on an axis of symmetry counts half.
  const edge = (position: number): number => (position === 0 || position === length ? 0.5 : 1);
  return {
    rows: weights((k) => Math.sqrt((2 * edge(k + row)) / length)),
    columns: weights((n) => Math.sqrt(edge(n + column))),
  };
}

/** The orthonormal transform; `size` is the number of samples. */
export function sinusoidMatrix(kind: Sinusoid, size: number): Matrix {
  const { rows, columns } = normalisation(kind, size);
  return mapEntries(unnormalisedMatrix(kind, size), (entry, k, n) => entry * rows[k] * columns[n]);
}

/** "DCT-II" for dct2. */
export function sinusoidTitle(kind: Sinusoid): string {
  if (kind === 'dht') return 'Hartley transform';
  const numerals = ['I', 'II', 'III', 'IV', 'V', 'VI', 'VII', 'VIII'];
  return `${kind.slice(0, 3).toUpperCase()}-${numerals[Number(kind[3]) - 1]}`;
}
