/** Floating-point error in a bound, relative to it, that is not worth a whole step. */
const DUST = 1e-9;

/** An upper bound for display, rounded up so that it stays one: five significant digits, or three decimals. */
export function shownBound(bound: number): number {
  const step = 10 ** Math.max(-3, Math.floor(Math.log10(bound)) - 4);
  return Number((Math.ceil((bound * (1 - DUST)) / step) * step).toPrecision(6));
}
