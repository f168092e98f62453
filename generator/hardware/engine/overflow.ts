import { multiply, peakGain, scale } from '../../math/matrix.js';
import { productsOf, SAMPLE_BITS, scanOrders } from '../../plan/engine/transform.js';
import type { Pass } from './pass.js';

/** Whether some input may take a result of the pass beyond 16 bits. */
export function mayOverflow({ along, arithmetic, rules }: Pass): boolean {
  if (arithmetic.inverse) return true;
  return rules.some((rule) => {
    // The exact forward transforms stay within 16 bits by the standard's design.
    if (!rule.band) return false;
    // Across a side of 1, the first pass changes nothing.
    const inputWidth = along === scanOrders(false).input || rule.alone ? arithmetic.inputWidth : SAMPLE_BITS;
    const [band, core] = productsOf(arithmetic, rule).map(({ matrix, shift }) => scale(matrix, 2 ** -shift));
    // Each rounding errs by at most a half.
    const peak = peakGain(multiply(core, band)) * 2 ** (inputWidth - 1) + peakGain(core) / 2 + 1 / 2;
    return peak >= 2 ** (SAMPLE_BITS - 1);
  });
}
