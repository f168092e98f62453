import { bitsFor, isPowerOfTwo } from '../../math/integers.js';
import { range, sum } from '../../math/matrix.js';
import type { Packing } from '../../plan/packing.js';
import { busBits, concatenation } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';

// Parts that change how samples lie in beats. The top user bit of a link is `last`: each ignores it, and makes its own.

function counting(beats: number): { beats: number; counts: boolean; countBits: number; lastBeat: number } {
  return { beats, counts: beats > 1, countBits: bitsFor(beats - 1), lastBeat: beats - 1 };
}

/** The clock of each packet's last beat. */
const packetEnds = (arrivals: number[], beats: number): number[] =>
  arrivals.filter((_, beat) => beat % beats === beats - 1);

/** Beats that may leave at these clocks, one a clock. */
function inTurn(earliest: number[]): number[] {
  let previous = -Infinity;
  return earliest.map((clock) => (previous = Math.max(clock, previous + 1)));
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
    departures: (arrivals) => packetEnds(arrivals, count.beats).map((clock) => clock + 1),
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
      inTurn(arrivals.flatMap((clock) => range(count.beats).map(() => clock + latency))),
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

/** Takes a packet of `rows` × `columns` beats row by row, and sends it without a gap, column by column. */
export function packetBuffer(name: PartName, link: Link, rows: number, columns: number): Part {
  const sides = Object.entries({ row: rows, column: columns }).filter(([, length]) => length > 1);
  const port = (
    which: string,
    moves: string,
    fastestFirst: typeof sides,
  ): { counters: { bits: number }[]; ends: string; address: string } => {
    const ends = fastestFirst.map(([side]) => `${which}_${side}_ends`);
    return {
      counters: fastestFirst.map(([side, length], index) => ({
        name: `${which}_${side}`,
        bits: bitsFor(length - 1),
        top: length - 1,
        wraps: isPowerOfTwo(length),
        steps: [moves, ...ends.slice(0, index)].join(' && '),
      })),
      ends: ends.join(' && '),
      address: `{${[`${which}_half`, ...sides.map(([side]) => `${which}_${side}`)].join(', ')}}`,
    };
  };
  const [write, read] = [port('write', 'writing', sides.toReversed()), port('read', 'reading', sides)];
  const addressBits = sum(write.counters.map(({ bits }) => bits));
  const [beats, depth, userBits] = [rows * columns, 2 << addressBits, link.userBits - 1];
  return definePart(name, {
    template: 'axis/buffer.v',
    fields: {
      beats,
      rows,
      columns,
      turns: sides.length > 1,
      depth,
      userBits,
      write,
      read,
      counters: [...write.counters, ...read.counters],
    },
    input: link,
    output: link,
    latency: beats + 1,
    departures: (arrivals) =>
      inTurn(packetEnds(arrivals, beats).flatMap((clock) => range(beats).map(() => clock + 2))),
    cost: { registerBits: 8 + 2 * addressBits + 3 * userBits, memoryBits: depth * busBits(link) },
  });
}

/** Packs the same samples in other beats. */
export function gearbox(
  name: PartName,
  { width, userBits: linkBits }: Link,
  from: Packing,
  to: Packing,
): Part {
  const [entry, exit] = [from, to].map(({ lanes, samples }) => ({
    ...counting(Math.ceil(samples / lanes)),
    tail: ((samples - 1) % lanes) + 1,
  }));
  const [userBits, slotBits] = [linkBits - 1, width + linkBits - 1];
  // The narrower side never waits while a whole beat is left after one has gone.
  const room = to.lanes - 1 + Math.min(from.lanes, to.lanes);
  const capacity = room + from.lanes;
  const countBits = bitsFor(capacity);
  const entering = range(from.lanes).map(
    (lane) => `s_user[${userBits - 1}:0], s_data[${lane * width} +: ${width}]`,
  );
  const leaving = range(to.lanes).map(
    (lane) => `${lane < exit.tail ? '' : `ends_out ? ${width}'b0 : `}queue[${lane}*SLOT +: ${width}]`,
  );
  /** The samples up to the end of a beat. */
  const through = ({ lanes, samples }: Packing, beat: number): number => {
    const beats = Math.ceil(samples / lanes);
    return Math.floor(beat / beats) * samples + Math.min(samples, ((beat % beats) + 1) * lanes);
  };
  return definePart(name, {
    template: 'axis/gearbox.v',
    fields: {
      from: entry,
      to: exit,
      userBits,
      slotBits,
      capacity,
      room,
      countBits,
      entering: concatenation([...entering, `${room * slotBits}'b0`]),
      leaving: concatenation(leaving),
      shifts: range(bitsFor(room)).map((bit) => ({ bit, next: bit + 1, slots: 2 ** bit })),
    },
    input: { lanes: from.lanes, width, userBits: linkBits },
    output: { lanes: to.lanes, width, userBits: linkBits },
    latency: Math.ceil(to.lanes / from.lanes),
    departures: (arrivals) =>
      inTurn(
        range((through(from, arrivals.length - 1) / to.samples) * exit.beats).map(
          (beat) => 1 + arrivals[arrivals.findIndex((_, at) => through(from, at) >= through(to, beat))],
        ),
      ),
    cost: { registerBits: capacity * slotBits + countBits + entry.countBits + exit.countBits + 1 },
  });
}
