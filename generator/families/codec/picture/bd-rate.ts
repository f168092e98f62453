import { range, sum } from '../../../math/matrix.js';

export interface RatePoint {
  rate: number;
  /** In dB. */
  psnr: number;
}

/** The slopes of the shape-preserving cubic of Fritsch and Carlson (PCHIP) through rising points. */
function monotoneSlopes(xs: number[], ys: number[]): number[] {
  const last = xs.length - 1;
  const widths = range(last).map((i) => xs[i + 1] - xs[i]);
  const secants = range(last).map((i) => (ys[i + 1] - ys[i]) / widths[i]);
  if (last === 1) return [secants[0], secants[0]];
  const atEnd = (near: number, far: number): number =>
    Math.max(
      0,
      secants[near] + (widths[near] * (secants[near] - secants[far])) / (widths[near] + widths[far]),
    );
  return xs.map((_, i) => {
    if (i === 0) return atEnd(0, 1);
    if (i === last) return atEnd(last - 1, last - 2);
    const [before, after] = [2 * widths[i] + widths[i - 1], widths[i] + 2 * widths[i - 1]];
    return (before + after) / (before / secants[i - 1] + after / secants[i]);
  });
}

/** The integral of ln(rate) over PSNR from `low` to `high`. */
function logRateIntegral(curve: RatePoint[], low: number, high: number): number {
  const xs = curve.map(({ psnr }) => psnr);
  const ys = curve.map(({ rate }) => Math.log(rate));
  const slopes = monotoneSlopes(xs, ys);
  return sum(
    range(xs.length - 1).map((i) => {
      const width = xs[i + 1] - xs[i];
      const secant = (ys[i + 1] - ys[i]) / width;
      const square = (3 * secant - 2 * slopes[i] - slopes[i + 1]) / width;
      const cube = (slopes[i] + slopes[i + 1] - 2 * secant) / width ** 2;
      const upTo = (x: number): number => {
        const t = Math.min(width, Math.max(0, x - xs[i]));
        return t * (ys[i] + t * (slopes[i] / 2 + t * (square / 3 + (t * cube) / 4)));
      };
      return upTo(high) - upTo(low);
    }),
  );
}

function rises(curve: RatePoint[]): boolean {
  return (
    curve.length >= 2 &&
    curve.every(({ rate, psnr }) => rate > 0 && Number.isFinite(rate + psnr)) &&
    curve.slice(1).every(({ rate, psnr }, i) => rate > curve[i].rate && psnr > curve[i].psnr)
  );
}

/**
 * The Bjøntegaard delta rate: the mean change of rate at equal PSNR, in percent; negative is a saving.
 * Undefined unless PSNR rises with rate on both curves and their PSNRs overlap.
 */
export function bdRate(anchor: RatePoint[], test: RatePoint[]): number | undefined {
  const [first, second] = [anchor, test].map((curve) => curve.toSorted((a, b) => a.psnr - b.psnr));
  if (!rises(first) || !rises(second)) return undefined;
  const low = Math.max(first[0].psnr, second[0].psnr);
  const high = Math.min(first[first.length - 1].psnr, second[second.length - 1].psnr);
  if (high <= low) return undefined;
  return (
    100 * Math.expm1((logRateIntegral(second, low, high) - logRateIntegral(first, low, high)) / (high - low))
  );
}
