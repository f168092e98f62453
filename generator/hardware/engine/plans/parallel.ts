import { codecMatrix, keptCoefficients } from '../../../families/codec/kernels.js';
import { largest, range, transpose } from '../../../math/matrix.js';
import { PlanBuilder } from '../../../plan/builder.js';
import { addSigned, choose, modalPlan, scaler, type Wanted } from '../../../plan/modes.js';
import { type Plan, type Signal, ZERO } from '../../../plan/plan.js';
import { kernelName, type Pass, type PassKernel } from '../pass.js';
import { oddCoefficients, oddPart, oddPhases } from './odd-part.js';

// The parallel core takes a whole vector and gives a whole vector. One nest of DCT-II odd parts serves
// every size, and with --theta every type; each exact DST-VII also serves its DCT-VIII.

export interface ParallelCore {
  /** Its modes are the steps of each kernel in turn. A kernel's result is whole on its last step. */
  plan: Plan;
  /** The steps that each kernel takes. */
  steps: number[];
  /** Results are scaled by 2^this, which lets the forward sizes share one rounding. */
  gainBits(kernel: PassKernel): number;
}

/** What one mode asks of the nest: C2 · vector, or C2ᵀ · vector if `transposed`. */
interface NestRequest {
  vector: Signal[];
  transposed: boolean;
}

/** The sizes of the odd parts inside a DCT-II: 1, 2, … size/2. */
const oddSizes = (size: number): number[] => range(Math.log2(size)).map((level) => 2 ** level);
const usesNest = ({ type, band }: PassKernel): boolean => type === 'dct2' || band !== undefined;
const reversed = <T>(items: T[]): T[] => [...items].reverse();

/** Each mode's result, or nothing for a mode that asks nothing. */
function dct2Nest(
  builder: PlanBuilder,
  pass: Pass,
  requests: (NestRequest | undefined)[],
  steps: number[],
): Signal[][] {
  const wanted = (pick: (request: NestRequest) => Wanted): Wanted[] =>
    requests.map((request) => (request ? pick(request) : []));

  // Down: a plain request enters the butterflies at its own size. A transposed one goes straight to the
  // odd parts, and gives zeros to those that are too large for it.
  const odd = new Map<number, Signal[]>();
  let sums: Signal[] = [];
  const entering = (size: number): Wanted[] =>
    wanted(({ vector, transposed }) =>
      transposed || vector.length < size ? [] : vector.length === size ? vector : sums,
    );
  for (const half of reversed(oddSizes(pass.maxSize))) {
    const size = 2 * half;
    const level = choose(builder, `enter${size}`, entering(size));
    const butterflies = (sign: 1 | -1): Signal[] =>
      range(level.length / 2).map((n) =>
        addSigned(builder, `fold${size}`, level[n], sign, level[size - 1 - n]),
      );
    const differences = butterflies(-1);
    sums = butterflies(1);
    const operands = wanted(({ vector, transposed }) => {
      if (!transposed) return vector.length < size ? [] : differences;
      return range(half).map((j) =>
        vector.length < size ? ZERO : vector[((2 * j + 1) * vector.length) / size],
      );
    });
    odd.set(
      half,
      oddPart(builder, choose(builder, `odd${size}_in`, operands), {
        rows: pass.arithmetic.inverse ? half : oddCoefficients(half, pass),
        phases: oddPhases(half, pass),
        steps: steps.map((step, mode) => ((requests[mode]?.vector.length ?? 0) < size ? undefined : step)),
        clears: requests.some((request) => request?.transposed),
      }),
    );
  }
  const mean = choose(
    builder,
    'dc_in',
    wanted(({ vector, transposed }) => (transposed || vector.length === 1 ? [vector[0]] : sums)),
  );
  const dc = builder.matrix('dc', codecMatrix('dct2', 1), mean);

  // Up: interleaving gives a plain result, and butterflies a transposed one.
  const interleaved = new Map([[1, dc]]);
  let merged = dc;
  for (const [half, odds] of reversed([...odd])) {
    interleaved.set(2 * half, interleaved.get(half)?.flatMap((even, j) => [even, odds[j]]) ?? []);
    const butterflies = (sign: 1 | -1): Signal[] =>
      merged.map((even, n) => addSigned(builder, `merge${2 * half}`, even, sign, odds[n]));
    merged = [...butterflies(1), ...reversed(butterflies(-1))];
  }
  return requests.map((request) => {
    if (!request) return [];
    const size = request.vector.length;
    return request.transposed ? merged.slice(0, size) : (interleaved.get(size) ?? []);
  });
}

/** Each mode's vector through its kernel, apart from the flips of `isFlipped`. */
function unflipped(
  builder: PlanBuilder,
  pass: Pass,
  modes: { kernel: PassKernel; step: number }[],
  vectors: Signal[][],
): Signal[][] {
  const { inverse } = pass.arithmetic;
  const results = dct2Nest(
    builder,
    pass,
    modes.map(({ kernel }, mode) =>
      usesNest(kernel)
        ? { vector: vectors[mode], transposed: inverse === (kernel.type === 'dct2') }
        : undefined,
    ),
    modes.map(({ step }) => step),
  );
  for (const size of new Set(pass.kernels.filter((kernel) => !usesNest(kernel)).map(({ size }) => size))) {
    const served = modes.map(({ kernel }) => !usesNest(kernel) && kernel.size === size);
    const rows = codecMatrix('dst7', size).slice(0, keptCoefficients('dst7', size));
    const matrix = inverse ? transpose(rows) : rows;
    const operands = vectors.map((vector, mode) => (served[mode] ? vector.slice(0, matrix[0].length) : []));
    const products = builder.matrix(`dst${size}`, matrix, choose(builder, `dst${size}_in`, operands));
    served.forEach((isServed, mode) => {
      if (isServed) results[mode] = products;
    });
  }
  return results;
}

/** Whether samples are reversed and odd coefficients negated: DCT-VIII = Λ·DST-VII·Γ, and Λ·C2ᵀ·Γ. */
const isFlipped = ({ type, band }: PassKernel): boolean => type === (band ? 'dst7' : 'dct8');

export function parallelCore(pass: Pass): ParallelCore {
  const { kernels, maxSize } = pass;
  const { inverse } = pass.arithmetic;
  const steps = kernels.map((kernel) =>
    usesNest(kernel)
      ? largest(
          oddSizes(kernel.size).map((size) => oddPhases(size, pass)),
          1,
        )
      : 1,
  );
  const modes = kernels.flatMap((kernel, index) => range(steps[index]).map((step) => ({ kernel, step })));
  const kept = ({ type, size }: PassKernel): number => keptCoefficients(type, size);
  const gainBits = ({ size }: PassKernel): number => (inverse ? 0 : Math.log2(maxSize / size));
  const zeroedOut = (kernel: PassKernel, coefficients: Signal[], length: number): Signal[] =>
    range(length).map((k) => (k < kept(kernel) ? coefficients[k] : ZERO));
  const inSampleOrder = (kernel: PassKernel, samples: Signal[]): Signal[] =>
    isFlipped(kernel) ? reversed(samples) : samples;
  const coefficientLanes = largest(kernels.map(kept));

  const names = modes.map(({ kernel, step }) => `${kernelName(kernel)}${step > 0 ? `, step ${step}` : ''}`);
  const plan = modalPlan(inverse ? coefficientLanes : maxSize, names, (builder, inputs) => {
    const times = scaler(builder, 'scaled');
    const alternated = (coefficients: Signal[]): Signal[] =>
      choose(
        builder,
        'alternated',
        modes.map(({ kernel }) =>
          coefficients.map((value, k) =>
            times(value, isFlipped(kernel) && k % 2 && k < kept(kernel) ? -1 : 1),
          ),
        ),
      );
    if (inverse) {
      const coefficients = alternated(inputs);
      const vectors = modes.map(({ kernel }) => zeroedOut(kernel, coefficients, kernel.size));
      const results = unflipped(builder, pass, modes, vectors);
      return choose(
        builder,
        'result',
        modes.map(({ kernel }, mode) => inSampleOrder(kernel, results[mode])),
      );
    }
    const vectors = modes.map(({ kernel }) => inSampleOrder(kernel, inputs.slice(0, kernel.size)));
    const results = unflipped(builder, pass, modes, vectors);
    const scaled = modes.map(({ kernel }, mode) =>
      zeroedOut(kernel, results[mode], Math.min(kernel.size, coefficientLanes)).map((value) =>
        times(value, 2 ** gainBits(kernel)),
      ),
    );
    return alternated(choose(builder, 'result', scaled));
  });
  return { plan, steps, gainBits };
}
