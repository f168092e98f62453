import { BAND_OPTIONS } from '../families/codec/band/options.js';
import { KERNEL_TYPES } from '../plan/engine/factors.js';
import { SINUSOIDS, type Sinusoid, sinusoidTitle } from '../math/sinusoids.js';
import type { Example } from './command.js';

/** What the help says of one transform. */
export interface Guide {
  /** Transforms that have the same summary share a line of the overview. */
  summary: string;
  /** The flags after the transform's name. */
  examples: Example[];
  /** Likewise, for `explore`. */
  sweeps: Example[];
  /** Options that its families have for other transforms, or that change nothing here. */
  without?: string[];
}

/** A size at which types I have lifting steps too. */
const LIFTED_SIZES: Partial<Record<Sinusoid, number>> = { dct1: 9, dst1: 7 };

function sinusoidGuide(kind: Sinusoid): Guide {
  const size = LIFTED_SIZES[kind] ?? 8;
  const isKernel = KERNEL_TYPES.some((type) => type === kind);
  const isBanded = isKernel && kind !== 'dct2';
  const isLifted = !/[5-8]/.test(kind);
  const when = (applies: boolean, ...example: Example): Example[] => (applies ? [example] : []);
  return {
    summary: isKernel
      ? "Orthonormal, 1-D or 2-D; or a codec's integer kernel"
      : 'Orthonormal, 1-D or 2-D, within a proven error',
    examples: [
      [`--size ${size}`, `The orthonormal ${sinusoidTitle(kind)}, within 1 LSB`],
      ['--size 4x4 --inverse --lanes 1', 'The 2-D inverse, at a sample a clock'],
      ...when(isLifted, `--size ${size} --reversible`, 'Integer to integer'),
      ...when(
        isKernel,
        '--size 8 --standard vvc --inverse --shift 7 --output-width 16',
        "VVC's exact inverse, first pass",
      ),
      ...when(isBanded, '--size 32 --theta 5', 'The band approximation'),
    ],
    sweeps: [
      ['--size 4..6 --max-error 1,4', 'Area against size and error'],
      ...when(isBanded, '--size 8 --standard vvc --theta 3..6', 'The exact kernel beside four bands'),
    ],
    without: [
      ...(isBanded ? [] : BAND_OPTIONS),
      ...(isLifted ? [] : ['reversible']),
      ...(kind === 'dct2' ? [] : ['joint']),
    ],
  };
}

export const GUIDES: Record<string, Guide> = {
  ...Object.fromEntries(SINUSOIDS.map((kind) => [kind, sinusoidGuide(kind)])),
  mts: {
    summary: "VVC's DCT-II, DST-VII and DCT-VIII in one core",
    examples: [
      ['--size 8 --standard vvc', 'The three exact kernels, chosen by in_type'],
      ['--size 16 --theta 5 --inverse', 'The inverses, on one DCT-II and a band'],
    ],
    sweeps: [['--size 16 --standard vvc --theta 3..6', 'The exact kernels beside four bands']],
  },
  mts2d: {
    summary: 'A streaming 2-D engine for the blocks of VVC or HEVC',
    examples: [
      ['--standard vvc --inverse --max-size 16 --lanes 2', "A decoder's engine for blocks up to 16 x 16"],
      ['--inverse --lanes 1 --dsp --target xilinx7', "All of VVC's blocks, on 32 DSP blocks"],
      ['--theta 5 --max-size 16', 'A forward engine with the band approximation'],
    ],
    sweeps: [['--max-size 16 --lanes 1,2,4', 'Area against samples a clock']],
    without: ['interval', 'interface'],
  },
  mdct: {
    summary: 'The modified DCT of audio codecs',
    examples: [
      ['--size 18', "MP3's long block, fully parallel"],
      ['--size 256 --window kbd --lanes 1 --interval 32', 'An audio size, at a sample in 32 clocks'],
      ['--size 8 --reversible --inverse --input-width 18', 'The synthesis side, integer to integer'],
    ],
    sweeps: [['--size 16 --window sine,kbd --lanes 1 --interval 1,4', 'Two windows at two rates']],
  },
  lot: {
    summary: 'The lapped orthogonal transform',
    examples: [
      ['--size 8', 'Eight channels, within 1 LSB'],
      ['--size 16 --terms 3', 'Few adders: three powers of two a coefficient'],
    ],
    sweeps: [['--size 8 --terms 2..5', 'Area against precision']],
  },
  cmfb: {
    summary: 'A cosine-modulated filter bank with perfect reconstruction',
    examples: [
      ['--size 16', 'Sixteen channels of 64 taps'],
      ['--size 4 --prototype bank.json --inverse', 'The synthesis side of a bank from "design prototype"'],
    ],
    sweeps: [['--size 8 --overlap 1..3', 'Area against the length of the filters']],
  },
  matrix: {
    summary: 'Your own constant matrix',
    examples: [
      ['--matrix m.csv', 'A row of the file for each output'],
      ['--matrix m.csv --transpose --shift 7 --output-width 16', "A codec's way to invert its kernel"],
    ],
    sweeps: [['--matrix m.csv --optimize area,delay --pipeline 1,2', 'Area against depth']],
  },
  gft: {
    summary: 'The Fourier transform of a graph',
    examples: [
      ['--graph cycle:12', 'A built-in graph'],
      ['--graph graph.csv --normalised --inverse', 'The inverse, for your own graph'],
      ['--graph grid:4x4 --codebook patterns.csv', 'Node weights from "design codebook", chosen by in_type'],
    ],
    sweeps: [['--graph skeleton:15 --givens 2,4,8', 'Area against layers of rotations']],
  },
  dctplus: {
    summary: 'The transform of a path with a few changed weights',
    examples: [
      ['--size 8 --update loop:0:1.5', 'A self-loop on the first node'],
      ['--size 8 --update none,loop:0:1 --select', 'Two transforms, chosen by in_type'],
      [
        '--size 8 --base adst --update loop:0:1.5 --keep 4 --gate 256',
        'Pruned from the ADST, with a flag where that harms',
      ],
    ],
    sweeps: [['--size 8 --update loop:0:1.5 --keep 4..8', 'Area against pruning']],
  },
  lgft: {
    summary: 'A lapped transform on a line graph',
    examples: [
      ['--graph path:16', 'Eight channels on a uniform line'],
      ['--graph line.csv --size 4 --inverse', 'The synthesis side, for your own edge weights'],
    ],
    sweeps: [['--graph path:8,path:16 --max-error 1,4', 'Area against size and error']],
  },
  filter: {
    summary: 'A filter with a given response in a DCT, a DST or a graph',
    examples: [
      ['--size 16 --response heat:1', 'A smoothing filter in the DCT-II'],
      ['--basis dst7 --size 8 --response lowpass:0.5 --fit minimax', 'The least peak error'],
      ['--size 4x4 --response heat:0.5 --response-error 0.03', 'The smallest 2-D filter within an error'],
      ['--graph skeleton:15 --response heat:1 --degree 3', "A polynomial of a graph's Laplacian"],
    ],
    sweeps: [['--size 16 --response lowpass:0.5 --max-terms 2..6', 'Area against the number of operators']],
  },
  txcost: {
    summary: "An encoder's costs of four transform types, with no transform",
    examples: [['--size 8 --input-width 9', 'For a row of eight residuals']],
    sweeps: [['--size 8 --max-terms 2..4', 'Area against the number of operators']],
  },
};
