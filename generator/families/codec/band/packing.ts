import { type Matrix, range } from '../../../math/matrix.js';
import { inBand } from './matrix.js';

/** The entries inside the band as text, with a semicolon between rows. */
export function packBand(adjustment: Matrix, theta: number): string {
  return adjustment
    .map((entries, row) => entries.filter((_, column) => inBand(theta, row, column)).join(' '))
    .join(';');
}

export function unpackBand(text: string, theta: number): Matrix {
  return text.split(';').map((line, row, lines) => {
    const entries = line.split(' ').map(Number);
    let next = 0;
    return range(lines.length).map((column) => (inBand(theta, row, column) ? entries[next++] : 0));
  });
}
