import type { DotProduct, Tap } from '../../../adders/weights/steps.js';
import { largest, type Matrix, range, transpose } from '../../../math/matrix.js';
import { beatsFor, type Pass, type PassKernel } from '../pass.js';

// The serial core has one short dot product a lane, and takes a step for each beat of a vector. Zero-out and the
// DCT-II's symmetry let 16 taps keep pace with every kernel of VVC.

/**
 * A kernel may take its inputs in two groups, one in each half of its steps. The first half of the outputs is
 * early + late. The second half is early − late in reverse order (`mirror`), or zeroed out.
 */
export type SecondHalf = 'mirror' | 'zero';

/** How a kernel fits the taps. */
interface Scheme {
  /** The inputs of each group. */
  groups: number[][];
  /** By the parity of an output: a tap is an input plus this sign times the input's mirror. */
  folds?: Sign[];
  secondHalf?: SecondHalf;
}
type Sign = 1 | -1;

export interface SerialCore {
  taps: number;
  /** The samples that the dot products see: one group if the core is `sorted`, and otherwise the whole vector. */
  inputs: number;
  /** The groups come one after the other, in the order of `sortedInputs`. */
  sorted: boolean;
  /** For each kernel, whether it has two groups, and its steps. */
  programs: { halved: boolean; steps: DotProduct[][] }[];
  /** Of every halved kernel. With `mirror`, all but the late steps give their lanes in reverse order. */
  secondHalf?: SecondHalf;
  /** The late steps give minus their sums. */
  negatesLate: boolean;
}

/** The signs s for which row r, read backwards, is s[r mod 2] times itself. */
function mirrorSigns(matrix: Matrix): Sign[] | undefined {
  const candidates: Sign[][] = [
    [1, -1],
    [-1, 1],
  ];
  return candidates.find((signs) =>
    matrix.every((row, r) => row.every((entry, n) => row[row.length - 1 - n] === signs[r % 2] * entry)),
  );
}

function schemeOf({ size, kept, core }: PassKernel, inverse: boolean, taps: number): Scheme | undefined {
  const [inputs, outputs] = inverse ? [kept, size] : [size, kept];
  if (inputs <= taps) return { groups: [range(inputs)] };
  const folds = mirrorSigns(core);
  const needed = folds ? inputs / 2 : inputs;
  if (needed <= taps) return { groups: [range(needed)], folds };
  if (needed > 2 * taps) return undefined;
  if (outputs < size)
    return {
      groups: [0, taps].map((from) => range(taps).map((tap) => from + tap)),
      folds,
      secondHalf: 'zero',
    };
  const signs = mirrorSigns(transpose(core));
  const groups = [1, -1].map((sign) => range(inputs).filter((input) => signs?.[input % 2] === sign));
  return signs && { groups, secondHalf: 'mirror' };
}

/** The fewest taps a lane with which every kernel takes no more steps than beats. */
function fittingSchemes({ kernels, arithmetic }: Pass): { taps: number; schemes: Scheme[] } {
  for (let taps = 1; ; taps *= 2) {
    const schemes = kernels.flatMap((kernel) => schemeOf(kernel, arithmetic.inverse, taps) ?? []);
    const halves = new Set(schemes.flatMap(({ secondHalf }) => secondHalf ?? []));
    if (schemes.length === kernels.length && halves.size <= 1) return { taps, schemes };
  }
}

export const serialTaps = (pass: Pass): number => fittingSchemes(pass).taps;

/**
 * The input at each tap, for each group, as the sorter leaves them. Each half of its beats has the even lanes or
 * the odd lanes of one beat that came in.
 */
export function sortedInputs(lanes: number, taps: number, halved: boolean): number[][] {
  if (lanes === 1)
    return halved ? [0, 1].map((odd) => range(taps).map((tap) => 2 * tap + odd)) : [range(taps)];
  const half = (beat: number, odd: number): number[] =>
    range(lanes / 2).map((lane) => beat * lanes + 2 * lane + odd);
  const words = range(taps / lanes);
  if (!halved) return [words.flatMap((word) => [...half(word, 0), ...half(word, 1)])];
  return [0, 1].map((odd) =>
    words.flatMap((word) => [...half(2 * word + odd, odd), ...half(2 * word + 1 - odd, odd)]),
  );
}

/** There must be fewer lanes than `serialTaps`. */
export function serialCore(pass: Pass, negatesLate: boolean): SerialCore {
  const { lanes, kernels, arithmetic } = pass;
  const { taps, schemes } = fittingSchemes(pass);
  const secondHalf = schemes.find((scheme) => scheme.secondHalf)?.secondHalf;
  // Sorting saves the multiplexers before the taps, but a fold needs two inputs at each.
  const sorted =
    secondHalf === 'mirror' && schemes.every(({ groups, folds }) => !folds && groups[0][0] === 0);

  const programs = kernels.map(({ size, core }, index) => {
    const { folds } = schemes[index];
    const halved = schemes[index].groups.length > 1;
    const groups = sorted
      ? sortedInputs(lanes, taps, halved)
      : halved
        ? schemes[index].groups
        : [range(taps)];
    const steps = groups.flatMap((inputs, late) =>
      range(beatsFor(size, lanes) / groups.length).map((beat) =>
        range(lanes).map((lane): DotProduct => {
          const row = beat * lanes + (secondHalf === 'mirror' && !late ? lanes - 1 - lane : lane);
          return {
            taps: inputs.map((input, tap): Tap => {
              if (sorted) return { sample: tap };
              return { sample: input, mirror: folds && { sample: size - 1 - input, sign: folds[row % 2] } };
            }),
            weights: inputs.map((input) => (late && negatesLate ? -1 : 1) * (core[row]?.[input] ?? 0)),
          };
        }),
      ),
    );
    return { halved, steps };
  });
  const longest = largest(kernels.map(({ size, kept }) => (arithmetic.inverse ? kept : size)));
  return { taps, inputs: sorted ? taps : longest, sorted, programs, secondHalf, negatesLate };
}
