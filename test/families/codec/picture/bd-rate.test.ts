import { expect, it } from 'vitest';
import { bdRate } from '../../../../generator/families/codec/picture/bd-rate.js';

const curve = (psnrs, rate) => psnrs.map((psnr, index) => ({ psnr, rate: rate(psnr, index) }));
const listed = (psnrs, rates) => curve(psnrs, (_, index) => rates[index]);
const ANCHOR = listed([42.1, 38.3, 34.9, 31.2], [1.42, 0.9, 0.47, 0.2]);

it('gives back a constant ratio of rates', () => {
  expect(bdRate(ANCHOR, ANCHOR)).toBe(0);
  expect(
    bdRate(
      ANCHOR,
      ANCHOR.map(({ psnr, rate }) => ({ psnr, rate: 0.9 * rate })),
    ),
  ).toBeCloseTo(-10, 10);
});

it('is exact for straight lines, over only the PSNRs that they share', () => {
  // They share 32 to 40 dB, where the mean of psnr/5 − psnr/4 + 2 is 0.2.
  const anchor = curve([28, 31, 36, 40], (psnr) => Math.exp(psnr / 4));
  for (const psnrs of [
    [32, 33, 41, 47],
    [32, 47],
  ]) {
    const other = curve(psnrs, (psnr) => Math.exp(psnr / 5 + 2));
    expect(bdRate(anchor, other)).toBeCloseTo(100 * Math.expm1(0.2), 10);
  }
});

it("agrees with SciPy's PchipInterpolator on bent curves", () => {
  expect(bdRate(ANCHOR, listed([42.6, 38.2, 35.3, 30.7], [1.4, 0.83, 0.49, 0.17]))).toBeCloseTo(
    -5.034323118,
    8,
  );
  // Here the three-point slope at the upper end is negative, and is replaced by zero.
  expect(bdRate(ANCHOR, listed([30, 33, 34, 44], [0.1, 0.3, 0.9, 1]))).toBeCloseTo(12.199164535, 8);
});

it('has no answer for curves that are apart, flat, lossless or single points', () => {
  for (const other of [
    listed([50, 55], [2, 3]),
    listed([33, 36, 39], [0.4, 0.4, 1]),
    listed([33, 36, Infinity], [0.3, 0.5, 1]),
    listed([35], [0.5]),
  ]) {
    expect(bdRate(ANCHOR, other)).toBeUndefined();
  }
});
