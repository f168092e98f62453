import { roundsWithCarry } from '../../adders/graph/graph.js';
import { type Interval, signedWidth } from '../../math/integers.js';
import { largest, minBy, range, sum } from '../../math/matrix.js';
import type { Kernel } from '../../plan/design.js';
import { unrollLoops } from '../../plan/loops.js';
import { type IntegerPlan, type Stage, ZERO } from '../../plan/plan.js';
import { signalRanges } from '../../plan/signal-ranges.js';
import type { Fabric } from '../fabric.js';
import { unitArea } from './area.js';
import { encode, type Encoded } from './encode.js';
import { loopedPrograms, sizedSums } from './looped.js';
import { hardMultiplier, type Multiplier, slicesOf } from './multiplier.js';
import { type Datapath, type Program, programClocks } from './program.js';
import type { Machine } from './proof.js';
import type { Slicing, Sum } from './steps.js';
import { straightPrograms } from './straight.js';
import { tasksOf } from './sums.js';

/** A core with more units than this is better digit-serial. */
const MOST_UNITS = 24;
/** A slice is kept in a double. */
const WIDEST_SLICE = 52;

/** A plan's sums, and how they become programs. */
interface Source {
  sums: Sum[];
  tables: number[][];
  /** The sets of shifts that are worth trying. */
  tapSets: number[][];
  programs(slicing: Slicing, datapath: Datapath): Program[] | undefined;
}

const distinct = (values: number[]): number[] => [...new Set(values)].sort((a, b) => a - b);

/** A saturation that can never act becomes a rounding that drops no bit. */
function withoutIdleClips(plan: IntegerPlan, ranges: Interval[]): IntegerPlan {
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

function loopSource(kernel: Kernel, ranges: Interval[], clocks: number): Source | undefined {
  const { loops, plan } = kernel;
  if (!loops) return undefined;
  const unrolled = unrollLoops(loops);
  const last = plan.stages[plan.stages.length - 1];
  const passes = sizedSums(loops, unrolled, ranges, last.kind === 'saturate' ? last.width : undefined);
  const sums = passes.flatMap((pass) => pass.sums);
  return {
    sums,
    tables: loops.tables,
    // A table cannot be scaled to another shift. A copy can, to any.
    tapSets: [
      distinct(sums.map(({ shift }) => shift).filter((shift, _, all) => shift > 0 || largest(all) === 0)),
    ],
    programs: (slicing, datapath) =>
      loopedPrograms(loops, passes, unrolled.history.size, slicing, datapath, clocks),
  };
}

function straightSource({ plan }: Kernel, ranges: Interval[], clocks: number): Source {
  const tasks = tasksOf(plan, ranges);
  const sums = tasks.tasks.flatMap((task) => task.sums);
  const shifts = distinct(sums.map(({ shift }) => shift));
  // Each shift in a band of this width is raised to the band's greatest. Exact sums, and so products, keep 0.
  const banded = (width: number): number[] =>
    shifts.filter(
      (shift, at) => shift === 0 || Math.ceil(shift / width) !== Math.ceil(shifts[at + 1] / width),
    );
  const tapSets = [
    ...new Map(
      [Infinity, 16, 8, 4].map((width) => banded(Math.min(width, 1024))).map((taps) => [taps.join(), taps]),
    ).values(),
  ];
  return {
    sums,
    tables: [],
    tapSets,
    programs: (slicing, datapath) => straightPrograms(tasks, slicing, datapath, { clocks, most: MOST_UNITS }),
  };
}

/** Widest first: those that take the longest weight in one slice, in two, and so on, and with `dsp` the hard ones. */
function multipliersFor(
  { sums, tables }: Source,
  wordBits: number,
  ports?: [number, number],
): Multiplier[][] {
  const weights = [
    ...tables.flat().map(BigInt),
    ...sums.flatMap(({ terms }) => terms.map(({ weight }) => weight)),
  ];
  const peak = weights.reduce(
    (most, weight) => (weight > most ? weight : -weight > most ? -weight : most),
    1n,
  );
  const bits = signedWidth({ low: 0n, high: peak });
  const widths = (grain: number): number[] =>
    distinct(
      [bits + 2, bits + 1, ...[1, 1.25, 1.5, 2, 3, 4, 6, 8, 12, 24].map((slices) => bits / slices)].map(
        (width) => Math.min(WIDEST_SLICE, Math.max(2, grain * Math.ceil(width / grain))),
      ),
    ).reverse();
  const soft = widths(2).map((sliceBits) => ({ wordBits, sliceBits }));
  if (!ports) return [soft];
  const hard = distinct([...widths(1), ...ports]).reverse();
  return [soft, hard.map((sliceBits) => hardMultiplier(wordBits, sliceBits, ports))];
}

/** A machine that meets the rate, with its ROMs and its area in LUTs. */
export interface Sequenced extends Machine {
  encoded: Encoded[];
  clocks: number;
  area: number;
}

export interface SequenceRequest {
  clocks: number;
  fabric: Fabric;
  dsp?: boolean;
  /** What else the core needs if a vector takes so many clocks. */
  surroundings(clocks: number, outputWidth: number): number;
}

/** Narrower multipliers only lengthen the programs, once the area has risen by this much. */
const PAST_THE_BEST = 1.15;

/** The smallest sequenced form of a kernel that takes at most `clocks` for a vector, if it has one. */
export function sequenced(
  given: Kernel,
  { clocks, fabric, dsp, surroundings }: SequenceRequest,
): (Sequenced & { ranges: Interval[]; outputWidth: number }) | undefined {
  const { inputWidth } = given;
  if (clocks <= given.plan.inputs + given.plan.outputs.length) return undefined;
  const ranges = signalRanges(given.plan, inputWidth);
  const plan = withoutIdleClips(given.plan, ranges);
  const kernel = { ...given, plan };
  const outputWidth =
    kernel.outputWidth ??
    largest(
      plan.outputs.map((signal) => (signal === ZERO ? 0 : signedWidth(ranges[signal]))),
      2,
    );
  const source = loopSource(kernel, ranges, clocks) ?? straightSource(kernel, ranges, clocks);
  const { sums, tables } = source;
  if (sums.length === 0 || sum(sums.map(({ terms }) => terms.length)) > 2 * MOST_UNITS * clocks)
    return undefined;
  const wordBits = largest(
    sums.map(({ bits, clip }) => clip ?? bits),
    inputWidth + Number(tables.length > 0),
  );
  const rounds = sums.some(({ shift, rounding }) => shift > 0 && roundsWithCarry(rounding));
  const clips = sums.some(({ clip }) => clip !== undefined);

  const attempt = (multiplier: Multiplier, taps: number[]): Sequenced[] => {
    const tableSlices =
      tables.length > 0
        ? largest(tables.flat().map((entry) => slicesOf(BigInt(entry), multiplier).length))
        : undefined;
    const datapath = { wordBits, multiplier, rounds, clips };
    const programs = source.programs({ multiplier, taps, tableSlices }, datapath);
    if (!programs) return [];
    const encoded = programs.map((program) => encode(program, multiplier, tables, tableSlices));
    const own = largest(programs.map((program) => programClocks(program, datapath)));
    const units = sum(
      range(programs.length).map((unit) => unitArea(programs[unit], encoded[unit], datapath, fabric)),
    );
    return [
      {
        plan,
        programs,
        datapath,
        tables,
        encoded,
        clocks: own,
        area: units + surroundings(own, outputWidth),
      },
    ];
  };
  const bests = multipliersFor(source, wordBits, dsp ? fabric.multiplier.ports : undefined).flatMap(
    (multipliers) => {
      let best: Sequenced | undefined;
      for (const multiplier of multipliers) {
        const found = source.tapSets.flatMap((taps) => attempt(multiplier, taps));
        const own = found.length > 0 ? minBy(found, ({ area }) => area) : undefined;
        if (best && (!own || own.area > PAST_THE_BEST * best.area)) break;
        if (own && own.area < (best?.area ?? Infinity)) best = own;
      }
      return best ?? [];
    },
  );
  return bests.length > 0 ? { ...minBy(bests, ({ area }) => area), ranges, outputWidth } : undefined;
}
