import { alternatingSign, type Matrix, range, transpose } from '../../math/matrix.js';
import type { PlanBuilder } from '../../plan/builder.js';
import { dct2Nest } from '../../plan/engine/dct2-nest.js';
import {
  BAND_SHIFT,
  isFlipped,
  KERNEL_TYPES,
  type KernelType,
  type Rescaling,
} from '../../plan/engine/factors.js';
import { modalPlan } from '../../plan/modes.js';
import { type IntegerPlan, type Signal, ZERO } from '../../plan/plan.js';
import { codecMatrix, keptCoefficients } from './kernels.js';
import { bandRescalings } from './shifts.js';

export interface CodecRequest {
  /** `mts` chooses among the three per vector. */
  type: KernelType | 'mts';
  size: number;
  inverse: boolean;
  zeroOut: boolean;
  shift: number;
  /** Approximates DST-VII and DCT-VIII by this forward band matrix and the DCT-II. */
  band?: { adjustment: Matrix; guardBits: number };
}

export const typesOf = (type: CodecRequest['type']): KernelType[] =>
  type === 'mts' ? [...KERNEL_TYPES] : [type];

type Lanes = Signal[];

/** Wiring that may differ by type; where it does, it becomes a select. */
class TypedPaths {
  readonly types: readonly KernelType[];

  constructor(
    readonly builder: PlanBuilder,
    readonly request: CodecRequest,
  ) {
    this.types = typesOf(request.type);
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
    const factors = lanes.map(() => 2 ** bits);
    return this.builder.scale('align', factors, lanes);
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

/** C2 or C2ᵀ, as each type asks, on one set of multipliers. */
function sharedDct2(paths: TypedPaths, vectorFor: (type: KernelType) => Lanes): (type: KernelType) => Lanes {
  const { builder, request, types } = paths;
  const dct2 = codecMatrix('dct2', request.size);
  const requests = types.map((type) => ({
    vector: vectorFor(type),
    transposed: request.inverse === (type === 'dct2'),
  }));
  const [{ vector, transposed }] = requests;
  const results =
    types.length > 1
      ? dct2Nest(builder, dct2, requests, { paired: true })
      : [builder.matrix('dct2', transposed ? transpose(dct2) : dct2, vector)];
  return (type) => results[types.indexOf(type)];
}

/** Both sines share one A: the DCT-VIII reverses its samples instead. `first` is the rounding after it. */
function forwardBand(paths: TypedPaths, inputs: Lanes, adjustment: Matrix, first: Rescaling): Lanes {
  const { builder } = paths;
  const samples = paths.choose('band_in', (type) => (type === 'dct8' ? inputs.toReversed() : inputs));
  const adjusted = builder.round(
    'adjusted',
    first.shift,
    first.rounding,
    builder.matrix('band', adjustment, samples),
  );
  const cores = sharedDct2(paths, (type) =>
    type === 'dct2' ? paths.aligned(BAND_SHIFT - first.shift, inputs) : adjusted.toReversed(),
  );
  return paths.choose('chosen', (type) =>
    paths.zeroedOut(type, isFlipped(type, true) ? paths.alternate(cores(type)) : cores(type)),
  );
}

/** The transpose of `forwardBand`. `first` is the rounding after C2. */
function inverseBand(paths: TypedPaths, inputs: Lanes, adjustment: Matrix, first: Rescaling): Lanes {
  const { builder, types } = paths;
  const signed = paths.choose('sine_in', (type) =>
    paths.zeroedOut(type, isFlipped(type, true) ? paths.alternate(inputs) : inputs),
  );
  const cores = sharedDct2(paths, (type) => (type === 'dct2' ? paths.zeroedOut(type, inputs) : signed));
  const scaled = builder.round('scaled', first.shift, first.rounding, cores(types[types.length - 1]));
  const sine = builder.matrix('band', transpose(adjustment), scaled.toReversed());
  // Flooring first changes nothing: the last rounding still sees every bit from its half upward.
  const cosine = (): Lanes =>
    first.shift <= BAND_SHIFT
      ? paths.aligned(BAND_SHIFT - first.shift, cores('dct2'))
      : builder.round('align', first.shift - BAND_SHIFT, 'floor', cores('dct2'));
  return paths.choose('chosen', (type) =>
    type === 'dct2' ? cosine() : type === 'dst7' ? sine : sine.toReversed(),
  );
}

/** The plan of a codec's 1-D core, exact or by the band approximation: shifted, not yet saturated. */
export function codecPlan(request: CodecRequest): IntegerPlan {
  const { inverse, shift, band: approximation } = request;
  return modalPlan(request.size, typesOf(request.type), (builder, inputs) => {
    const paths = new TypedPaths(builder, request);
    if (!approximation) return builder.round('rounded', shift, 'half-up', exactKernels(paths, inputs));
    const { core, band } = bandRescalings(shift, approximation.guardBits, inverse);
    const [first, last] = inverse ? [core, band] : [band, core];
    const results = (inverse ? inverseBand : forwardBand)(paths, inputs, approximation.adjustment, first);
    return builder.round('rounded', last.shift, last.rounding, results);
  });
}
