import { type Interval, signedWidth } from '../../math/integers.js';
import { distinct, largest, minBy, range } from '../../math/matrix.js';
import {
  countersOf,
  type Index,
  indexAt,
  type LoopPlan,
  type Pass,
  placesOf,
  type Unrolled,
  type Walk,
} from '../../plan/loops.js';
import {
  type Block,
  blockClocks,
  type Datapath,
  type Multiply,
  type Program,
  programClocks,
  stagesOf,
  type Step,
  walkBlock,
} from './program.js';
import { type Slicing, stepsOf, type Sum } from './steps.js';

// A plan's loops as programs: each pass is a block, with the steps of one turn.

/** The passes with the widths of their sums, and with the outputs clipped where they are made. */
export function sizedSums(
  { passes }: LoopPlan,
  { plan, written, history }: Unrolled,
  ranges: Interval[],
  clip?: number,
): Pass<Sum>[] {
  const outputs = new Set(plan.outputs);
  return passes.map((pass, index) => ({
    ...pass,
    sums: pass.sums.map(({ to, terms, shift }, row): Sum => {
      const signals = written[index][row];
      // A word must hold its own negation.
      const bits = largest(
        signals.map((signal) =>
          Math.max(signedWidth(ranges[signal]), signedWidth({ low: 0n, high: -ranges[signal].low })),
        ),
      );
      return {
        to,
        terms: terms.map((term) => ({
          ...term,
          weight: BigInt(term.weight),
          held: history.has(term.from[0]),
        })),
        shift,
        rounding: 'half-even',
        bits,
        clip: outputs.has(signals[0]) ? clip : undefined,
      };
    }),
  }));
}

/** The passes, for inputs that are loaded times 2^lift. */
export interface Lifted {
  passes: Pass<Sum>[];
  lift: number;
}

/** The shifts that the datapath needs. A table cannot be scaled to another shift; a copy can, to any. */
export function tapsOf(passes: Pass<Sum>[]): number[] {
  const shifts = distinct(passes.flatMap(({ sums }) => sums.map(({ shift }) => shift)));
  return shifts.length > 1 ? shifts.filter((shift) => shift > 0) : shifts;
}

/** Moves the inputs up by at most `room` bits, where the sums that read them then need no tap of their own. */
export function liftedInputs(load: Walk[], passes: Pass<Sum>[], room: number): Lifted {
  const untouched = new Set(placesOf(load));
  const readers = new Set<Sum>();
  for (const { loops, sums } of passes) {
    for (const sum of sums) if (sum.terms.every(({ from }) => untouched.has(from[0]))) readers.add(sum);
    for (const counters of countersOf(loops))
      for (const { to } of sums) untouched.delete(indexAt(to, counters));
  }
  const lifted = (lift: number): Lifted => ({
    lift,
    passes: passes.map((pass) => ({
      ...pass,
      sums: pass.sums.map((sum) => (readers.has(sum) ? { ...sum, shift: sum.shift + lift } : sum)),
    })),
  });
  return minBy(range(1 + Math.max(0, room)).map(lifted), (one) => tapsOf(one.passes).length);
}

/** One turn's steps. A result that would land on a word before its last read waits in a spare word. */
function blockOf({ name, loops, sums }: Pass<Sum>, slicing: Slicing, latency: number, spare: number): Block {
  const steps = sums.flatMap((sum, row) => stepsOf(sum, slicing, sums[row - 1]) as Multiply[]);
  const copies: Step[][] = [];
  steps.forEach(({ write }, clock) => {
    const isRead = (step: Multiply): boolean => step.from.join() === write?.to.join();
    if (!write || !steps.slice(clock + latency).some(isRead)) return;
    const from: Index = [spare + copies.length];
    const finished = { ...write, shift: 0, bits: write.clip ?? write.bits, clip: undefined };
    copies.push(stepsOf({ ...finished, terms: [{ from, weight: 1n }] }, slicing));
    steps[clock].write = { ...write, to: from };
  });
  return { name, loops, steps: [...steps, ...copies.flat()] };
}

/** The programs of the fewest units in a row that take at most `clocks` each; none if one pass is too long. */
export function loopedPrograms(
  { load, unload }: LoopPlan,
  { passes, lift }: Lifted,
  history: number,
  slicing: Slicing,
  datapath: Datapath,
  clocks: number,
): Program[] | undefined {
  const size = placesOf(load).length;
  const everything: Walk[] = [{ loops: [size], places: [[0, 1]] }];
  const hasHistory = ({ sums }: Pass<Sum>): boolean =>
    sums.some(({ terms }) => terms.some(({ held }) => held));
  const programOf = (start: number, end: number): Program => {
    const own = passes.slice(start, end);
    const spare = size + (own.some(hasHistory) ? history : 0);
    return [
      ...(start === 0 ? load : everything).map((walk) => ({
        ...walkBlock('load', walk),
        lift: start === 0 ? lift : 0,
      })),
      ...own.map((pass) => blockOf(pass, slicing, stagesOf(datapath).write, spare)),
      ...(end === passes.length ? unload : everything).map((walk) => walkBlock('unload', walk)),
    ];
  };
  const lengths = programOf(0, passes.length)
    .slice(load.length, -unload.length)
    .map((block) => blockClocks(block, datapath));
  const programs: Program[] = [];
  for (let [start, end] = [0, 0]; start < passes.length; start = end) {
    let taken = programClocks(programOf(start, start), datapath);
    while (end < passes.length && (taken += lengths[end]) <= clocks) end++;
    if (end === start) return undefined;
    programs.push(programOf(start, end));
  }
  return programs;
}
