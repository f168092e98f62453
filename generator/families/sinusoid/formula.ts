import { OFFSETS, type Sinusoid } from '../../math/sinusoids.js';

/** The orthonormal matrix's entry at row k and column n, as plain text with this size's numbers. */
export function entryFormula(kind: Sinusoid, size: number): string {
  if (kind === 'dht') return `sqrt(1/${size}) (cos(2 pi k n / ${size}) + sin(2 pi k n / ${size}))`;
  const [row, column, extra] = OFFSETS[kind];
  const length = size + extra;
  const axes = Object.entries({ k: row, n: column });
  const factors = axes.map(([index, offset]) => (offset === 0 ? index : `(${index} + ${offset})`));
  const edges = axes.map(([index, offset]) => {
    const places = [0, size - 1].filter((at) => at + offset === 0 || at + offset === length);
    return places.length === 0 ? '' : `, times sqrt(1/2) if ${index} is ${places.join(' or ')}`;
  });
  const wave = kind.startsWith('dct') ? 'cos' : 'sin';
  return `sqrt(2/${length}) ${wave}(pi ${factors.join(' ')} / ${length})${edges.join('')}`;
}
