import { largest, range, transpose } from '../../../math/matrix.js';
import type { PlanBuilder } from '../../../plan/builder.js';
import { dct2Nest, oddSizes } from '../../../plan/engine/dct2-nest.js';
import { choose, modalPlan, scaler } from '../../../plan/modes.js';
import { type IntegerPlan, type Signal, ZERO } from '../../../plan/plan.js';
import type { Pass, PassKernel } from '../pass.js';
import { oddCoefficients, oddPart, oddPhases } from './odd-part.js';

// The parallel core takes a whole vector and gives a whole vector. One nest of DCT-II odd parts serves
// every size, and with --theta every type; each exact DST-VII also serves its DCT-VIII.

export interface ParallelCore {
  /** Its modes are the steps of each kernel in turn. A kernel's result is whole on its last step. */
  plan: IntegerPlan;
  /** The steps that each kernel takes. */
  steps: number[];
  /** Results are scaled by 2^this, which lets the forward sizes share one rounding. */
  gainBits(kernel: { size: number }): number;
}

const usesNest = ({ type, band }: PassKernel): boolean => type === 'dct2' || band !== undefined;

/** Each mode's vector through its kernel, apart from Λ and Γ. */
function unflipped(
  builder: PlanBuilder,
  pass: Pass,
  modes: { kernel: PassKernel; step: number }[],
  vectors: Signal[][],
): Signal[][] {
  const { inverse, dct2, dst7 } = pass.arithmetic;
  const requests = modes.map(({ kernel }, mode) =>
    usesNest(kernel)
      ? { vector: vectors[mode], transposed: inverse === (kernel.type === 'dct2') }
      : undefined,
  );
  const results = dct2Nest(builder, dct2, requests, {
    oddPart: (name, matrix, operands) =>
      oddPart(builder, name, matrix, operands, {
        rows: inverse ? matrix.length : oddCoefficients(matrix.length, pass),
        phases: oddPhases(matrix.length, pass),
        steps: modes.map(({ kernel, step }) =>
          usesNest(kernel) && kernel.size > matrix.length ? step : undefined,
        ),
        clears: requests.some((request) => request?.transposed),
      }),
  });
  for (const sine of dst7.toReversed()) {
    const size = sine.length;
    const served = modes.map(({ kernel }) => !usesNest(kernel) && kernel.size === size);
    const rows = sine.slice(0, modes[served.indexOf(true)].kernel.kept);
    const matrix = inverse ? transpose(rows) : rows;
    const operands = vectors.map((vector, mode) => (served[mode] ? vector.slice(0, matrix[0].length) : []));
    const products = builder.matrix(`dst${size}`, matrix, choose(builder, `dst${size}_in`, operands));
    served.forEach((isServed, mode) => {
      if (isServed) results[mode] = products;
    });
  }
  return results;
}

export function parallelCore(pass: Pass): ParallelCore {
  const { kernels, maxSize, mostKept } = pass;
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
  const gainBits: ParallelCore['gainBits'] = ({ size }) => (inverse ? 0 : Math.log2(maxSize / size));
  const zeroedOut = (kernel: PassKernel, coefficients: Signal[], length: number): Signal[] =>
    range(length).map((k) => (k < kernel.kept ? coefficients[k] : ZERO));
  const inSampleOrder = (kernel: PassKernel, samples: Signal[]): Signal[] =>
    kernel.flipped ? samples.toReversed() : samples;

  const names = modes.map(
    ({ kernel, step }) => `${kernel.type} ${kernel.size}${step > 0 ? `, step ${step}` : ''}`,
  );
  const plan = modalPlan(inverse ? mostKept : maxSize, names, (builder, inputs) => {
    const times = scaler(builder, 'scaled');
    const alternated = (coefficients: Signal[]): Signal[] =>
      choose(
        builder,
        'alternated',
        modes.map(({ kernel }) =>
          coefficients.map((value, k) => times(value, kernel.flipped && k % 2 && k < kernel.kept ? -1 : 1)),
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
      zeroedOut(kernel, results[mode], Math.min(kernel.size, mostKept)).map((value) =>
        times(value, 2 ** gainBits(kernel)),
      ),
    );
    return alternated(choose(builder, 'result', scaled));
  });
  return { plan, steps, gainBits };
}
