import { bitsFor } from '../../math/integers.js';
import { busBits } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';
import { counting, spacedOut } from './regroup.js';

/** A shallower queue could not pass a beat on every clock. */
const LEAST_DEPTH = 4;

export const fifoDepth = (beats: number): number =>
  Math.max(LEAST_DEPTH, 2 ** bitsFor(Math.max(0, beats - 1)));

/**
 * A queue of at least `room` beats, for packets of `beats`. It holds each packet's first `user` on all its beats, and
 * makes `last`. Its ready is a register.
 */
export function fifo(name: PartName, link: Link, beats: number, room: number): Part {
  const depth = fifoDepth(room);
  const [count, addressBits, userBits] = [counting(beats), bitsFor(depth - 1), link.userBits - 1];
  // Where a packet just fills the queue, the addresses count its beats.
  const counts = beats !== depth;
  return definePart(name, {
    template: 'axis/fifo.v',
    fields: { ...count, counts, counter: counts ? 'beat' : 'address', depth, addressBits, userBits },
    input: link,
    output: link,
    latency: 2,
    departures: (arrivals) => spacedOut(arrivals.map((clock) => clock + 2)),
    cost: {
      registerBits: 2 * addressBits + 2 * (Number(counts) * count.countBits + userBits) + 7,
      memoryBits: depth * busBits(link),
      memories: 1,
    },
  });
}
