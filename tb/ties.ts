import type { Interval } from '../generator/math/integers.js';
import { range } from '../generator/math/matrix.js';
import type { Random } from '../generator/math/random.js';
import type { Beat } from '../generator/plan/beat.js';
import { type IntegerPlan, modeCount } from '../generator/plan/plan.js';
import { planRunner } from '../generator/plan/run-plan.js';
import { beatsSpanned } from '../generator/plan/span.js';

/** Multiply-adds that the search may spend on running the plan. */
const WORK = 1_500_000;
const MOST_EVALUATIONS = 600;
const MOST_PROBES = 32;
const ATTEMPTS = 6;

/** A value that is about to be rounded to nearest. It is a tie at every odd multiple of `half`. */
interface Operand {
  signal: number;
  half: bigint;
}

/** Stage by stage from the output, whose ties are the ones that users see. */
function roundedOperands(plan: IntegerPlan, random: Random): Operand[] {
  return plan.stages
    .toReversed()
    .flatMap((stage) =>
      stage.kind === 'round' && stage.rounding.startsWith('half') && stage.shift > 0
        ? random.shuffled(stage.inputs).map((signal) => ({ signal, half: 1n << BigInt(stage.shift - 1) }))
        : [],
    );
}

function gcd(a: bigint, b: bigint): bigint {
  return b !== 0n ? gcd(b, a % b) : a < 0n ? -a : a;
}

function planWork({ stages }: IntegerPlan): number {
  const entries = (matrix: number[][]): number => matrix.flat().filter((entry) => entry !== 0).length;
  return stages.reduce(
    (total, stage) => total + 8 + (stage.kind === 'matrix' ? entries(stage.matrix) : stage.inputs.length),
    1,
  );
}

/** Moves `point`, two coordinates at a time, until Σ slope · move is as near to `distance` as it gets. */
function approach(
  point: number[],
  slopes: number[],
  distance: number,
  inputs: Interval,
  random: Random,
): void {
  const [low, high] = [Number(inputs.low), Number(inputs.high)];
  const usable = range(slopes.length).filter((index) => slopes[index] !== 0);
  const within = (index: number, move: number): number =>
    Math.max(low, Math.min(high, point[index] + Math.round(move))) - point[index];
  let rest = distance;
  for (let step = 0; step < 2 * MOST_PROBES && usable.length > 0 && Math.abs(rest) >= 0.5; step++) {
    const [coarse, fine] = [random.pick(usable), random.pick(usable)];
    let best = { coarse: 0, fine: 0, rest };
    for (let trial = 0; trial < (coarse === fine ? 1 : 256) && Math.abs(best.rest) >= 0.5; trial++) {
      const fineMove = within(fine, trial % 2 === 0 ? trial / 2 : -(trial + 1) / 2);
      const coarseMove = within(coarse, (rest - fineMove * slopes[fine]) / slopes[coarse]);
      const left = rest - fineMove * slopes[fine] - coarseMove * slopes[coarse];
      if (Math.abs(left) < Math.abs(best.rest)) best = { coarse: coarseMove, fine: fineMove, rest: left };
    }
    point[coarse] += best.coarse;
    point[fine] += best.fine;
    rest = best.rest;
  }
}

/**
 * Short sequences whose last beat puts a rounded value exactly halfway, above and below zero. The value is
 * nearly linear in the input, so the search measures its slopes and steps towards a tie. It stops when its
 * work is spent, and some values have no tie at all.
 */
export function roundingTies(plan: IntegerPlan, inputs: Interval, random: Random): Beat[][] {
  const operands = roundedOperands(plan, random);
  if (operands.length === 0) return [];
  const run = planRunner({ ...plan, outputs: operands.map(({ signal }) => signal) });
  const span = beatsSpanned(plan);
  const evaluations = Math.min(MOST_EVALUATIONS, WORK / (planWork(plan) * span)) / modeCount(plan);
  const probes = Math.max(2, Math.min(MOST_PROBES, Math.floor(evaluations / 3)));
  const limit = Number(inputs.high);

  return range(modeCount(plan)).flatMap((mode) => {
    // The search moves only these samples of the sequence.
    const samples = random.shuffled(range(span * plan.inputs)).slice(0, probes);
    const sequenceAt = (point: number[]): Beat[] => {
      const beats = range(span).map(() => ({ lanes: Array<bigint>(plan.inputs).fill(0n), user: mode }));
      samples.forEach((sample, index) => {
        beats[Math.floor(sample / plan.inputs)].lanes[sample % plan.inputs] = BigInt(point[index]);
      });
      return beats;
    };
    let spent = 0;
    const valuesAt = (point: number[]): bigint[] => {
      spent++;
      return sequenceAt(point).map(({ lanes }) => run(lanes, mode))[span - 1];
    };
    const responses = samples.map((probe) =>
      valuesAt(samples.map((sample) => (sample === probe ? limit : 0))),
    );

    const found: Beat[][] = [];
    const covered = new Set<number>();
    const goal = (operand: number, value: bigint): number => 2 * operand + Number(value < 0n);
    const keepIfNew = (point: number[], values: bigint[]): void => {
      const before = covered.size;
      operands.forEach(({ half }, operand) => {
        if ((values[operand] & (2n * half - 1n)) === half) covered.add(goal(operand, values[operand]));
      });
      if (covered.size > before) found.push(sequenceAt(point));
    };

    operands.forEach(({ half }, operand) => {
      if (spent >= evaluations) return;
      const slopes = responses.map((response) => Number(response[operand]) / limit);
      const reach = slopes.reduce((total, slope) => total + Math.abs(slope) * limit, 0);
      // A value that is always a multiple of `grain` ties at odd multiples of lcm(half, grain).
      const common = responses.reduce((divisor, response) => gcd(divisor, response[operand]), 0n);
      const grain = common % BigInt(limit) === 0n ? common / BigInt(limit) : common;
      const firstTie = (half * grain) / gcd(half, grain);
      if (grain % (2n * half) === 0n || reach < Number(firstTie)) return;
      for (const sign of [1n, -1n]) {
        for (let attempt = 0; attempt < ATTEMPTS && !covered.has(goal(operand, sign)); attempt++) {
          // Both parities matter to half-even rounding.
          const multiples = Math.min(16, Math.floor(reach / Number(4n * firstTie)));
          const tie = sign * firstTie * BigInt(2 * random.integer(0, multiples) + 1);
          const point = samples.map(() => 0);
          approach(point, slopes, Number(tie), inputs, random);
          keepIfNew(point, valuesAt(point));
        }
      }
    });
    return found;
  });
}
