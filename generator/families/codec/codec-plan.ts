import { alternatingSign, type Matrix, range, transpose } from '../../math/matrix.js';
import { buildPlan, PlanBuilder } from '../../plan/builder.js';
import { type Plan, type Signal, ZERO } from '../../plan/plan.js';
import { BAND_SHIFT } from './band/matrix.js';
import { codecMatrix, keptCoefficients, KERNEL_TYPES, type KernelType } from './kernels.js';

export interface CodecRequest {
  /** `mts` chooses among the three per vector. */
  type: KernelType | 'mts';
  size: number;
  inverse: boolean;
  zeroOut: boolean;
  shift: number;
  outputWidth?: number;
  /** Approximates DST-VII and DCT-VIII by this forward band matrix and the DCT-II. */
  band?: { adjustment: Matrix; guardBits: number };
}

type Lanes = Signal[];

/** Wiring that may differ by type; where it does, it becomes a select. */
class TypedPaths {
  readonly types: readonly KernelType[];

  constructor(
    readonly builder: PlanBuilder,
    readonly request: CodecRequest,
  ) {
    this.types = request.type === 'mts' ? KERNEL_TYPES : [request.type];
  }

  choose(name: string, lanesFor: (type: KernelType) => Lanes): Lanes {
    const cases = this.types.map(lanesFor);
    return cases.length === 1 ? cases[0] : this.builder.select(name, cases);
  }

  /** Λ */
  alternate(lanes: Lanes): Lanes {
    return this.builder.scale('sign', range(lanes.length).map(alternatingSign), lanes);
  }

  /** Times 2^bits, to line up with a path that has more fraction bits. */
  aligned(bits: number, lanes: Lanes): Lanes {
    return this.builder.scale(
      'align',
      lanes.map(() => 2 ** bits),
      lanes,
    );
  }

  zeroedOut(type: KernelType, lanes: Lanes): Lanes {
    const kept = this.request.zeroOut ? keptCoefficients(type, lanes.length) : lanes.length;
    return lanes.map((lane, index) => (index < kept ? lane : ZERO));
  }
}

/** DCT-VIII = Λ · DST-VII · Γ, so one DST-VII serves both. */
function exactKernels(paths: TypedPaths, inputs: Lanes): Lanes {
  const { builder, request } = paths;
  const apply = (type: KernelType, lanes: Lanes): Lanes => {
    const matrix = codecMatrix(type, request.size);
    return request.inverse
      ? builder.matrix(type, transpose(matrix), paths.zeroedOut(type, lanes))
      : paths.zeroedOut(type, builder.matrix(type, matrix, lanes));
  };
  if (request.type !== 'mts') return apply(request.type, inputs);
  const flipIn = request.inverse ? paths.alternate(inputs) : inputs.toReversed();
  const sine = apply(
    'dst7',
    paths.choose('sine_in', (type) => (type === 'dct8' ? flipIn : inputs)),
  );
  const results = {
    dct2: apply('dct2', inputs),
    dst7: sine,
    dct8: request.inverse ? sine.toReversed() : paths.alternate(sine),
  };
  return paths.choose('chosen', (type) => results[type]);
}

/**
 * C2 in DCT-II mode and C2ᵀ in the others, or the reverse for the inverse, on one set of multipliers.
 * C2 is butterflies, then an odd part of each size, and those parts are symmetric matrices; so C2ᵀ is the
 * same parts, then the butterflies.
 */
function sharedDct2(
  paths: TypedPaths,
  plainInput: Lanes,
  transposedInput: Lanes,
  isPlain: (type: KernelType) => boolean,
): { plain: Lanes; transposed: Lanes } {
  const { builder, request } = paths;
  const plain: Lanes = [];
  const level = (samples: Lanes): Lanes => {
    const [half, step] = [samples.length / 2, request.size / samples.length];
    const rows = half < 1 ? [0] : range(half).map((k) => (2 * k + 1) * step);
    const folds =
      half < 1
        ? [[ZERO, samples[0]]]
        : range(half).map((n) => builder.butterfly('fold', samples[n], samples[samples.length - 1 - n]));
    const matrix = codecMatrix('dct2', request.size);
    const operands = paths.choose('route', (type) =>
      isPlain(type) ? folds.map((fold) => fold[1]) : rows.map((row) => transposedInput[row]),
    );
    const odd = builder.matrix(
      'dct2',
      rows.map((row) => matrix[row].slice(0, rows.length)),
      operands,
    );
    rows.forEach((row, k) => (plain[row] = odd[k]));
    if (half < 1) return odd;
    const unfolds = level(folds.map((fold) => fold[0])).map((even, n) =>
      builder.butterfly('unfold', even, odd[n]),
    );
    return [...unfolds.map((pair) => pair[0]), ...unfolds.map((pair) => pair[1]).reverse()];
  };
  const transposed = level(plainInput);
  return { plain, transposed };
}

/** Fraction bits that a band core's result carries into its last rounding, on top of `shift`. */
function bandFraction({ band, inverse, shift }: CodecRequest): number {
  if (!band) return 0;
  return inverse ? BAND_SHIFT - Math.max(0, shift - band.guardBits) : band.guardBits;
}

/** Ŝ = Λ · C2ᵀ · Γ · A / 128, with A·x rounded to the guard bits. DCT-VIII is Λ · Ŝ · Γ. */
function forwardBand(
  paths: TypedPaths,
  inputs: Lanes,
  { adjustment, guardBits }: NonNullable<CodecRequest['band']>,
): Lanes {
  const { builder, request } = paths;
  const samples = paths.choose('band_in', (type) => (type === 'dct8' ? inputs.toReversed() : inputs));
  const adjusted = builder
    .round('adjusted', BAND_SHIFT - guardBits, 'half-even', builder.matrix('band', adjustment, samples))
    .toReversed();
  const { plain, transposed } =
    request.type === 'mts'
      ? sharedDct2(paths, paths.aligned(guardBits, inputs), adjusted, (type) => type === 'dct2')
      : {
          plain: [],
          transposed: builder.matrix('dct2', transpose(codecMatrix('dct2', request.size)), adjusted),
        };
  const results = { dct2: plain, dst7: paths.alternate(transposed), dct8: transposed };
  return paths.choose('chosen', (type) => paths.zeroedOut(type, results[type]));
}

/** Ŝᵀ = Aᵀ · Γ · C2 · Λ / 128, with C2's result rounded to the guard bits below the output's LSB. */
function inverseBand(
  paths: TypedPaths,
  inputs: Lanes,
  { adjustment, guardBits }: NonNullable<CodecRequest['band']>,
): Lanes {
  const { builder, request } = paths;
  const signed = paths.choose('sine_in', (type) =>
    paths.zeroedOut(type, type === 'dst7' ? paths.alternate(inputs) : inputs),
  );
  const { plain, transposed } =
    request.type === 'mts'
      ? sharedDct2(paths, signed, paths.zeroedOut('dct2', inputs), (type) => type !== 'dct2')
      : { plain: builder.matrix('dct2', codecMatrix('dct2', request.size), signed), transposed: [] };
  const dropped = Math.max(0, request.shift - guardBits);
  const sine = builder.matrix(
    'band',
    transpose(adjustment),
    builder.round('scaled', dropped, 'half-even', plain).toReversed(),
  );
  // Flooring first changes nothing: the last rounding still sees every bit from its half upward.
  const cosine = (): Lanes =>
    dropped <= BAND_SHIFT
      ? paths.aligned(BAND_SHIFT - dropped, transposed)
      : builder.round('align', dropped - BAND_SHIFT, 'floor', transposed);
  return paths.choose('chosen', (type) =>
    type === 'dct2' ? cosine() : type === 'dst7' ? sine : sine.toReversed(),
  );
}

/** The integer plan of a codec's 1-D core, exact or by the band approximation, with its output stages. */
export function codecPlan(request: CodecRequest): Plan {
  const { band, inverse, shift, outputWidth } = request;
  return buildPlan(
    request.size,
    (builder, inputs) => {
      const paths = new TypedPaths(builder, request);
      const results = band
        ? (inverse ? inverseBand : forwardBand)(paths, inputs, band)
        : exactKernels(paths, inputs);
      // Ties go upward only where --shift asks for the codecs' rule.
      const rounded = builder.round(
        'rounded',
        shift + bandFraction(request),
        shift > 0 ? 'half-up' : 'half-even',
        results,
      );
      return outputWidth === undefined ? rounded : builder.saturate('clipped', outputWidth, rounded);
    },
    request.type === 'mts' ? [...KERNEL_TYPES] : undefined,
  );
}
