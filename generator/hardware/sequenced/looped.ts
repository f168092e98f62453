import { type Interval, signedWidth } from '../../math/integers.js';
import { largest } from '../../math/matrix.js';
import {
  type Index,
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
  passes: Pass<Sum>[],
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
      ...(start === 0 ? load : everything).map((walk) => walkBlock('load', walk)),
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
