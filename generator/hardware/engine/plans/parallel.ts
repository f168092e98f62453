import { largest, range, transpose } from '../../../math/matrix.js';
import type { PlanBuilder } from '../../../plan/builder.js';
import { dct2Nest } from '../../../plan/engine/dct2-nest.js';
import type { Rescaling } from '../../../plan/engine/factors.js';
import type { SideRule } from '../../../plan/engine/transform.js';
import { choose, modalPlan, scaler } from '../../../plan/modes.js';
import { type IntegerPlan, type Signal, ZERO } from '../../../plan/plan.js';
import type { Pass, PassKernel } from '../pass.js';
import { oddCoefficients, oddPart, oddPhases } from './odd-part.js';
import { bandsAfterNest, bandsBeforeNest } from './parallel-band.js';
import { type CoreMode, coreModes, type CoreModes, isRuleOf, usesNest, usualRule } from './parallel-modes.js';

// The parallel core takes a whole vector and gives a whole vector. One nest of DCT-II odd parts serves
// every size, and with --theta every type. Each DST-VII, exact or approximated, also serves its DCT-VIII.

export interface ParallelCore extends CoreModes {
  plan: IntegerPlan;
  /** What remains to be done to the results, for each of the pass's rules. */
  rescalings: Rescaling[];
}

/** Each mode's vector through the nest or its DST-VII, apart from Λ and Γ. */
function unflipped(builder: PlanBuilder, pass: Pass, modes: CoreMode[], vectors: Signal[][]): Signal[][] {
  const { inverse, dct2, dst7 } = pass.arithmetic;
  const requests = modes.map(({ kernel }, mode) =>
    usesNest(kernel)
      ? { vector: vectors[mode], transposed: inverse === (kernel.type === 'dct2') }
      : undefined,
  );
  const results = dct2Nest(builder, dct2, requests, {
    paired: true,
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
    if (!served.includes(true)) continue;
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

/** `choose`, but a contested lane is zero where it does not matter, so that no adder is widened to fill it. */
function chooseOrZero(builder: PlanBuilder, name: string, cases: Signal[][]): Signal[] {
  const contested = range(largest(cases.map(({ length }) => length))).map(
    (lane) => new Set(cases.flatMap((lanes) => lanes[lane] ?? [])).size > 1,
  );
  return choose(
    builder,
    name,
    cases.map((lanes) =>
      contested.map((isContested, lane) => lanes[lane] ?? (isContested ? ZERO : undefined)),
    ),
  );
}

/** Gains that give all kernels one last shift, so that only a side that is `alone` needs another. */
function alignment(pass: Pass): { gainBits(kernel: PassKernel): number; rescalings: Rescaling[] } {
  const lastOf = ({ core, band = core }: SideRule): Rescaling => (pass.arithmetic.inverse ? band : core);
  const usualShift = (kernel: PassKernel): number => lastOf(usualRule(pass, kernel)).shift;
  const longest = largest(pass.kernels.map(usualShift));
  const gainBits = (kernel: PassKernel): number => longest - usualShift(kernel);
  const rescalings = pass.rules.map((rule) => {
    const [kernel] = pass.kernels.filter((each) => isRuleOf(each, rule));
    return { ...lastOf(rule), shift: lastOf(rule).shift + gainBits(kernel) };
  });
  return { gainBits, rescalings };
}

export function parallelCore(pass: Pass): ParallelCore {
  const { maxSize, mostKept } = pass;
  const { inverse } = pass.arithmetic;
  const programs = coreModes(pass);
  const { modes } = programs;
  const { gainBits, rescalings } = alignment(pass);
  // Rounding half up reads nothing below its half.
  const unread = Math.min(
    ...rescalings.map(({ shift, rounding }) => (rounding === 'half-up' ? Math.max(0, shift - 1) : 0)),
  );
  const zeroedOut = (kernel: PassKernel, coefficients: Signal[], length: number): Signal[] =>
    range(length).map((k) => (k < kernel.kept ? coefficients[k] : ZERO));
  const inSampleOrder = (kernel: PassKernel, samples: Signal[]): Signal[] =>
    kernel.type === 'dct8' ? samples.toReversed() : samples;

  const names = modes.map(({ name }) => name);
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
    const chosen = (resultOf: (kernel: PassKernel, mode: number) => Signal[]): Signal[] =>
      chooseOrZero(
        builder,
        'result',
        modes.map(({ kernel, isLast }, mode) =>
          isLast ? resultOf(kernel, mode).map((value) => times(value, 2 ** gainBits(kernel))) : [],
        ),
      );
    const inverseResults = (): Signal[] => {
      const coefficients = alternated(inputs);
      const vectors = modes.map(({ kernel }) => zeroedOut(kernel, coefficients, kernel.size));
      const results = bandsAfterNest(builder, pass, modes, unflipped(builder, pass, modes, vectors));
      return chosen((kernel, mode) => inSampleOrder(kernel, results[mode]));
    };
    const forwardResults = (): Signal[] => {
      const vectors = modes.map(({ kernel }) => inSampleOrder(kernel, inputs.slice(0, kernel.size)));
      const results = unflipped(builder, pass, modes, bandsBeforeNest(builder, pass, modes, vectors));
      return alternated(
        chosen((kernel, mode) => zeroedOut(kernel, results[mode], Math.min(kernel.size, mostKept))),
      );
    };
    return builder.round('cut', unread, 'floor', inverse ? inverseResults() : forwardResults());
  });
  return {
    ...programs,
    plan,
    rescalings: rescalings.map((rescaling) => ({ ...rescaling, shift: rescaling.shift - unread })),
  };
}
