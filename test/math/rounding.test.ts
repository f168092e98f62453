import { expect, test } from 'vitest';
import { signedDigits, signedWidth } from '../../generator/math/integers.js';
import { range, sum } from '../../generator/math/matrix.js';
import { roundingError, ROUNDINGS, roundShift } from '../../generator/math/rounding.js';

test.each([
  ['floor', [-2, -2, -1, -1, 0, 0, 1, 2]],
  ['half-up', [-1, -1, 0, 0, 0, 1, 2, 3]],
  ['half-even', [-2, -1, 0, 0, 0, 0, 2, 2]],
  ['odd', [-1, -1, -1, -1, 0, 1, 1, 3]],
])('%s rounds quarters as its name says', (rounding, expected) => {
  expect(
    [-6, -5, -2, -1, 0, 2, 6, 10].map((quarters) => Number(roundShift(BigInt(quarters), 2, rounding))),
  ).toEqual(expected);
});

test.each(ROUNDINGS)('the error interval of %s is exact', (rounding) => {
  const errors = range(64).map(
    (index) => Number(roundShift(BigInt(index - 32), 3, rounding)) - (index - 32) / 8,
  );
  expect(roundingError(rounding, 3)).toEqual([Math.min(...errors), Math.max(...errors)]);
});

test("widths follow two's complement", () => {
  const widths = [
    [0n, 0n],
    [-1n, 0n],
    [0n, 1n],
    [-128n, 127n],
    [-129n, 0n],
    [0n, 128n],
  ].map(([low, high]) => signedWidth({ low, high }));
  expect(widths).toEqual([1, 1, 2, 8, 9, 9]);
});

test('signed digits sum to their number and are never adjacent', () => {
  for (const value of [...range(600).map((index) => index - 300), 2 ** 53 - 1, -(2 ** 52) - 3]) {
    const digits = signedDigits(value);
    expect(sum(digits.map(({ shift, sign }) => sign * 2 ** shift))).toBe(value);
    expect(digits.filter(({ shift }, index) => shift === digits[index - 1]?.shift + 1)).toEqual([]);
  }
});
