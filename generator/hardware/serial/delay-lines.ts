import { distinct, range, sum } from '../../math/matrix.js';
import { type Circuit, tap, type Tap, tapsOf } from './circuit.js';

/** A block RAM must replace this many flip-flops, which pays for its address too. */
const WORTH_A_RAM = 96;

/** Delays of one length side by side in a RAM. It shows `taps`, and takes in what is `length` clocks younger. */
export interface Bank {
  length: number;
  taps: Tap[];
}

/** Where the past of every cell is kept. */
export interface DelayLines {
  /** For each cell, its flip-flops, oldest first. */
  registers: Tap[][];
  banks: Bank[];
}

/** The lanes of a cell that go from one age to another, with no reader between. */
interface Stretch {
  cell: number;
  lanes: number[];
  from: number;
  to: number;
}

const lengthOf = ({ from, to }: Stretch): number => to - from;

function stretchesOf({ cells }: Circuit): Stretch[] {
  const last = cells.length - 1;
  const readings: Tap[][] = cells.map(() => []);
  for (const one of cells.flatMap(tapsOf)) readings[one.cell].push(one);
  readings[last] = cells[last].bits.map((_, lane) => tap(last, lane, 1));
  return readings.flatMap((taps, cell) => {
    const reach = cells[cell].bits.map(() => 0);
    for (const { lane, age } of taps) reach[lane] = Math.max(reach[lane], age);
    // The first flip-flop shares a logic cell with its gate, so it never moves into a RAM.
    const ages = distinct([0, 1, ...taps.map(({ age }) => age)]);
    return ages.slice(1).map((to, at) => ({
      cell,
      lanes: range(reach.length).filter((lane) => reach[lane] >= to),
      from: ages[at],
      to,
    }));
  });
}

/** Cuts the bank that holds the most bits a RAM from the longest stretches, if one is worth it. */
function cutBank(stretches: Stretch[], ramWidth: number): Bank | undefined {
  stretches.sort((a, b) => lengthOf(b) - lengthOf(a));
  let [best, width] = [{ count: 0, held: WORTH_A_RAM - 1 }, 0];
  for (const [index, stretch] of stretches.slice(0, 2 * ramWidth).entries()) {
    width += stretch.lanes.length;
    const held = (width * lengthOf(stretch)) / Math.ceil(width / ramWidth);
    if (held > best.held && lengthOf(stretch) > 1) best = { count: index + 1, held };
  }
  if (best.count === 0) return undefined;
  const length = lengthOf(stretches[best.count - 1]);
  const taps = stretches.slice(0, best.count).flatMap((stretch) => {
    stretch.from += length;
    return stretch.lanes.map((lane) => tap(stretch.cell, lane, stretch.from));
  });
  return { length, taps };
}

/** Long delays go into RAMs of `ramWidth` bits. With none, synthesis finds the shift registers. */
export function delayLines(circuit: Circuit, ramWidth?: number): DelayLines {
  const stretches = stretchesOf(circuit).filter(({ lanes }) => lanes.length > 0);
  const long = stretches.filter((stretch) => lengthOf(stretch) > 1);
  const banks: Bank[] = [];
  for (let bank; ramWidth && (bank = cutBank(long, ramWidth));) banks.push(bank);
  const registers: Tap[][] = circuit.cells.map(() => []);
  for (const { cell, lanes, from, to } of stretches.reverse())
    for (let age = to; age > from; age--) registers[cell].push(...lanes.map((lane) => tap(cell, lane, age)));
  return { registers, banks };
}

export const flipFlopsOf = ({ registers }: DelayLines): number => sum(registers.map(({ length }) => length));
