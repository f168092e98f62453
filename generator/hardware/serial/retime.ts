import { delayWhileGaining, type Difference } from '../../adders/closure.js';
import { sum } from '../../math/matrix.js';
import {
  aged,
  type Cell,
  cellLeaves,
  type Circuit,
  leavesOf,
  mapCell,
  passedOn,
  tapsOf,
  type TimedCircuit,
} from './circuit.js';

/** A reader needs the source's digit of `newest` clocks ago, and on average over its lanes, that of `oldest`. */
interface Reading {
  source: number;
  lanes: number[];
  newest: number;
  oldest: number;
}

function readingsOf(cell: Cell): Reading[] {
  const sources = new Map<number, { newest: number; byLane: Map<number, number> }>();
  for (const { cell: source, lane, age } of tapsOf(cell)) {
    const { newest, byLane } = sources.get(source) ?? { newest: age, byLane: new Map<number, number>() };
    byLane.set(lane, Math.max(age, byLane.get(lane) ?? age));
    sources.set(source, { newest: Math.min(newest, age), byLane });
  }
  return [...sources].map(([source, { newest, byLane }]) => ({
    source,
    lanes: [...byLane.keys()],
    newest,
    oldest: Math.round(sum([...byLane.values()]) / byLane.size),
  }));
}

const hasGates = (cell: Cell): boolean =>
  !!cell.sum || cell.bits.some((bit) => leavesOf(passedOn(bit, cell)).length > 1);

/**
 * When each cell works, for the fewest delay bits with at most `levels` adders or gates between registers. A shift
 * is a delay, so this is the program of `leanestSchedule` with an age on every edge. Per cell, variable j ≤ `levels`
 * is the first clock in which its digit is ready with at most j levels; the next is its last read.
 */
function cellTimes({ cells }: Circuit, levels: number, effort: number): number[] {
  const stride = levels + 2;
  const [timeOf, lastOf] = [levels, levels + 1].map((offset) => (cell: number) => cell * stride + offset);
  const values = new Int32Array(cells.length * stride);
  const constraints: Difference[] = [];
  const constrain = (later: number, sooner: number, gap: number): void => {
    constraints.push([later, sooner, gap]);
    values[later] = Math.max(values[later], values[sooner] + gap);
  };
  const lanesRead = cells.map(() => new Set<number>());
  const pinned: number[] = [];

  cells.forEach((cell, index) => {
    const readings = readingsOf(cell);
    const others = readings.filter(({ source }) => source !== index);
    const [kinds, depth] = [cellLeaves(cell).map((leaf) => leaf.is), Number(hasGates(cell))];
    if (kinds.includes('port')) pinned.push(index);
    // A frame's facts come from registers, and a carry or a sticky bit is cleared in the clock before its word.
    const isCleared = !!cell.sum || (!!cell.registered && others.length < readings.length);
    values[timeOf(index)] = Number(kinds.includes('frame') || isCleared);
    for (let j = levels; j >= 0; j--) {
      if (j < levels) constrain(index * stride + j, timeOf(index), Number(j < depth || !!cell.registered));
      if (j < depth) continue;
      for (const { source, newest } of others) {
        constrain(
          index * stride + j,
          source * stride + Math.min(j - depth, levels - Number(!!cells[source].registered)),
          -newest,
        );
      }
    }
    constrain(lastOf(index), timeOf(index), Number(!!cell.registered));
    for (const { source, lanes, oldest } of readings) {
      if (source === index && cell.history === undefined) continue;
      constrain(lastOf(source), timeOf(index), oldest);
      for (const lane of lanes) lanesRead[source].add(lane);
    }
  });

  const gains = new Float64Array(values.length);
  lanesRead.forEach(({ size }, cell) => ([gains[timeOf(cell)], gains[lastOf(cell)]] = [size, -size]));
  for (const cell of pinned) gains[timeOf(cell)] = -Infinity;
  delayWhileGaining(values, gains, constraints, effort);
  return cells.map((_, cell) => values[timeOf(cell)]);
}

/** Gives each cell its time, and turns every age into the delay that it then takes. */
export function retimed(circuit: Circuit, levels: number, effort: number): TimedCircuit {
  const times = cellTimes(circuit, levels, effort);
  const cells = circuit.cells.map((cell, index) =>
    mapCell(cell, (leaf) => {
      if (leaf.is === 'tap') return aged(leaf, times[index] - times[leaf.cell]);
      return leaf.is === 'frame' ? { ...leaf, from: times[index] } : aged(leaf, times[index]);
    }),
  );
  return { ...circuit, cells, times };
}
