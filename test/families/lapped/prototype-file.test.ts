import { describe, expect, test } from 'vitest';
import { publishedPrototype } from '../../../bench/published-cmfb.js';
import { readPrototype } from '../../../generator/families/lapped/bank-file.js';
import { latticePrototype } from '../../../generator/families/lapped/maths/lattice.js';
import { sineWindow } from '../../../generator/families/lapped/maths/windows.js';
import { prototypeTaps, windowTaps } from '../../../generator/families/lapped/prototype-file.js';
import { Reading } from '../../../generator/formats/reading.js';
import { maxDifference, range } from '../../../generator/math/matrix.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const read = (text) => readPrototype(saved(text), new Reading());

const distance = ({ lattice }, taps) => maxDifference([latticePrototype(lattice)], [taps]);
const sine = sineWindow(8);

test.each([
  ['a column', '0.25\n0.5\n0.75\n1\n'],
  ['a row', '0.25,0.5,0.75,1\n'],
  ['a column with trailing commas', '0.25,\n0.5,\n0.75,\n1,\n'],
  ['decimal commas', 'Fenster\r\n0,25\r\n0,5\r\n0,75\r\n1\r\n'],
  ['a C array', '{ 0.25, 0.5, 0.75, 1 };\n'],
  ['a JSON object', '{"size": 2, "taps": [0.25, 0.5, 0.75, 1]}'],
  ['rows of several', '0.25 0.5\n0.75 1\n'],
  ['an index column', 'n,w\n0,0.25\n1,0.5\n2,0.75\n3,1\n'],
])('taps are read from %s', (_, text) => {
  expect(read(text)).toEqual([0.25, 0.5, 0.75, 1]);
});

test('fixed-point taps beside an index are not decimal commas', () => {
  expect(read('0,6393\n1,18205\n2,27246\n3,32138')).toEqual([6393, 18205, 27246, 32138]);
});

describe('a window', () => {
  test('may be whole, a half, rounded or fixed point', () => {
    expect(windowTaps(sine, 8).warnings).toEqual([]);
    expect(distance(windowTaps(sine.slice(0, 8), 8), sine)).toBeLessThan(1e-14);
    const typed = windowTaps(
      sine.map((tap) => Number(tap.toFixed(3))),
      8,
    );
    expect(distance(typed, sine)).toBeLessThan(1e-3);
    expect(typed.warnings).toEqual([expect.stringMatching(/moved by up to/)]);
    expect(
      distance(
        windowTaps(
          sine.map((tap) => Math.round(32767 * tap)),
          8,
        ),
        sine,
      ),
    ).toBeLessThan(1e-4);
  });

  test.each([
    [sine.map((tap) => tap * tap), /w\[3\]\^2 \+ w\[11\]\^2 is 0.519.*Princen-Bradley/],
    [sine.map((tap) => tap / 2), /Divide every value by 0.5/],
    [sine.with(2, 0.5), /not symmetric.*tap 2 is 0.5 and tap 13/],
    [range(12).fill(1), /Give 16 values, or the first 8, or use --size 6/],
    [range(16).fill(0), /every tap is 0/],
  ])('is refused with its reason, case %#', (taps, reason) => {
    expect(() => windowTaps(taps, 8)).toThrow(reason);
  });
});

describe('a prototype', () => {
  const published = publishedPrototype();

  test('may have any scale', () => {
    const taps = prototypeTaps(
      published.map((tap) => Number((tap / 22).toFixed(6))),
      16,
    );
    expect(distance(taps, published)).toBeLessThan(3e-5);
    expect(taps.warnings[0]).toMatch(/divided by 0.04545/);
  });

  test.each([
    [published, 3, /needs 96.\nUse --overlap 2/],
    [published.slice(1), undefined, /63 taps.*needs 64/],
    [sineWindow(32), undefined, /correlation of .* with those 32 later/],
    [published.map((tap, n) => (n === 31 || n === 32 ? 0.5 : tap)), undefined, /taps 0, 16 and so on hold/],
  ])('is refused with its reason, case %#', (taps, overlap, reason) => {
    expect(() => prototypeTaps(taps, 16, overlap)).toThrow(reason);
  });
});
