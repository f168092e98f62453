import { bitsFor } from '../../math/integers.js';
import { largest, range, sum } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { busBits } from '../stream/lanes.js';
import { definePart, type Link, type Part, type PartName } from '../stream/part.js';
import { byKernel, lastBeatLookup, shapeFields } from './lookup.js';
import type { Pass } from './pass.js';

// Parts that move one pass's vectors between beats and steps. After a sequencer the user bits are
// {step, last step of the vector, shape}; elsewhere they are the shape alone.

/** The user bits up to and including "last step". */
export const STEPPED_BITS = SHAPE_BITS + 1;

/** The step number within `s_user`. */
export const stepOf = ({ userBits }: Link): string => `s_user[${userBits - 1}:${STEPPED_BITS}]`;

/** The fields of a template that counts the beats of each vector, or of each piece of `longest` samples. */
export function beatCounter(
  pass: Pass,
  longest = pass.maxSize,
): { size: string; lastBeat: string; beatBits: number } {
  const sizes = pass.kernels.map(({ size }) => size);
  return {
    size: shapeFields(pass).size,
    lastBeat: lastBeatLookup('last_beat', 3, sizes, pass.lanes, longest),
    beatBits: bitsFor(longest / pass.lanes - 1),
  };
}

/**
 * Collects the first `samples` of each vector, or of each piece of `longest` samples, into one wide beat.
 * If it `skids`, its `s_ready` is a register.
 */
export function gatherer(
  name: PartName,
  pass: Pass,
  input: Link,
  samples: number,
  { longest = pass.maxSize, startsAtZero = false, skids = false } = {},
): Part {
  const counter = beatCounter(pass, longest);
  const output = { ...input, lanes: samples };
  return definePart(name, {
    template: 'engine/gatherer.v',
    fields: { ...counter, startsAtZero, skids, slots: range(samples / pass.lanes) },
    input,
    output,
    latency: longest / pass.lanes,
    cost: {
      registerBits:
        busBits(output) + SHAPE_BITS + counter.beatBits + 1 + (skids ? busBits(input) + SHAPE_BITS + 1 : 0),
    },
  });
}

/** The first step of each program when they are laid end to end. */
export function programStarts(lengths: number[]): number[] {
  return lengths.map((_, index) => sum(lengths.slice(0, index)));
}

/** Holds each vector while it numbers the steps of its kernel's program. */
export function sequencer(name: PartName, pass: Pass, input: Link, lengths: number[]): Part {
  const starts = programStarts(lengths);
  const stepBits = bitsFor(largest(starts.map((start, index) => start + lengths[index] - 1)));
  const countBits = bitsFor(largest(lengths) - 1);
  return definePart(name, {
    template: 'engine/sequencer.v',
    fields: {
      stepBits,
      countBits,
      start: byKernel('first_step', pass, starts, stepBits),
      more: byKernel(
        'further_steps',
        pass,
        lengths.map((length) => length - 1),
      ),
    },
    input,
    output: { ...input, userBits: STEPPED_BITS + stepBits },
    latency: 1,
    cost: { registerBits: busBits(input) + SHAPE_BITS + stepBits + countBits + 1 },
  });
}

/** Sends a wide beat on as the beats of a vector. With `steps`, only the last of them carries the vector. */
export function serialiser(name: PartName, pass: Pass, input: Link, steps: number): Part {
  const counter = beatCounter(pass);
  return definePart(name, {
    template: 'engine/serialiser.v',
    fields: { ...counter, stepped: input.userBits > SHAPE_BITS },
    input,
    output: { lanes: pass.lanes, width: input.width, userBits: SHAPE_BITS },
    latency: steps,
    cost: { registerBits: busBits(input) + SHAPE_BITS + counter.beatBits + 1 },
  });
}
