import { multiply, peakGain, scale } from '../../math/matrix.js';
import { type BlockArithmetic, productsOf, SAMPLE_BITS, type SideRule } from '../../plan/engine/transform.js';
import type { Pass } from './pass.js';

/** A bound on the results of an approximated forward kernel. Each rounding errs by at most a half. */
function peakOf(arithmetic: BlockArithmetic, rule: SideRule, inputWidth: number): number {
  const [band, core] = productsOf(arithmetic, rule).map(({ matrix, shift }) => scale(matrix, 2 ** -shift));
  return peakGain(multiply(core, band)) * 2 ** (inputWidth - 1) + peakGain(core) / 2 + 1 / 2;
}

/**
 * Whether some input may take a result beyond 16 bits. The exact forward kernels stay within them by the
 * standard's design, unless the pass before has saturated, so both passes have the same answer.
 */
export function mayOverflow({ arithmetic }: Pass): boolean {
  const { inverse, rows, columns, inputWidth } = arithmetic;
  const overflows = (rule: SideRule, width: number): boolean =>
    rule.band !== undefined && peakOf(arithmetic, rule, width) >= 2 ** (SAMPLE_BITS - 1);
  return (
    inverse ||
    rows.some((rule) => overflows(rule, inputWidth)) ||
    // Across a side of 1, the rows' pass changes nothing.
    columns.some((rule) => overflows(rule, rule.alone ? inputWidth : SAMPLE_BITS))
  );
}
