import type { Manifest } from '../generator/bundle/manifest.js';
import { portLayoutOf, streamOf } from '../generator/bundle/port-layout.js';
import { range } from '../generator/math/matrix.js';
import { Random } from '../generator/math/random.js';
import type { Beat } from '../generator/plan/beat.js';
import type { BlockDesign, Design, TaggedBlockDesign, VectorDesign } from '../generator/plan/design.js';
import { modeCount } from '../generator/plan/plan.js';
import { codeOfBits, inputRange } from '../generator/plan/sample-format.js';
import { beatsSpanned } from '../generator/plan/span.js';
import { engineStimulus } from './engine-blocks.js';
import type { Pace, Run } from './run.js';
import { inputCodes, randomValue } from './samples.js';
import { separableStimulus } from './separable-blocks.js';
import { roundingTies } from './ties.js';

/** Input samples that one kind of stimulus may take; past them it is thinned evenly. */
const SAMPLES = { extremes: 2 ** 18, other: 2 ** 14 };
const RANDOM_VECTORS = 128;
/** A folded core takes many clocks a vector, so one kind of its stimulus is thinned to about this many. */
const FOLDED = { clocks: 2 ** 12, leastVectors: 16 };
/** A sequenced core can take so long that the least vectors give way to this many clocks. */
const SEQUENCED = { clocks: 2 ** 15, leastVectors: 3 };

export const EXTREMES_RUN = 'extremes';

export interface StimulusRequest {
  manifest: Manifest;
  design: Design;
  /** Short sequences of values that drive wires to their extremes. */
  extremes: Beat[][];
  seed?: number;
  /** How many random vectors a 1-D core gets. */
  vectors?: number;
}

/** The distinct sequences back to back, or an even choice of them if they hold more than `samples`. */
function joined(sequences: Beat[][], samples: number): Beat[] {
  const key = (beats: Beat[]): string => beats.map(({ lanes, user = 0 }) => `${user}:${lanes.join()}`).join();
  const distinct = [...new Map(sequences.map((beats) => [key(beats), beats])).values()];
  const total = distinct.flat().reduce((sum, { lanes }) => sum + lanes.length, 0);
  const kept = Math.min(distinct.length, Math.ceil((distinct.length * samples) / total));
  return range(kept || 0).flatMap((index) => distinct[Math.floor((index * distinct.length) / kept)]);
}

/** Fills what a folded core must ignore with junk: spare lanes, and `tuser` after a vector's first beat. */
function withJunk(beats: Beat[], manifest: Manifest, random: Random): Beat[] {
  const { rate, input } = manifest;
  if (!rate) return beats;
  const users = 2 ** portLayoutOf(manifest).userWidth;
  return beats.map(({ lanes, user, last }, index) => {
    const beat = index % rate.input.beats;
    const isSpare = (lane: number): boolean => beat * input.lanes + lane >= rate.input.samples;
    return {
      lanes: lanes.map((value, lane) =>
        isSpare(lane) ? codeOfBits(random.signed(input.width), input) : value,
      ),
      user: beat === 0 ? user : random.integer(0, users - 1),
      last,
    };
  });
}

function vectorRuns(design: VectorDesign, request: StimulusRequest, random: Random): Run[] {
  const { manifest, extremes } = request;
  const { plan, inputWidth } = design;
  const { userWidth, framed } = portLayoutOf(manifest);
  const { low, high } = inputRange(design);
  const span = beatsSpanned(plan);
  const lanes = range(plan.inputs);
  const { rate } = manifest;
  const { pack, reference } = streamOf(manifest, design);
  const affordable = (clocks: number): number =>
    Math.max(
      FOLDED.clocks / clocks,
      Math.min(FOLDED.leastVectors, SEQUENCED.clocks / clocks),
      SEQUENCED.leastVectors,
    );
  const most = rate ? plan.inputs * affordable(rate.clocks) : Infinity;
  const samples = { extremes: Math.min(SAMPLES.extremes, 2 * most), other: Math.min(SAMPLES.other, most) };
  const run = (name: string, pace: Pace, vectors: Beat[], interrupted = false): Run => {
    const beats = withJunk(pack('input', inputCodes(design, vectors)), manifest, random);
    // A folded core's runs stop anywhere in their last vector, which must hold up none before it.
    const cut = rate && (interrupted || name === 'unfinished') ? random.integer(0, rate.input.beats - 1) : 0;
    const input = beats.slice(0, beats.length - cut);
    return { name, pace, input, interrupted, expected: reference(input) };
  };

  /** Each pattern in each mode, as long as the core's memory. */
  const inEachMode = (patterns: ((lane: number, beat: number) => bigint)[]): Beat[] =>
    joined(
      range(modeCount(plan)).flatMap((user) =>
        patterns.map((pattern) =>
          range(span).map((beat) => ({ lanes: lanes.map((lane) => pattern(lane, beat)), user })),
        ),
      ),
      samples.other,
    );
  const impulses = random
    .shuffled(lanes)
    .slice(0, Math.ceil(samples.other / (plan.inputs * span)))
    .sort((a, b) => a - b)
    .flatMap((at) =>
      [1n, low || high].map(
        (height) => (lane: number, beat: number) => (lane === at && beat === 0 ? height : 0n),
      ),
    );
  const halves: ((lane: number, beat: number) => boolean)[] = [
    () => true,
    (lane) => lane % 2 === 0,
    (lane) => lane % 4 < 2,
    (lane) => 2 * lane < plan.inputs,
    (lane, beat) => (lane + beat) % 2 === 0,
    (_, beat) => beat % 2 === 0,
  ];
  const fullScale = halves.flatMap((isHigh) =>
    [true, false].map((way) => (lane: number, beat: number) => (isHigh(lane, beat) === way ? high : low)),
  );

  // Small vectors pass under any saturation. `user` changes on every beat and takes unused values too.
  let user = 0;
  const randomBeats = (count: number): Beat[] =>
    range(count).map(() => {
      const width = random.next() < 0.5 ? inputWidth : random.integer(1, inputWidth);
      if (userWidth > 0) user = (user + random.integer(1, 2 ** userWidth - 1)) % 2 ** userWidth;
      return {
        lanes: lanes.map(() => randomValue(design, random, width)),
        user,
        last: framed && random.next() < 0.3,
      };
    });
  const vectors = request.vectors ?? Math.min(RANDOM_VECTORS, Math.ceil((2 * samples.other) / plan.inputs));
  const filling = Math.ceil(manifest.latency / (rate?.clocks ?? 1)) + span + 1;

  return [
    run('impulses', 'steady', inEachMode(impulses)),
    run('full-scale', 'stalled', inEachMode([...fullScale, () => 0n, () => -1n])),
    run(EXTREMES_RUN, 'steady', joined(extremes, samples.extremes)),
    run('ties', 'steady', joined(roundingTies(plan, { low, high }, random), samples.other)),
    run('random', 'stalled', randomBeats(vectors)),
    // Two resets of a full pipeline in a row: the testbench holds `ce` low in one and high in the other.
    ...(manifest.interface === 'combinational'
      ? []
      : [
          run('reset', 'steady', randomBeats(filling), true),
          run('reset', 'steady', randomBeats(filling), true),
          run('lone', 'steady', randomBeats(1)),
          run('reset', 'stalled', randomBeats(filling), true),
          run('after-reset', 'waiting', randomBeats(span + Math.min(8, Math.ceil(most / plan.inputs) - 2))),
        ]),
    ...(rate
      ? [run('unfinished', 'steady', randomBeats(3)), run('sparse', 'sparse', randomBeats(span + 3))]
      : []),
  ];
}

function blockRuns(design: BlockDesign | TaggedBlockDesign, manifest: Manifest, random: Random): Run[] {
  const { pack, reference } = streamOf(manifest, design);
  const run = (name: string, pace: Pace, input: Beat[]): Run => ({
    name,
    pace,
    input,
    expected: reference(input),
  });
  const stimulus =
    design.framing === 'blocks' ? separableStimulus(design, random) : engineStimulus(design, random);
  const own = stimulus.map((beats, index) =>
    run(`blocks-${index + 1}`, 'stalled', withJunk(pack('input', beats), manifest, random)),
  );
  // The other runs are cut from the sequence with the fewest illegal blocks, and of those the longest.
  const [{ input: longest }] = own.toSorted(
    (a, b) => (a.expected.errors ?? 0) - (b.expected.errors ?? 0) || b.input.length - a.input.length,
  );
  const ends = range(longest.length).filter((index) => longest[index].last || index === longest.length - 1);
  const upTo = (end: number): Beat[] => longest.slice(0, end + 1);
  const affordable = ends.findLast((end) => (end + 1) * longest[0].lanes.length <= SAMPLES.other) ?? ends[0];
  const lone = run('lone', 'waiting', upTo(ends[0]));
  const opening = run('reset', 'stalled', upTo(Math.min(affordable, ends[3] ?? affordable)));
  const cutAt = (beats: number): Run => ({
    ...opening,
    input: opening.input.slice(0, beats),
    interrupted: true,
  });
  return [
    ...own,
    // Resets inside the first block, near the end of a later one, and while the first comes out.
    cutAt(Math.ceil(lone.input.length / 2)),
    lone,
    cutAt(opening.input.length - 1),
    {
      ...cutAt(opening.input.length),
      expected: {
        beats: opening.expected.beats.slice(0, Math.ceil(lone.expected.beats.length / 2) || undefined),
      },
    },
    run('steady', 'steady', upTo(manifest.rate ? Math.min(affordable, ends[11] ?? affordable) : affordable)),
    ...(manifest.rate ? [run('sparse', 'sparse', opening.input.slice(0, -1))] : []),
  ];
}

/** The built-in stimulus with the golden model's answers. */
export function builtInRuns(request: StimulusRequest): Run[] {
  const { design, seed = 1 } = request;
  const random = new Random(seed);
  const runs =
    design.framing === 'vectors'
      ? vectorRuns(design, request, random)
      : blockRuns(design, request.manifest, random);
  // A folded core ignores tlast too.
  const withAnyLast = (run: Run): Run => ({
    ...run,
    input: run.input.map((beat) => ({ ...beat, last: random.next() < 0.3 })),
  });
  return runs
    .filter(({ input }) => input.length > 0)
    .map((run) => (request.manifest.rate ? withAnyLast(run) : run));
}
