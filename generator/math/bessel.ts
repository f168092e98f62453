/** The modified Bessel function I₀(x) = Σₖ ((x/2)^k / k!)². */
export function besselI0(x: number): number {
  let total = 1;
  for (let k = 1, term = 1; term > total * Number.EPSILON; k++) total += term *= (x / (2 * k)) ** 2;
  return total;
}
