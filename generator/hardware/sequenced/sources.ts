import { type Interval, signedWidth } from '../../math/integers.js';
import { distinct, largest, sum } from '../../math/matrix.js';
import type { Kernel } from '../../plan/design.js';
import { type LoopPlan, unrollLoops } from '../../plan/loops.js';
import { type IntegerPlan, type Stage, ZERO } from '../../plan/plan.js';
import { densePrograms, denseRows } from './dense.js';
import { liftedInputs, loopedPrograms, sizedSums, tapsOf } from './looped.js';
import type { Datapath, Program } from './program.js';
import type { Slicing, Sum } from './steps.js';
import { straightPrograms } from './straight.js';
import { type Tasks, tasksOf } from './sums.js';

/** A core with more units than this is better digit-serial. */
const MOST_UNITS = 24;
/** Widths of the bands of shifts that share a tap. The first holds every shift. */
const TAP_BANDS = [1024, 16, 8, 4];

/** A plan's sums, and how they become programs. */
export interface Source {
  sums: Sum[];
  tables: number[][];
  /** The sets of shifts that are worth trying. */
  tapSets: number[][];
  programs(slicing: Slicing, datapath: Datapath): Program[] | undefined;
}

/** A saturation that can never act becomes a rounding that drops no bit. */
export function withoutIdleClips(plan: IntegerPlan, ranges: Interval[]): IntegerPlan {
  const stages = plan.stages.map((stage): Stage => {
    const isIdle =
      stage.kind === 'saturate' &&
      stage.inputs.every((signal) => signal === ZERO || signedWidth(ranges[signal]) <= stage.width);
    return isIdle
      ? { kind: 'round', name: stage.name, inputs: stage.inputs, shift: 0, rounding: 'floor' }
      : stage;
  });
  return { ...plan, stages };
}

/** The width of a word that holds each of these results. */
export const resultBits = (sums: Sum[]): number => largest(sums.map(({ bits, clip }) => clip ?? bits));

function loopSource(
  loops: LoopPlan,
  { plan, inputWidth }: Kernel,
  ranges: Interval[],
  clocks: number,
): Source {
  const unrolled = unrollLoops(loops);
  const last = plan.stages[plan.stages.length - 1];
  const passes = sizedSums(loops, unrolled, ranges, last.kind === 'saturate' ? last.width : undefined);
  // A word must hold an input's negation.
  const room = resultBits(passes.flatMap(({ sums }) => sums)) - inputWidth - 1;
  const lifted = liftedInputs(loops.load, passes, room);
  return {
    sums: lifted.passes.flatMap(({ sums }) => sums),
    tables: loops.tables,
    tapSets: [tapsOf(lifted.passes)],
    programs: (slicing, datapath) =>
      loopedPrograms(loops, lifted, unrolled.history.size, slicing, datapath, clocks),
  };
}

function straightSource(tasks: Tasks, clocks: number): Source {
  const sums = tasks.tasks.flatMap((task) => task.sums);
  const shifts = distinct(sums.map(({ shift }) => shift));
  // Each shift in a band of this width is raised to the band's greatest. Exact sums, and so products, keep 0.
  const banded = (width: number): number[] =>
    shifts.filter(
      (shift, at) => shift === 0 || Math.ceil(shift / width) !== Math.ceil(shifts[at + 1] / width),
    );
  const tapSets = [...new Map(TAP_BANDS.map(banded).map((taps) => [taps.join(), taps])).values()];
  return {
    sums,
    tables: [],
    tapSets,
    programs: (slicing, datapath) => straightPrograms(tasks, slicing, datapath, { clocks, most: MOST_UNITS }),
  };
}

function denseSources(tasks: Tasks, clocks: number): Source[] {
  const dense = tasks.inputs * tasks.outputs.length < clocks && denseRows(tasks);
  if (!dense) return [];
  return [
    {
      sums: [dense.sum],
      tables: [dense.table],
      tapSets: [[dense.sum.shift]],
      programs: (slicing, datapath) => densePrograms(dense, slicing, datapath, clocks),
    },
  ];
}

/** The ways to write a kernel as programs that may take at most `clocks` for a vector. */
export function sourcesOf(kernel: Kernel, ranges: Interval[], clocks: number): Source[] {
  if (kernel.loops) return [loopSource(kernel.loops, kernel, ranges, clocks)];
  const tasks = tasksOf(kernel.plan, ranges);
  const straight = straightSource(tasks, clocks);
  const terms = sum(straight.sums.map((one) => one.terms.length));
  const isHopeless = straight.sums.length === 0 || terms > 2 * MOST_UNITS * clocks;
  return isHopeless ? [] : [straight, ...denseSources(tasks, clocks)];
}
