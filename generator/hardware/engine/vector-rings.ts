import { bitsFor } from '../../math/integers.js';
import { largest, range } from '../../math/matrix.js';
import { SHAPE_BITS } from '../../plan/engine/shape.js';
import { render } from '../../template.js';
import { busBits, resizedLanes } from '../stream/lanes.js';
import { definePart, type Part, partReset } from '../stream/part.js';
import { byKernel, shapeFields } from './lookup.js';
import type { PassChain } from './pass-chain.js';
import { beatsFor } from './pass.js';
import { halvesPlan } from './plans/halves.js';
import type { SecondHalf, SerialCore } from './plans/serial.js';
import { beatCounter } from './vector-parts.js';

// The two memories of a serial pass. Each is a ring that is written out of order and read in order, so short
// vectors queue behind a long one and no clock is lost when the size changes.

/** What both rings have: the count of a vector's beats, the pointers, and the shapes of the beats between them. */
function ring(
  { pass, workshop }: PassChain,
  { programs }: SerialCore,
  words: number,
): { text: string; registerBits: number } {
  const counter = beatCounter(pass);
  const addressBits = Math.log2(words);
  const halved = programs.map((program) => Number(program.halved));
  return {
    text: render('engine/ring.v', {
      ...counter,
      ...shapeFields(pass),
      reset: partReset(workshop),
      addressBits,
      shapeBits: SHAPE_BITS,
      halved: byKernel('is_halved', pass, halved),
    }).trimEnd(),
    registerBits: counter.beatBits + 3 * addressBits + 2 * SHAPE_BITS + 3,
  };
}

/** Sends the even inputs of a halved kernel before the odd ones, and drops those that are zeroed out. */
export function sorter(chain: PassChain, core: SerialCore): Part {
  const { pass, link } = chain;
  const { taps, programs } = core;
  const stored = pass.kernels.map(({ size }, kernel) =>
    beatsFor(programs[kernel].halved ? 2 * taps : Math.min(size, taps), pass.lanes),
  );
  const words = 4 * largest(stored);
  const shared = ring(chain, core, words);
  const half = Math.ceil(link.lanes / 2);
  const lanesFrom = (first: number): string[] =>
    range(half)
      .map((lane) => `s_data[${(2 * lane + first) * link.width} +: ${link.width}]`)
      .reverse();
  const lastStored = stored.map((count) => count - 1);
  return definePart(chain.name('sort'), {
    template: 'engine/sorter.v',
    fields: {
      ring: shared.text,
      storedBits: bitsFor(largest(lastStored)),
      lastStored: byKernel('last_stored', pass, lastStored, beatCounter(pass).beatBits),
      bankBits: half * link.width,
      banked: link.lanes > 1 && { evens: lanesFrom(0).join(', '), odds: lanesFrom(1).join(', ') },
    },
    input: link,
    output: link,
    latency: stored[chain.timed] + 1,
    cost: {
      registerBits: shared.registerBits,
      memoryBits: words * busBits(link),
      memories: link.lanes > 1 ? 2 : 1,
    },
  });
}

/** Stores the early sums of a halved kernel, and makes its outputs as the late ones come. Other sums only queue. */
export function combiner(chain: PassChain, core: SerialCore, secondHalf: SecondHalf): Part {
  const { pass, link, workshop } = chain;
  const name = chain.name('combine');
  const plan = halvesPlan(link.lanes, secondHalf, core.negatesLate);
  const kernel = workshop.compile(`${name.role}_kernel`, { plan, inputWidth: link.width }, { pipeline: 0 });
  const beats = pass.maxSize / pass.lanes;
  const shared = ring(chain, core, 2 * beats);
  const mirrors = secondHalf === 'mirror';
  return definePart(name, {
    template: 'engine/combiner.v',
    fields: {
      ring: shared.text,
      mirrors,
      kernel: kernel.top,
      resultBits: busBits(kernel.output),
      resized: resizedLanes('results', kernel.output, link.width),
    },
    input: link,
    output: link,
    latency: core.programs[chain.timed].halved ? beats / 2 + 1 : 3,
    cost: {
      registerBits: shared.registerBits + (mirrors ? 2 : 1) * (busBits(link) + 1) + SHAPE_BITS + 1,
      memoryBits: 2 * beats * (busBits(link) + 1),
      memories: 1,
    },
    children: [kernel],
  });
}
