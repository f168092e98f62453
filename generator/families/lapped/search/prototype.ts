import { range } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';
import { cosineBank } from '../maths/banks.js';
import { type Lattice, latticePrototype, prototypeLattice } from '../maths/lattice.js';
import { channelCentre } from '../maths/stop-band.js';
import { sineWindow } from '../maths/windows.js';
import { descend } from './descend.js';
import type { Goal } from './soft-peak.js';

/** The search moves each stage's angles at this many lattices, and those between them in proportion. */
const KNOTS = 8;
/** It measures at most this many channels. */
const CHANNELS = 12;
const STEPS = 25;
/** How far a restart throws each angle, in radians. */
const THROW = 0.3;

/** The lattices after a descent from `start`, with its knots first moved by `kick`. */
function improved(
  start: Lattice,
  edge: number,
  sharpnesses: number[],
  kick = (): number => 0,
): { lattice: Lattice; worst: number } {
  const [size, overlap] = [2 * start.length, start[0].length];
  const knots = Math.min(KNOTS, start.length);
  const latticeOf = (offsets: readonly number[]): Lattice =>
    start.map((angles, pair) => {
      const position = (pair * (knots - 1)) / Math.max(start.length - 1, 1);
      const [below, part] = [Math.floor(position), position % 1];
      const offset = (stage: number, knot: number): number => offsets[stage * knots + knot];
      return angles.map(
        (angle, stage) =>
          angle + (1 - part) * offset(stage, below) + part * offset(stage, Math.ceil(position)),
      );
    });
  // The lowest channels suffer most from their mirror images. The upper half of the bank mirrors the lower.
  const count = Math.min(size / 2, CHANNELS);
  const channels = range(count).map((rank) => rank + Math.round((size / 2 - count) * (rank / count) ** 3));
  const cosines = cosineBank(new Array<number>(2 * overlap * size).fill(1), size);
  const goal: Goal = {
    filters: (offsets) => {
      const prototype = Float64Array.from(latticePrototype(latticeOf(offsets)));
      return channels.map((channel) => prototype.map((tap, n) => tap * cosines[channel][n]));
    },
    centres: channels.map((channel) => channelCentre(channel, size)),
    edge,
  };
  const { parameters, worst } = descend(goal, range(knots * overlap).map(kick), sharpnesses, STEPS);
  return { lattice: latticeOf(parameters), worst };
}

/**
 * Real lattices that minimise the highest stop-band lobe of the bank's filters; `edge` is in units of π. The
 * prototype grows from the sine window a stage at a time, each starting from the last with zeros at both ends.
 * There are many local minima, so it then restarts from random points near the best.
 */
export function designLattice(
  { size, overlap, edge }: { size: number; overlap: number; edge: number },
  restarts: number,
  random: Random,
): Lattice {
  const zeros = new Array<number>(size).fill(0);
  let lattice = prototypeLattice(sineWindow(size), size);
  for (let stage = 1; stage < overlap; stage++) {
    const longer = prototypeLattice([...zeros, ...latticePrototype(lattice), ...zeros], size);
    ({ lattice } = improved(longer, edge, [2]));
  }
  let best = improved(lattice, edge, [4, 12, 40, 200]);
  for (let restart = 0; restart < restarts; restart++) {
    const next = improved(best.lattice, edge, [40, 200], () => THROW * (2 * random.next() - 1));
    if (next.worst < best.worst) best = next;
  }
  return best.lattice;
}
