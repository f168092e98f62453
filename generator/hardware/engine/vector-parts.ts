import { bitsFor } from '../../math/integers.js';
import { largest, range, sum } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { busBits } from '../stream/lanes.js';
import { definePart, type Link, type Part, type PartName } from '../stream/part.js';
import { byKernel, lastBeatLookup, lookup, shapeFields, type UserLookup } from './lookup.js';
import { beatsFor, type Pass } from './pass.js';

// Parts that move one pass's vectors between beats and steps. After a sequencer the user bits are
// {step, last step of the vector, shape}; elsewhere they are the shape alone.

/** The user bits up to and including "last step". */
export const STEPPED_BITS = SHAPE_BITS + 1;

/** The step number within `s_user`. */
export const stepOf = ({ userBits }: Link): string => `s_user[${userBits - 1}:${STEPPED_BITS}]`;

/** One value for each step. */
export function byStep(name: string, link: Link, values: number[], bits?: number): UserLookup {
  return {
    declarations: lookup(name, link.userBits - STEPPED_BITS, [...values.entries()], bits),
    expression: `${name}(${stepOf(link)})`,
  };
}

function beatCounter(pass: Pass): { size: string; lastBeat: string; beatBits: number } {
  const sizes = pass.kernels.map(({ size }) => size);
  return {
    size: shapeFields(pass).size,
    lastBeat: lastBeatLookup('last_beat', 3, sizes, pass.lanes),
    beatBits: bitsFor(pass.maxSize / pass.lanes - 1),
  };
}

/** Collects the first `samples` of each vector into one wide beat. */
export function gatherer(name: PartName, pass: Pass, input: Link, samples: number): Part {
  const counter = beatCounter(pass);
  const output = { ...input, lanes: samples };
  return definePart(name, {
    template: 'engine/gatherer.v',
    fields: { ...counter, slots: range(samples / pass.lanes) },
    input,
    output,
    latency: pass.maxSize / pass.lanes,
    cost: { registerBits: busBits(output) + SHAPE_BITS + counter.beatBits + 1 },
  });
}

/** The first step of each program when they are laid end to end. */
export function programStarts(lengths: number[]): number[] {
  return lengths.map((_, index) => sum(lengths.slice(0, index)));
}

/** Numbers the steps of each kernel's program. A step takes a new beat unless the sequencer `holds` one. */
export function sequencer(
  name: PartName,
  pass: Pass,
  input: Link,
  { starts, lengths, holds }: { starts: number[]; lengths: number[]; holds: boolean },
): Part {
  const stepBits = bitsFor(largest(starts.map((start, index) => start + lengths[index] - 1)));
  const countBits = bitsFor(largest(lengths) - 1);
  return definePart(name, {
    template: 'engine/sequencer.v',
    fields: {
      holds,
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

/** Shows each step's lanes with some samples of the steps before and after it. */
export function slidingWindow(name: PartName, input: Link, behind: number, ahead: number): Part {
  const slots = 1 + beatsFor(ahead, input.lanes);
  return definePart(name, {
    template: 'engine/window.v',
    fields: {
      behind,
      ahead,
      slots: range(slots).map((slot) => ({ slot, later: slot + 1, earlier: slot - 1 })),
      newest: slots - 1,
      shownBits: (input.lanes + ahead) * input.width,
      remembersMore: behind > input.lanes,
    },
    input,
    output: { ...input, lanes: behind + input.lanes + ahead },
    latency: slots,
    cost: { registerBits: slots * (busBits(input) + input.userBits + 1) + behind * input.width },
  });
}

/** Takes the output beats of each step, in the order `beats`, and sends whole vectors on in natural order. */
export function reorderBuffer(name: PartName, pass: Pass, input: Link, beats: number[], steps: number): Part {
  const counter = beatCounter(pass);
  const slotBits = bitsFor(largest(beats));
  const lastWritten = pass.kernels.map(
    ({ kept, size }) => beatsFor(pass.arithmetic.inverse ? size : kept, pass.lanes) - 1,
  );
  const zeroesOut = pass.kernels.some(({ size }, index) => (lastWritten[index] + 1) * pass.lanes < size);
  return definePart(name, {
    template: 'engine/reorder.v',
    fields: {
      ...counter,
      slotBits,
      place: byStep('beat_of_step', input, beats),
      lastWritten: zeroesOut && byKernel('last_written', pass, lastWritten, counter.beatBits).declarations,
      type: shapeFields(pass).type,
    },
    input,
    output: { ...input, userBits: SHAPE_BITS },
    latency: steps + 1,
    cost: { registerBits: 3 * SHAPE_BITS + counter.beatBits + (zeroesOut ? 6 : 5) },
  });
}
