import { bitsFor, isPowerOfTwo } from '../../math/integers.js';
import { range, sum } from '../../math/matrix.js';
import { busBits } from './lanes.js';
import { definePart, type Link, type Part, type PartName } from './part.js';
import { spacedOut, packetEnds } from './regroup.js';

/** A buffer holds `banks` packets of `rows` × `columns` beats. */
export interface BufferShape {
  banks: number;
  rows: number;
  columns: number;
}

type Side = [name: string, length: number];

/** The counters of one port, of which `fastestFirst` step through a packet. */
function portOf(
  which: string,
  moves: string,
  fastestFirst: Side[],
  bank: Side,
): { counters: object[]; ends: string } {
  const ends = fastestFirst.map(([side]) => `${which}_${side}_ends`);
  const counters = [...fastestFirst, bank].map(([side, length], index) => ({
    name: `${which}_${side}`,
    bits: bitsFor(length - 1),
    top: length - 1,
    wraps: isPowerOfTwo(length),
    steps: [moves, ...ends.slice(0, index)].join(' && '),
  }));
  return { counters, ends: ends.join(' && ') || "1'b1" };
}

/** Takes a packet row by row, and sends it without a gap, column by column. Its ready is a register. */
export function packetBuffer(name: PartName, link: Link, { banks, rows, columns }: BufferShape): Part {
  const bank: Side = ['bank', banks];
  const sides = Object.entries({ row: rows, column: columns }).filter(([, length]) => length > 1);
  const address = (which: string): string =>
    `{${[bank, ...sides].map(([side]) => `${which}_${side}`).join(', ')}}`;
  const write = { ...portOf('write', 'writing', sides.toReversed(), bank), address: address('write') };
  const read = { ...portOf('read', 'reading', sides, bank), address: address('read') };
  const [bankBits, packetBits] = [bitsFor(banks - 1), sum(sides.map(([, length]) => bitsFor(length - 1)))];
  const [beats, depth, userBits] = [rows * columns, banks << packetBits, link.userBits - 1];
  const counters = [...write.counters, ...read.counters];
  return definePart(name, {
    template: 'axis/buffer.v',
    fields: {
      banks,
      bankBits,
      users: range(banks),
      beats,
      rows,
      columns,
      turns: sides.length > 1,
      depth,
      userBits,
      write,
      read,
      counters,
    },
    input: link,
    output: link,
    latency: beats + 1,
    departures: (arrivals) =>
      spacedOut(packetEnds(arrivals, beats).flatMap((clock) => range(beats).map(() => clock + 2))),
    cost: {
      registerBits: 4 + banks + 2 * (bankBits + packetBits) + (banks + 1) * userBits,
      memoryBits: depth * busBits(link),
      memories: 1,
    },
  });
}
