import { roundsWithCarry } from '../../adders/graph/graph.js';
import { type Interval, signedWidth } from '../../math/integers.js';
import { distinct, largest, minBy, sum } from '../../math/matrix.js';
import type { Kernel } from '../../plan/design.js';
import { ZERO } from '../../plan/plan.js';
import { signalRanges } from '../../plan/signal-ranges.js';
import type { Fabric } from '../fabric.js';
import { unitArea } from './area.js';
import { encode, type Encoded } from './encode.js';
import { hardMultiplier, type Multiplier, slicesOf } from './multiplier.js';
import { programClocks } from './program.js';
import type { Machine } from './proof.js';
import { resultBits, type Source, sourcesOf, withoutIdleClips } from './sources.js';

/** A slice is kept in a double. */
const WIDEST_SLICE = 52;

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

/** For soft multipliers, and for hard ones if they may be used, the smallest machine that runs a source. */
function machinesFor(
  source: Source,
  { plan, inputWidth }: Kernel,
  outputWidth: number,
  { fabric, dsp, surroundings }: SequenceRequest,
): Sequenced[] {
  const { sums, tables } = source;
  const wordBits = Math.max(resultBits(sums), inputWidth + Number(tables.length > 0));
  const rounds = sums.some(({ shift, rounding }) => shift > 0 && roundsWithCarry(rounding));
  const clips = sums.some(({ clip }) => clip !== undefined);

  const attempt = (multiplier: Multiplier, taps: number[]): Sequenced[] => {
    const lengths = tables.flat().map((entry) => slicesOf(BigInt(entry), multiplier).length);
    const tableSlices = tables.length > 0 ? largest(lengths, 1) : undefined;
    const datapath = { wordBits, multiplier, rounds, clips };
    const programs = source.programs({ multiplier, taps, tableSlices }, datapath);
    if (!programs) return [];
    const encoded = programs.map((program) => encode(program, multiplier, tables, tableSlices));
    const clocks = largest(programs.map((program) => programClocks(program, datapath)));
    const units = sum(programs.map((program, unit) => unitArea(program, encoded[unit], datapath, fabric)));
    return [
      { plan, programs, datapath, tables, encoded, clocks, area: units + surroundings(clocks, outputWidth) },
    ];
  };
  return multipliersFor(source, wordBits, dsp ? fabric.multiplier.ports : undefined).flatMap(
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
}

/** The smallest sequenced form of a kernel that takes at most `clocks` for a vector, if it has one. */
export function sequenced(
  given: Kernel,
  request: SequenceRequest,
): (Sequenced & { ranges: Interval[]; outputWidth: number }) | undefined {
  const { inputs, outputs } = given.plan;
  if (request.clocks <= inputs + outputs.length) return undefined;
  const ranges = signalRanges(given.plan, given.inputWidth);
  const kernel = { ...given, plan: withoutIdleClips(given.plan, ranges) };
  const widths = outputs.map((signal) => (signal === ZERO ? 0 : signedWidth(ranges[signal])));
  const outputWidth = kernel.outputWidth ?? largest(widths, 2);
  const machines = sourcesOf(kernel, ranges, request.clocks).flatMap((source) =>
    machinesFor(source, kernel, outputWidth, request),
  );
  return machines.length > 0 ? { ...minBy(machines, ({ area }) => area), ranges, outputWidth } : undefined;
}
