import { bitsFor } from '../../math/integers.js';
import { largest, range } from '../../math/matrix.js';
import { beatsOfPacket, type Packing } from '../../plan/packing.js';
import { concatenation } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';
import { counting } from './regroup.js';

/** The samples of each beat. */
function beatSizes({ samples, lanes }: Packing, total: number): number[] {
  const packet = range(beatsOfPacket({ samples, lanes })).map((beat) =>
    Math.min(lanes, samples - beat * lanes),
  );
  return range(total / samples).flatMap(() => packet);
}

/** When each beat leaves a queue that is ready while it holds at most `room` samples. */
function queued(from: Packing, to: Packing, room: number, arrivals: number[]): number[] {
  const total = (arrivals.length / beatsOfPacket(from)) * from.samples;
  const [offers, wants] = [beatSizes(from, total), beatSizes(to, total)];
  const departures: number[] = [];
  for (let [clock, count, taken] = [arrivals[0], 0, 0]; departures.length < wants.length; clock++) {
    const isReady = count <= room;
    if (count >= wants[departures.length]) count -= wants[departures.push(clock) - 1];
    if (isReady && arrivals[taken] <= clock) count += offers[taken++];
  }
  return departures;
}

/** The least room with which the side that has more beats never waits. */
function leastRoom(from: Packing, to: Packing): number {
  const total = Math.max(from.samples, to.samples);
  const [entering, leaving] = [from, to].map((side) => beatSizes(side, total).length);
  const [early, late] = [4, 8].map((packets) => range(packets * entering));
  for (let room = to.lanes - 1; ; room++) {
    const clocks = largest(queued(from, to, room, late)) - largest(queued(from, to, room, early));
    if (clocks <= 4 * Math.max(entering, leaving)) return room;
  }
}

/** Packs the same samples in other beats. One side's `samples` divide the other's. Its ready is a register. */
export function gearbox(
  name: PartName,
  { width, userBits: linkBits }: Link,
  from: Packing,
  to: Packing,
): Part {
  const [entry, exit] = [from, to].map((side) => ({
    ...counting(beatsOfPacket(side)),
    tail: ((side.samples - 1) % side.lanes) + 1,
  }));
  const [userBits, slotBits, room] = [linkBits - 1, width + linkBits - 1, leastRoom(from, to)];
  const capacity = room + from.lanes;
  const countBits = bitsFor(capacity);
  const entering = range(from.lanes).map(
    (lane) => `s_user[${userBits - 1}:0], s_data[${lane * width} +: ${width}]`,
  );
  const leaving = range(to.lanes).map(
    (lane) => `${lane < exit.tail ? '' : `ends_out ? ${width}'b0 : `}queue[${lane}*SLOT +: ${width}]`,
  );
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
    departures: (arrivals) => queued(from, to, room, arrivals),
    cost: { registerBits: capacity * slotBits + countBits + entry.countBits + exit.countBits + 1 },
  });
}
