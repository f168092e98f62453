import type { Interval } from '../math/integers.js';
import { range } from '../math/matrix.js';
import { roundingError } from '../math/rounding.js';
import { type Sums, wiringOf } from './flow.js';
import { type IntegerPlan, modeCount, type Signal, signalOffsets, type Stage, ZERO } from './plan.js';
import { inputRange, type SampleFormat } from './sample-format.js';

type Span = [low: number, high: number];

/** Twice the relative error of one floating-point operation. */
const EPSILON = 2 ** -52;

const isLinear = ({ kind }: Stage): boolean => kind === 'matrix' || kind === 'round';

/** The edges of the linear stages alone. */
function linearWiring(plan: IntegerPlan): Sums {
  const offsets = signalOffsets(plan);
  const stages = plan.stages.map((stage, index): Stage => {
    const lanes = range(offsets[index + 1] - offsets[index]);
    return isLinear(stage) ? stage : { kind: 'delay', name: stage.name, inputs: lanes.map(() => ZERO) };
  });
  return wiringOf({ ...plan, stages });
}

/** The same edges by the signal that they read; `sources` are then its readers. */
function reversed(wiring: Sums): Sums {
  const starts = new Int32Array(wiring.starts.length);
  for (const source of wiring.sources) starts[source + 1]++;
  for (let signal = 1; signal < starts.length; signal++) starts[signal] += starts[signal - 1];
  const [next, sources, weights] = [starts.slice(), wiring.sources.slice(), wiring.weights.slice()];
  for (let reader = 0; reader < starts.length - 1; reader++) {
    for (let edge = wiring.starts[reader]; edge < wiring.starts[reader + 1]; edge++) {
      const slot = next[wiring.sources[edge]]++;
      [sources[slot], weights[slot]] = [reader, wiring.weights[edge]];
    }
  }
  return { starts, sources, weights };
}

/** Adds up what independent values give to the signals that depend on them linearly. */
class Spreader {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  private readonly gains: Float64Array;
  /** A bit for each signal that has a gain, so that only a source's own cone is visited. */
  private readonly pending: Int32Array;

  constructor(private readonly readers: Sums) {
    const count = readers.starts.length;
    [this.lows, this.highs, this.gains] = range(3).map(() => new Float64Array(count));
    this.pending = new Int32Array((count >> 5) + 1);
  }

  spread(source: Signal, [low, high]: Span): void {
    const { lows, highs, gains, pending } = this;
    const { starts, sources: readers, weights } = this.readers;
    gains[source] = 1;
    pending[source >> 5] |= 1 << source;
    for (let word = source >> 5, last = word; word <= last; word++) {
      for (let bits = pending[word]; bits !== 0; bits = pending[word]) {
        const signal = 32 * word + 31 - Math.clz32(bits & -bits);
        const gain = gains[signal];
        pending[word] = bits & (bits - 1);
        gains[signal] = 0;
        lows[signal] += Math.min(gain * low, gain * high);
        highs[signal] += Math.max(gain * low, gain * high);
        for (let edge = starts[signal], end = starts[signal + 1]; edge < end; edge++) {
          const reader = readers[edge];
          gains[reader] += gain * weights[edge];
          pending[reader >> 5] |= 1 << reader;
          if (reader >> 5 > last) last = reader >> 5;
        }
      }
    }
  }
}

const hull = (values: number[]): Span => [Math.min(0, ...values), Math.max(0, ...values)];

/** What one result of a stage adds to the linear forms: all of its value, or a rounding's error. */
function ownSpan(stage: Stage, lane: number, modes: number, spanOf: (signal: Signal) => Span): Span {
  const operand = (at: number): Span => spanOf(stage.inputs[at]);
  switch (stage.kind) {
    case 'matrix':
      return [0, 0];
    case 'round':
      return roundingError(stage.rounding, stage.shift);
    case 'delay':
      return operand(lane);
    case 'saturate': {
      const [low, high] = operand(lane);
      return [Math.max(low, -(2 ** (stage.width - 1))), Math.min(high, 2 ** (stage.width - 1) - 1)];
    }
    case 'select':
      return hull(range(modes).flatMap((mode) => operand((mode * stage.inputs.length) / modes + lane)));
    case 'product':
      return hull(operand(2 * lane).flatMap((a) => operand(2 * lane + 1).map((b) => a * b)));
  }
}

/**
 * Errors drift on by the triangle inequality, which is quick but grows at each stage. At this share of a signal's range,
 * they become one more independent value.
 */
const HARMLESS_DRIFT = 2 ** -12;

/**
 * An interval that holds each signal for every input, found without an adder graph. A signal is a linear form of the
 * inputs, the rounding errors and the results of the other stages, and these are taken as independent.
 */
export function signalRanges(plan: IntegerPlan, inputWidth: number, inputFormat?: SampleFormat): Interval[] {
  const wiring = linearWiring(plan);
  const spreader = new Spreader(reversed(wiring));
  const { lows, highs } = spreader;
  const offsets = signalOffsets(plan);
  // How far each signal can be from the form that was spread, through floating point too.
  const drifts = new Float64Array(lows.length);
  const margin = 1 + EPSILON * lows.length;
  const reach = (signal: Signal): number => Math.max(-lows[signal], highs[signal]);
  const spanOf = (signal: Signal): Span =>
    signal === ZERO
      ? [0, 0]
      : [
          Math.ceil((lows[signal] - drifts[signal]) * margin),
          Math.floor((highs[signal] + drifts[signal]) * margin),
        ];

  const { low, high } = inputRange({ inputWidth, inputFormat });
  for (const lane of range(plan.inputs)) spreader.spread(lane, [Number(low), Number(high)]);
  plan.stages.forEach((stage, index) => {
    for (let signal = offsets[index]; signal < offsets[index + 1]; signal++) {
      const [first, end] = [wiring.starts[signal], wiring.starts[signal + 1]];
      for (let edge = first; edge < end; edge++) {
        const source = wiring.sources[edge];
        drifts[signal] +=
          Math.abs(wiring.weights[edge]) * (drifts[source] + EPSILON * (end - first) * reach(source));
      }
      const own = ownSpan(stage, signal - offsets[index], modeCount(plan), spanOf);
      if (!isLinear(stage)) spreader.spread(signal, own);
      else if (stage.kind === 'round') drifts[signal] += Math.max(-own[0], own[1]);
      if (drifts[signal] <= Math.max(HARMLESS_DRIFT * reach(signal), 0.25)) continue;
      spreader.spread(signal, [-drifts[signal], drifts[signal]]);
      drifts[signal] = 0;
    }
  });
  return range(offsets[plan.stages.length]).map((signal) => {
    const [least, most] = spanOf(signal);
    return { low: BigInt(least), high: BigInt(most) };
  });
}
