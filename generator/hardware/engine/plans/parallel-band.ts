import { largest, range, transpose } from '../../../math/matrix.js';
import type { PlanBuilder } from '../../../plan/builder.js';
import { choose, scaler, type Wanted } from '../../../plan/modes.js';
import type { Signal } from '../../../plan/plan.js';
import type { Pass } from '../pass.js';
import type { CoreMode } from './parallel-modes.js';

// What the band approximation adds to the nest, apart from the flips: Γ·round(A·x) before it, or Aᵀ·Γ·round(z)
// after it. Each function takes every mode's vector, and leaves those of the exact kernels as they are.

type Vectors = Signal[][];

/** One constant matrix for each size, which serves both types. */
function throughBands(builder: PlanBuilder, pass: Pass, modes: CoreMode[], vectors: Vectors): Vectors {
  const { inverse, adjustments = [] } = pass.arithmetic;
  const results = [...vectors];
  for (const adjustment of adjustments) {
    const name = `band${adjustment.length}`;
    const served = modes.map(({ kernel }) => kernel.band?.length === adjustment.length);
    if (!served.includes(true)) continue;
    const operands = vectors.map((vector, mode) => (served[mode] ? vector : []));
    const matrix = inverse ? transpose(adjustment) : adjustment;
    const products = builder.matrix(name, matrix, choose(builder, `${name}_in`, operands));
    served.forEach((isServed, mode) => {
      if (isServed) results[mode] = products;
    });
  }
  return results;
}

/**
 * One row of roundings for all sizes. Frequency k of N takes place k/N along it, where the nest has
 * that frequency at every size, so the nest's side of the row needs no multiplexer.
 */
function rounded(builder: PlanBuilder, modes: CoreMode[], spectra: Vectors): Vectors {
  const places = largest(modes.map(({ kernel, between }) => (between ? kernel.size : 0)));
  const longest = largest(modes.map(({ between }) => between?.shift ?? 0));
  const times = scaler(builder, 'lifted');
  const spread = modes.map(({ kernel, between }, mode): Wanted => {
    const stride = places / kernel.size;
    return range(between ? places : 0).map((place) =>
      between && place % stride === 0
        ? times(spectra[mode][place / stride], 2 ** (longest - between.shift))
        : undefined,
    );
  });
  const row = builder.round('between', longest, 'half-even', choose(builder, 'between_in', spread));
  return modes.map(({ kernel, between }, mode) =>
    between ? range(kernel.size).map((k) => row[(k * places) / kernel.size]) : spectra[mode],
  );
}

const reversed = (modes: CoreMode[], vectors: Vectors): Vectors =>
  vectors.map((vector, mode) => (modes[mode].between ? vector.toReversed() : vector));

export function bandsBeforeNest(
  builder: PlanBuilder,
  pass: Pass,
  modes: CoreMode[],
  samples: Vectors,
): Vectors {
  if (!modes.some(({ between }) => between)) return samples;
  return rounded(builder, modes, reversed(modes, throughBands(builder, pass, modes, samples)));
}

export function bandsAfterNest(
  builder: PlanBuilder,
  pass: Pass,
  modes: CoreMode[],
  spectra: Vectors,
): Vectors {
  if (!modes.some(({ between }) => between)) return spectra;
  return throughBands(builder, pass, modes, reversed(modes, rounded(builder, modes, spectra)));
}
