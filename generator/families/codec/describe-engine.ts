import type { Description } from '../../plan/design.js';
import { BAND_WARNING } from './band/options.js';
import type { EngineOptions } from './engine-options.js';
import { passShifts } from './shifts.js';

export function describeEngine(request: EngineOptions & { maxSize: number }): Description {
  const { standard = 'vvc', theta, guardBits: guard, maxSize, lanes, inverse, bitDepth } = request;
  const codec = standard.toUpperCase();
  const band = theta !== undefined;
  const { rows, columns, alone } = passShifts(inverse, bitDepth);
  const byDepth = (shift: number): string => `${bitDepth} − ${bitDepth - shift}`;
  const only = (condition: boolean, text: string): string => (condition ? ` ${text}` : '');
  const vvc = standard === 'vvc';
  return {
    title:
      `${inverse ? 'Inverse' : 'Forward'} 2-D transform of ${bitDepth}-bit ${codec} blocks up to ${maxSize} × ${maxSize}, ` +
      (band ? `band approximation with θ = ${theta}` : 'bit-exact'),
    formula:
      (inverse
        ? `Each column y becomes Mᵀ · y / 2^${columns}, then each row y becomes Mᵀ · y / 2^${rows}.` +
          only(vvc, `A block 1 wide or high has one pass, which divides by 2^${alone}.`)
        : `Each row x becomes M · x / 2^(log2 W + ${byDepth(rows)}), then each column x becomes M · x / 2^(log2 H + ${columns}).` +
          only(
            vvc,
            `A block 1 wide or high has one pass of length N, which divides by 2^(log2 N + ${byDepth(alone)}).`,
          )) +
      ` M is ${codec}'s integer matrix for that side's size and type, a basis function a row.` +
      only(
        band,
        'From 16 points up, DST-VII is Λ · C2ᵀ · Γ · A / 128 and DCT-VIII is C2ᵀ · Γ · A · Γ / 128, where C2 is the DCT-II, A the band matrix of that size, Γ reverses order and Λ negates the odd entries.',
      ),
    scale: `Coefficients are 2^${15 - bitDepth} / √(W·H) times the orthonormal transform of the residuals.`,
    order:
      `Residuals travel row by row and coefficients column by column, ${lanes} a beat, each block from a fresh beat.` +
      only(
        vvc && maxSize >= 32,
        `The upper half of the coefficients along a side of 64, and along a DST-VII or DCT-VIII side of 32, is ${inverse ? 'ignored' : 'zero'}.`,
      ),
    rounding:
      'Each pass rounds to nearest, ties upward, and saturates to 16 signed bits.' +
      only(!inverse, `Inputs are first clipped to ${bitDepth + 1} signed bits.`) +
      only(
        band,
        inverse
          ? `Between C2 and Aᵀ, values are rounded to ${guard} bits below the pass's LSB, ties to even.`
          : `A · x / 128 is rounded to ${guard} fraction bits, ties to even.`,
      ),
    ...(band && { warnings: [BAND_WARNING] }),
  };
}
