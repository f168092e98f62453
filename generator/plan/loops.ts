import { range } from '../math/matrix.js';
import { PlanBuilder } from './builder.js';
import type { Plan, Signal } from './plan.js';

// A plan that repeats itself, written as loops over one array of words. Its size is that of its tables.

/** [start, …strides]: start + Σ stride · counter, over a pass's loops. */
export type Index = number[];

/** weight · word, and times the `entry` of a table if it names one. */
export interface LoopTerm {
  from: Index;
  weight: number;
  table?: { which: number; entry: Index };
}

/** word = Σ terms / 2^shift, rounded to nearest with ties to even. */
export interface LoopSum {
  to: Index;
  terms: LoopTerm[];
  shift: number;
}

/**
 * One turn of the loops reads all its terms, then writes all its sums; turns touch different words. A word that is
 * read before the vector has written it holds the last vector's value, or zero after reset, and that turn rewrites it.
 */
export interface Pass<Sum = LoopSum> {
  name: string;
  /** How often each loop runs, innermost first. */
  loops: number[];
  sums: Sum[];
}

/** The words of successive samples: all `places` on each turn of the loops. */
export interface Walk {
  loops: number[];
  places: Index[];
}

export interface LoopPlan<Sum = LoopSum> {
  tables: number[][];
  load: Walk[];
  passes: Pass<Sum>[];
  unload: Walk[];
}

export const turnsOf = (loops: readonly number[]): number => loops.reduce((turns, count) => turns * count, 1);

/** The counters on each turn, in order. */
export function countersOf(loops: readonly number[]): number[][] {
  return range(turnsOf(loops)).map((turn) => {
    let rest = turn;
    return loops.map((count) => {
      const counter = rest % count;
      rest = (rest - counter) / count;
      return counter;
    });
  });
}

export const indexAt = (index: Index, counters: readonly number[]): number =>
  counters.reduce((total, counter, loop) => total + counter * (index[loop + 1] ?? 0), index[0]);

/** The greatest value of an index. */
export const lastIndex = (index: Index, loops: readonly number[]): number =>
  loops.reduce((total, count, loop) => total + (count - 1) * Math.max(0, index[loop + 1] ?? 0), index[0]);

export const placesOf = (walks: readonly Walk[]): number[] =>
  walks.flatMap(({ loops, places }) =>
    countersOf(loops).flatMap((counters) => places.map((place) => indexAt(place, counters))),
  );

export interface Unrolled {
  plan: Plan;
  /** For each sum of each pass, the signal that it writes on each turn. */
  written: Signal[][][];
  /** The words that carry over from one vector to the next. */
  history: Set<number>;
}

/** The same arithmetic as stages. It throws if the loops read a word or an entry that does not exist. */
export function unrollLoops({ tables, load, passes, unload }: LoopPlan): Unrolled {
  const entrance = placesOf(load);
  const builder = new PlanBuilder(entrance.length);
  const words = new Map(entrance.map((place, lane) => [place, builder.inputs[lane]]));
  const history = new Set<number>();
  const found = <T>(value: T | undefined, what: string): T => {
    if (value === undefined) throw new Error(`${what} does not exist`);
    return value;
  };

  const written = passes.map(({ name, loops, sums }) => {
    const signals = sums.map((): Signal[] => []);
    for (const counters of countersOf(loops)) {
      const at = (index: Index): number => indexAt(index, counters);
      const compute = ({ terms, shift }: LoopSum): Signal => {
        const inputs = terms.map(({ from }) => found(words.get(at(from)), `word ${at(from)} of ${name}`));
        const weights = terms.map(({ weight, table }) =>
          table ? weight * found(tables[table.which]?.[at(table.entry)], `an entry of ${name}`) + 0 : weight,
        );
        return builder.round(name, shift, 'half-even', [builder.combine(name, weights, inputs)])[0];
      };
      // What goes into the history comes first, as a delay follows its input.
      const early = sums.map((sum) => {
        const place = at(sum.to);
        if (words.has(place)) return undefined;
        const signal = compute(sum);
        history.add(place);
        words.set(place, builder.delay('overlap', [signal])[0]);
        return signal;
      });
      const results = sums.map((sum, row) => early[row] ?? compute(sum));
      results.forEach((signal, row) => {
        words.set(at(sums[row].to), signal);
        signals[row].push(signal);
      });
    }
    return signals;
  });
  const outputs = placesOf(unload).map((place) => found(words.get(place), `output word ${place}`));
  return { plan: builder.finish(outputs), written, history };
}
