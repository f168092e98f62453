import { largest, type Matrix, range, tabulate } from '../../../math/matrix.js';
import { addSigned, choose, modalPlan, scaler } from '../../../plan/modes.js';
import { type IntegerPlan, ZERO } from '../../../plan/plan.js';
import { beatsFor, type Pass, type PassKernel } from '../pass.js';

// The serial core has one short dot product a lane, and runs a program over each held vector. Zero-out and
// the DCT-II's even/odd symmetry let 16 taps keep pace with every kernel of VVC.

/** Tap t is samples[t], plus or minus mirrors[t] if there are mirrors. Both are indices into the vector. */
export interface Operands {
  name: string;
  samples: number[];
  mirrors?: number[];
  /** With one lane, whether it subtracts the mirror. Otherwise odd lanes do. */
  subtracts?: boolean;
}

/** An output beat as a sum of the dot products of nearby steps, in reverse lane order if `reversed`. */
export interface Combination {
  terms: { offset: number; sign: 1 | -1 }[];
  reversed?: boolean;
}

export interface SerialStep {
  operands: Operands;
  /** A row per lane and a column per tap. */
  weights: Matrix;
  combination: Combination;
  /** The output beat that this step writes. A later step may write it again. */
  beat: number;
}

/** The fewest taps a lane with which no kernel takes more steps than beats. */
export function serialTaps({ kernels }: Pass): number {
  return largest(kernels.map(({ type, kept }) => kept / (type === 'dct2' ? 2 : 1)));
}

const plus = (offset: number): Combination['terms'][number] => ({ offset, sign: 1 });

/** The weights that give one beat of a matrix's outputs from these samples. */
function dots(
  core: Matrix,
  lanes: number,
  beat: number,
  operands: Operands,
): Omit<SerialStep, 'combination'> {
  const { samples } = operands;
  const weights = tabulate(
    lanes,
    samples.length,
    (lane, tap) => core[beat * lanes + lane]?.[samples[tap]] ?? 0,
  );
  return { operands, weights, beat };
}

function forwardProgram({ type, size, kept, core }: PassKernel, lanes: number, taps: number): SerialStep[] {
  const folds = type === 'dct2' && size > taps;
  const groups = range(Math.ceil(size / (folds ? 2 : 1) / taps));
  const operands = (group: number, beat: number): Operands => {
    const samples = range(taps).map((tap) => group * taps + tap);
    if (!folds) return { name: `from ${samples[0]}`, samples };
    const subtracts = lanes === 1 && beat % 2 === 1;
    const name = `from ${samples[0]}, ${subtracts ? 'less' : 'with'} its mirror in ${size}`;
    return { name, samples, mirrors: samples.map((sample) => size - 1 - sample), subtracts };
  };
  return range(beatsFor(kept, lanes)).flatMap((beat) =>
    groups.map((group) => ({
      ...dots(core, lanes, beat, operands(group, beat)),
      combination: { terms: groups.map((back) => plus(-back)) },
    })),
  );
}

function inverseProgram({ type, size, core }: PassKernel, lanes: number, taps: number): SerialStep[] {
  const beats = beatsFor(size, lanes);
  // In these orders each tap has only two sources.
  const even = range(taps).map((tap) => 2 * tap);
  const odd = range(taps).map((tap) => 2 * (taps - tap) - 1);
  const low = range(taps).map((tap) => Math.min(even[tap], odd[tap]));
  if (type !== 'dct2' || size <= taps) {
    return range(beats).map((beat) => ({
      ...dots(core, lanes, beat, { name: 'low', samples: low }),
      combination: { terms: [plus(0)] },
    }));
  }
  // x[n] = even + odd, and x[N−1−n] = even − odd.
  return range(beats / 2).flatMap((beat): SerialStep[] => [
    {
      ...dots(core, lanes, beat, { name: 'even', samples: even }),
      combination: { terms: [plus(0), plus(1)] },
    },
    {
      ...dots(core, lanes, beat, { name: 'odd', samples: odd }),
      combination: { terms: [plus(-1), { offset: 0, sign: -1 }], reversed: true },
      beat: beats - 1 - beat,
    },
  ]);
}

/** One program per kernel. There must be no more lanes than `serialTaps`. */
export function serialPrograms(pass: Pass): SerialStep[][] {
  const program = pass.arithmetic.inverse ? inverseProgram : forwardProgram;
  return pass.kernels.map((kernel) => program(kernel, pass.lanes, serialTaps(pass)));
}

/** From the held vector to the taps: one set for all lanes, or one for even lanes and one for odd. */
export function operandPlan(pass: Pass, modes: Operands[]): IntegerPlan {
  const taps = range(serialTaps(pass));
  const reach = 1 + largest(modes.flatMap(({ samples, mirrors = [] }) => [...samples, ...mirrors]));
  return modalPlan(
    reach,
    modes.map(({ name }) => name),
    (builder, inputs) => {
      const near = choose(
        builder,
        'near',
        modes.map(({ samples }) => samples.map((sample) => inputs[sample])),
      );
      if (!modes.some(({ mirrors }) => mirrors)) return near;
      const far = choose(
        builder,
        'far',
        modes.map(({ mirrors }) => taps.map((tap) => (mirrors ? inputs[mirrors[tap]] : ZERO))),
      );
      const sums = taps.map((tap) => addSigned(builder, 'fold', near[tap], 1, far[tap]));
      const differences = taps.map((tap) => addSigned(builder, 'fold', near[tap], -1, far[tap]));
      if (pass.lanes > 1) return [...sums, ...differences];
      return choose(
        builder,
        'taps',
        modes.map(({ subtracts }) => (subtracts ? differences : sums)),
      );
    },
  );
}

/** How many steps back and ahead the combinations look. */
export function reachOf(modes: Combination[]): { behind: number; ahead: number } {
  const offsets = modes.flatMap(({ terms }) => terms.map(({ offset }) => offset));
  return { behind: largest(offsets.map((offset) => -offset)), ahead: largest(offsets) };
}

/** From the dot products of the steps in reach, oldest first, to an output beat. */
export function combinationPlan(lanes: number, modes: Combination[]): IntegerPlan {
  const { behind, ahead } = reachOf(modes);
  const names = modes.map(({ terms }) =>
    terms.map(({ offset, sign }) => `${sign > 0 ? '+' : '-'}step[${offset}]`).join(' '),
  );
  return modalPlan((behind + 1 + ahead) * lanes, names, (builder, inputs) => {
    const times = scaler(builder, 'negated');
    const addends = range(largest(modes.map(({ terms }) => terms.length))).map((rank) =>
      choose(
        builder,
        'addend',
        modes.map(({ terms, reversed }) =>
          range(lanes).map((lane) => {
            if (rank >= terms.length) return ZERO;
            const { offset, sign } = terms[rank];
            return times(inputs[(behind + offset) * lanes + (reversed ? lanes - 1 - lane : lane)], sign);
          }),
        ),
      ),
    );
    return range(lanes).map((lane) =>
      builder.combine(
        'total',
        addends.map(() => 1),
        addends.map((addend) => addend[lane]),
      ),
    );
  });
}
