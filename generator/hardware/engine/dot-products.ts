import type { DotProduct } from '../../adders/weights/steps.js';
import { bitsFor } from '../../math/integers.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { busBits, resizedLanes } from '../stream/lanes.js';
import { definePart, type Part } from '../stream/part.js';
import { byKernel, shapeFields } from './lookup.js';
import type { PassChain } from './pass-chain.js';
import { beatsFor } from './pass.js';

export interface DotProducts {
  steps: DotProduct[][];
  /** Each kernel's first step, a multiple of its beats. It takes a step for each of those. */
  starts: number[];
  /** For each kernel, the steps for which a beat that comes in is held. */
  holds: number[];
  outputWidth: number;
}

/** One dot product a lane, with weights that a ROM changes on every step. */
export function dotProducts(chain: PassChain, role: string, job: DotProducts): Part {
  const { workshop, pass, link: input } = chain;
  const { steps, starts, holds, outputWidth } = job;
  const name = chain.name(role);
  const array = workshop.compileSteps(`${name.role}_array`, { inputs: input.lanes, steps }, input.width);

  const stepBits = bitsFor(steps.length - 1);
  const mask = (lookupName: string, counts: number[]): string =>
    byKernel(
      lookupName,
      pass,
      counts.map((count) => count - 1),
      stepBits,
    ).declarations;
  const beats = pass.kernels.map(({ size }) => beatsFor(size, pass.lanes));
  return definePart(name, {
    template: 'engine/dot-products.v',
    fields: {
      ...shapeFields(pass),
      array: array.top,
      stepBits,
      firstStep: byKernel('first_step', pass, starts, stepBits),
      vectorMask: mask('vector_mask', beats),
      holdMask: holds.some((count, kernel) => count < beats[kernel]) && mask('hold_mask', holds),
      latency: array.latency,
      sumBits: busBits(array.output),
      resized: resizedLanes('sums', array.output, outputWidth),
      dropsBits: outputWidth < array.output.width,
    },
    input,
    output: { lanes: pass.lanes, width: outputWidth, userBits: SHAPE_BITS },
    latency: array.latency,
    cost: { registerBits: busBits(input) + stepBits + array.latency * SHAPE_BITS },
    children: [array],
  });
}
