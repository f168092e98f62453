import { partsFor } from '../../../algorithms/candidates.js';
import { fastPlan, rotationPlan, SIZE_LIMITS } from '../../../algorithms/index.js';
import { columnOf, multiply, range, strided } from '../../../math/matrix.js';
import { type Sinusoid, sinusoidMatrix } from '../../../math/sinusoids.js';
import { buildPlan, chain, matrixPlan } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { foldScales } from '../../../plan/scales/fold.js';
import { analysisPlan, type Section } from './sections.js';

// The LOT of `lotBank` is a DCT-II, two layers of butterflies with a delay between them, and a rotation of the
// odd channels.

type Transform = (kind: Sinusoid, size: number) => Plan;

/** Sums and differences of the even and odd coefficients, times `gains`. The differences wait a beat. */
function overlap(size: number, gains: [split: number, merge: number]): Section[] {
  const half = size / 2;
  const butterfly = (gain: number): number[][] => [
    [gain, gain],
    [gain, -gain],
  ];
  const split = buildPlan(size, (builder, x) => {
    const pairs = range(half).map((k) =>
      builder.matrix('split', butterfly(gains[0]), [x[2 * k], x[2 * k + 1]]),
    );
    return [...columnOf(pairs, 0), ...columnOf(pairs, 1)];
  });
  const merge = buildPlan(size, (builder, x) =>
    range(half).flatMap((k) => builder.matrix('merge', butterfly(gains[1]), [x[half + k], x[k]])),
  );
  return [split, 1, merge];
}

function onOddLanes(rotation: Plan): Plan {
  return buildPlan(2 * rotation.inputs, (builder, inputs) => {
    const odd = builder.embed(rotation, strided(inputs, 2, 1));
    return strided(inputs, 2, 0).flatMap((even, k) => [even, odd[k]]);
  });
}

function oddRotation(size: number, transform: Transform): Plan {
  return onOddLanes(chain(transform('dct3', size / 2), transform('dst4', size / 2)));
}

/** With few multiplications: each DCT-II, and the rotation by fast transforms or, if small, as one matrix. */
export function lotStructures(size: number): Section[][] {
  const rotations = [foldScales(oddRotation(size, fastPlan))];
  if (size <= SIZE_LIMITS.direct / 2) {
    const whole = multiply(sinusoidMatrix('dst4', size / 2), sinusoidMatrix('dct3', size / 2));
    rotations.push(onOddLanes(matrixPlan('rotate', whole)));
  }
  return partsFor('dct2', size).flatMap((dct) =>
    rotations.map((rotation) => [dct, ...overlap(size, [1, 0.5]), rotation]),
  );
}

/** In plane rotations, as three plans in a row. */
export function lotRotations(size: number): Plan[] {
  const butterflies = analysisPlan(size, overlap(size, [Math.SQRT1_2, Math.SQRT1_2]));
  return [rotationPlan('dct2', size), butterflies, oddRotation(size, rotationPlan)];
}
