import { range } from '../../generator/math/matrix.js';

/** Every combination of the listed values. */
function product(axes) {
  return Object.entries(axes).reduce(
    (requests, [key, values]) =>
      requests.flatMap((request) =>
        values.map((value) => ({ ...request, ...(typeof value === 'object' ? value : { [key]: value }) })),
      ),
    [{}],
  );
}

const inverse = [false, true];
const guardBits = [undefined, 0, 1, 2, 3, 4, 5, 6, 7];
const bitDepth = [8, 9, 10, 11, 12];
const sines = ['dst7', 'dct8', 'mts'];
/** No shift; one below some guard bits; two that saturate; and one past the guard bits and the band's unit. */
const ending = [
  {},
  { shift: 3 },
  { shift: 7, outputWidth: 16 },
  { shift: 10, outputWidth: 12 },
  { shift: 15 },
];
const twoEndings = [ending[0], ending[2]];

/** A band that magnifies, so that even a forward pass saturates. */
const loudBand = range(16).map((row) => range(16).map((column) => (Math.abs(row - column) <= 1 ? 128 : 0)));

const codec = [
  product({ transform: ['dct2', ...sines], standard: ['vvc'], size: [4, 8], inverse, ending }),
  product({ transform: ['dct2', ...sines], standard: ['vvc'], size: [16, 32], inverse, ending: twoEndings }),
  product({ transform: ['dct2'], standard: ['vvc'], size: [2, 64], inverse, zeroOut: [false, true] }),
  product({ transform: ['dct2'], standard: ['hevc'], size: [4, 8, 16, 32], inverse }),
  product({ transform: ['dst7'], standard: ['hevc'], size: [4], inverse }),
  product({
    transform: sines,
    form: [{ standard: 'vvc' }, { theta: 5 }],
    size: [32],
    inverse,
    zeroOut: [true],
  }),
  product({ transform: ['mts'], size: [4], inverse, inputWidth: [2, 9, 32] }),
  product({ transform: sines, size: [8], theta: [4, 5], inverse, guardBits, ending }),
  product({ transform: sines, size: [4, 16], theta: [1, 2, 3, 6, 7, 16], inverse, ending: [ending[2]] }),
  product({ transform: sines, size: [64], theta: [5], inverse, zeroOut: [true], ending: [ending[2]] }),
];

const mts2d = [
  product({ standard: ['vvc'], maxSize: [16], lanes: [2], inverse, bitDepth }),
  product({ standard: ['hevc'], maxSize: [32], lanes: [1], inverse, bitDepth }),
  product({ maxSize: [4, 32, 64], inverse }),
  product({ maxSize: [16], theta: [4, 5], lanes: [1], inverse, guardBits }).map((request, index) => ({
    ...request,
    bitDepth: bitDepth[index % bitDepth.length],
  })),
  product({ maxSize: [64], theta: [3, 6], lanes: [1], inverse }),
  product({ maxSize: [16], theta: [3], lanes: [1], inverse, band: [{ adjustment: [loudBand] }] }),
];

const txcost = [
  product({
    size: [2, 5, 8],
    weightBits: [2, 8, 13],
    ending: [{}, { shift: 3 }, { shift: 9, outputWidth: 20 }],
  }),
  product({ size: [16], maxTerms: [1, 2, 6], inputWidth: [2, 9] }),
];

/** The families whose version 1 specs hold no plan, so that their arithmetic is rebuilt from the options. */
export const GRID_REQUESTS = [
  ...codec.flat(),
  ...mts2d.flat().map((options) => ({ transform: 'mts2d', ...options })),
  ...txcost.flat().map((options) => ({ transform: 'txcost', ...options })),
].map((request) => ({ ...request, effort: 0 }));
