import { bitsFor } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { busBits } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';

// Parts that change how samples lie in beats. The top user bit of a link is `last`: each ignores it, and makes its own.

export function counting(beats: number): {
  beats: number;
  counts: boolean;
  countBits: number;
  lastBeat: number;
} {
  return { beats, counts: beats > 1, countBits: bitsFor(beats - 1), lastBeat: beats - 1 };
}

/** The clock of each packet's last beat. */
export const packetEnds = (arrivals: number[], beats: number): number[] =>
  arrivals.filter((_, beat) => beat % beats === beats - 1);

/** Beats that may leave at these clocks, at least `spacing` apart. */
export function spacedOut(earliest: number[], spacing = 1): number[] {
  let previous = -Infinity;
  return earliest.map((clock) => (previous = Math.max(clock, previous + spacing)));
}

/** Makes one beat of a vector's `samples`. With a `registered` ready, it takes one clock more than its beats. */
export function gather(name: PartName, input: Link, samples: number, registered: boolean): Part {
  const count = counting(Math.ceil(samples / input.lanes));
  const heldBits = count.beats * busBits(input);
  return definePart(name, {
    template: 'axis/gather.v',
    fields: { ...count, heldBits, registered, userBits: input.userBits - 1 },
    input,
    output: { ...input, lanes: samples },
    latency: count.beats,
    departures: (arrivals) =>
      spacedOut(
        packetEnds(arrivals, count.beats).map((clock) => clock + 1),
        count.beats + Number(registered),
      ),
    cost: {
      registerBits: heldBits + input.userBits + Number(registered) + (count.counts ? count.countBits : 0),
    },
  });
}

/** Sends each beat on as beats of `lanes`. */
export function scatter(name: PartName, input: Link, lanes: number): Part {
  const count = counting(Math.ceil(input.lanes / lanes));
  const spare = (lanes - input.lanes) * input.width;
  const latency = Number(count.counts);
  return definePart(name, {
    template: 'axis/scatter.v',
    fields: {
      ...count,
      userBits: input.userBits - 1,
      padded: spare > 0 ? `{${spare}'b0, s_data}` : 's_data',
    },
    input,
    output: { ...input, lanes },
    latency,
    departures: (arrivals) =>
      spacedOut(arrivals.flatMap((clock) => range(count.beats).map(() => clock + latency))),
    cost: { registerBits: latency * (busBits(input) + input.userBits + count.countBits) },
  });
}

/** Sets `last` on the last of every so many beats. */
export function marker(name: PartName, link: Link, beats: number): Part {
  const count = counting(beats);
  return definePart(name, {
    template: 'axis/marker.v',
    fields: { ...count, userBits: link.userBits - 1 },
    input: link,
    output: link,
    latency: 0,
    cost: { registerBits: count.countBits },
  });
}
