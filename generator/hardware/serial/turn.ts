import { largest, minBy, range, sum } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import { aged, type Bit, mux } from './circuit.js';
import { beside, type Label, type WordBuilder } from './words.js';

// The corner turn between words that come one a clock and words that come side by side, a digit a clock. With source
// i delayed by i clocks, sink o wants it in clock i + o. So in clock t, the sources stand reversed and rotated by t.

/** A rotator of `size` places, by one of `steps` or by nothing at each level. */
interface Rotator {
  size: number;
  steps: number[];
  /** For each level and place, the moves by which a wanted digit arrives: 0, the step, or both. */
  arrivals: Set<number>[][];
  multiplexers: number;
}

function rotator(sources: number[], sinks: number, size: number, steps: number[]): Rotator {
  const arrivals = steps.map(() => range(size).map(() => new Set<number>()));
  const entries = new Set(sources.map((source) => source % size));
  for (const source of entries) {
    for (const sink of range(Math.min(sinks, size))) {
      let place = modulo(-source, size);
      steps.forEach((step, level) => {
        const move = ((source + sink) % size) & step;
        place = (place + move) % size;
        arrivals[level][place].add(move);
      });
    }
  }
  const choices = sum(arrivals.flat().map((moves) => Number(moves.size === 2)));
  return { size, steps, arrivals, multiplexers: choices + sources.length - entries.size };
}

/** The sources that are wanted at once lie within `sinks` clocks, so any divisor of the frame that parts them will do. */
function smallestRotator(sources: number[], sinks: number, clocks: number): Rotator {
  const rotators = range(clocks + 1)
    .filter((size) => size >= Math.min(largest(sources) + 1, sinks) && clocks % size === 0)
    .flatMap((size) => {
      const steps = range(Math.ceil(Math.log2(size))).map((level) => 2 ** level);
      return [steps, steps.toReversed()].map((order) => rotator(sources, sinks, size, order));
    });
  return minBy(rotators, ({ multiplexers }) => multiplexers);
}

/** Sink o shows in its clock i what source i showed in its clock o. Some i may have no source. A six-input LUT takes two levels at once. */
export function turned(
  builder: WordBuilder,
  label: Label,
  sources: Map<number, Bit[]>,
  sinks: number,
  lutInputs: number,
): Bit[][] {
  const { clocks } = builder;
  const { size, steps, arrivals } = smallestRotator([...sources.keys()], sinks, clocks);
  const choice = (when: Bit, high: Bit[], low: Bit[]): Bit[] =>
    high.map((bit, lane) => mux(when, bit, low[lane]));
  const cell = (role: string, bits: Bit[]): Bit[] => builder.cell({ ...beside(label, role), bits });

  let places: Bit[][] = [];
  sources.forEach((source, index) => {
    const [place, skewed] = [modulo(-index, size), source.map((bit) => aged(bit, index))];
    const isWanted = builder.when((clock) => modulo(clock - index, clocks) < sinks);
    places[place] = places[place] ? cell(`merge${index}`, choice(isWanted, skewed, places[place])) : skewed;
  });
  steps.forEach((step, level) => {
    const isMoving = builder.when((clock) => ((clock % size) & step) !== 0);
    const joinsNext = lutInputs >= 6 && (steps.length - level) % 2 === 0;
    places = arrivals[level].map((moves, place) => {
      const [kept, moved] = [places[place], places[modulo(place - step, size)]];
      if (moves.size < 2) return moves.has(0) ? kept : moved;
      const bits = choice(isMoving, moved, kept);
      return joinsNext ? bits : cell(`by${step}_to${place}`, bits);
    });
  });
  return range(sinks).map((sink) => places[sink % size].map((bit) => aged(bit, -sink)));
}
