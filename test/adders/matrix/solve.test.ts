import { describe, expect, test } from 'vitest';
import { networkDepth } from '../../../generator/adders/matrix/cost.js';
import { countNegations } from '../../../generator/adders/matrix/negations.js';
import { proveNetwork } from '../../../generator/adders/matrix/proof.js';
import { shareSubexpressions } from '../../../generator/adders/matrix/share.js';
import { findSymmetries } from '../../../generator/adders/matrix/symmetry.js';
import { digitCount, signedDigits } from '../../../generator/math/integers.js';
import { multiply, range, sum, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { disguised, planted, randomMatrix, solved } from './support.js';

const adders = (matrix, options = {}) => solved(matrix, options).adders.length;
const term = (node, shift = 0, negative = false) => ({ node, shift, negative });

function checkEveryWay(matrix, effort) {
  const digits = matrix.map((row) => sum(row.map((entry) => signedDigits(entry).length)));
  expect(adders(matrix, { effort })).toBeLessThanOrEqual(sum(digits.map((count) => Math.max(0, count - 1))));
  const depth = networkDepth(solved(matrix, { effort, objective: 'delay' }));
  expect(depth).toBe(Math.ceil(Math.log2(Math.max(1, ...digits))));
}

describe('the function is kept', () => {
  test('random matrices with zero, repeated and huge entries', () => {
    const random = new Random(1);
    for (const trial of range(150)) {
      const bits = random.pick([1, 2, 3, 5, 9, 17, 33, 45, 54]);
      const most = bits > 5 ? 3 : 6;
      const matrix = randomMatrix(random, random.integer(1, most), random.integer(1, most), bits);
      if (trial % 3 === 0) matrix.push(matrix[0].map(() => 0));
      if (trial % 4 === 0) matrix.push(matrix[0].map((entry) => 0 - entry));
      if (trial % 5 === 0) matrix.forEach((row) => row.push(0, row[0]));
      checkEveryWay(matrix, trial % 2);
    }
  });

  test('matrices with a planted symmetry', () => {
    const random = new Random(2);
    for (const trial of range(60)) {
      const length = random.pick([2, 3, 4, 5, 6, 7, 8, 9, 12]);
      const effort = length <= 5 && trial % 3 === 0 ? 1 : 0;
      const main = random.pick([length, -length]);
      const cycles = () => [
        main,
        ...range(random.integer(0, 2)).map(() => random.pick([effort ? 1 : main, 1, -1, -2])),
      ];
      checkEveryWay(planted(random, cycles(), cycles(), random.pick([2, 4, 6, effort ? 5 : 54])), effort);
    }
  });

  test.each([1, 2, 3, 4, 6])('rings of size %i with wide entries', (size) => {
    const random = new Random(size);
    for (const bits of size <= 2 ? [12, 24, 33, 41, 48, 50, 54] : [12, 54]) {
      checkEveryWay(planted(random, [-size], [-size], bits), 1);
    }
  });

  test('every depth from the least up, at any prices', () => {
    const random = new Random(8);
    for (const trial of range(12)) {
      const matrix = trial % 2 ? planted(random, [-4], [-4], 7) : randomMatrix(random, 3, 4, 9);
      const options = {
        costlyInverters: trial % 3 > 0,
        gates: trial % 3 === 0,
        registers: trial < 8 ? { pipeline: 1 + (trial % 3), price: 1, sharesCell: trial < 4 } : undefined,
      };
      const least = Math.ceil(Math.log2(Math.max(...matrix.map((row) => sum(row.map(digitCount))))));
      for (let limit = least; limit <= least + 2; limit++)
        expect(networkDepth(solved(matrix, options, limit))).toBeLessThanOrEqual(limit);
    }
  });

  test('matrices that need no adder', () => {
    for (const matrix of [
      [[0]],
      [[], []],
      [[2 ** 52], [-1]],
      [
        [0, 0],
        [0, -8],
      ],
    ])
      expect(adders(matrix)).toBe(0);
  });

  test('digits are counted as they are listed', () => {
    const random = new Random(3);
    for (const trial of range(5000)) {
      const [[value]] = randomMatrix(random, 1, 1, 1 + (trial % 54));
      expect(digitCount(value)).toBe(signedDigits(value).length);
    }
  });
});

describe('structure is found', () => {
  test('the whole group of a disguised matrix, and none in a random one', () => {
    const random = new Random(4);
    // Both groups hold ±I, which is left out.
    expect(findSymmetries(planted(random, [-8], [-8], 10))).toHaveLength(14);
    expect(findSymmetries(planted(random, [5, 5, 1], [5, 1], 10))).toHaveLength(8);
    expect(findSymmetries(randomMatrix(random, 9, 9, 8))).toEqual([]);
  });

  test('a disguised Hadamard matrix takes N log N adders', () => {
    const sign = (bits) => (bits === 0 ? 1 : (bits & 1 ? -1 : 1) * sign(bits >> 1));
    expect(
      adders(
        disguised(
          new Random(5),
          tabulate(32, 32, (i, j) => sign(i & j)),
        ),
      ),
    ).toBeLessThanOrEqual(160);
  });

  test('Toeplitz, three-way and low-rank matrices beat sharing', () => {
    const random = new Random(6);
    const [taps] = randomMatrix(random, 1, 32, 8);
    const cases = [
      [tabulate(16, 16, (i, j) => taps[16 + i - j]), 0.85],
      [planted(random, [9], [9], 9), 0.9],
      [multiply(randomMatrix(random, 12, 2, 5), randomMatrix(random, 2, 12, 6)), 0.5],
    ] as const;
    for (const [matrix, share] of cases) {
      expect(adders(matrix)).toBeLessThan(share * shareSubexpressions(matrix).adders.length);
    }
  });

  test('constants of up to 12 bits stay within the known optimal bounds', () => {
    // The least constants that need 1, 2, 3 and 4 adders are 3, 11, 43 and 683, and 14709 is the first to need 5.
    const thresholds = [3, 11, 43, 683];
    expect(thresholds.map((constant) => adders([[constant]]))).toEqual([1, 2, 3, 4]);
    for (let constant = 1; constant < 4096; constant += constant < 700 ? 2 : 14) {
      expect(adders([[constant]])).toBeLessThanOrEqual(
        thresholds.filter((least) => least <= constant).length,
      );
    }
  });
});

describe('the proof', () => {
  const butterfly = {
    inputs: 2,
    adders: [
      { left: term(0), right: term(1) },
      { left: term(0), right: term(1, 0, true) },
      { left: term(2), right: term(3) },
    ],
    outputs: [term(4, -1)],
  };

  test('accepts an exact halving', () => {
    expect(() => proveNetwork(butterfly, [[1, 0]], 'test')).not.toThrow();
  });

  test.each([
    [term(4, -1, true), /changed output 0/],
    [term(4), /changed output 0/],
    [null, /changed output 0/],
    [term(2, -1), /not zero/],
    [term(5), /before it is made/],
  ])('rejects the output %j', (output, fault) => {
    expect(() => proveNetwork({ ...butterfly, outputs: [output] }, [[1, 0]], 'test')).toThrow(fault);
  });
});

test('a negation is counted only where no stored sign avoids it', () => {
  const negatedOutput = (subtracts) => ({
    inputs: 2,
    adders: [{ left: term(0), right: term(1, 0, subtracts) }],
    outputs: [term(2, 0, true)],
  });
  expect(countNegations(negatedOutput(true))).toBe(0);
  expect(countNegations(negatedOutput(false))).toBe(1);
});
