import { type Interval, signedInterval } from '../math/integers.js';
import { range } from '../math/matrix.js';
import { roundingError } from '../math/rounding.js';
import { type Sums, wiringOf } from './flow.js';
import { type IntegerPlan, modeCount, type Signal, signalOffsets, type Stage, ZERO } from './plan.js';

type Span = [low: number, high: number];

/** Twice the relative error of one floating-point operation. */
const EPSILON = 2 ** -52;

const isLinear = ({ kind }: Stage): boolean => kind === 'matrix' || kind === 'round';

/** For each signal, the linear stages' results that read it. */
function readersOf(plan: IntegerPlan): Sums {
  const offsets = signalOffsets(plan);
  const stages = plan.stages.map((stage, index): Stage => {
    const lanes = range(offsets[index + 1] - offsets[index]);
    return isLinear(stage) ? stage : { kind: 'delay', name: stage.name, inputs: lanes.map(() => ZERO) };
  });
  const wiring = wiringOf({ ...plan, stages });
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
  private readonly readers: Sums;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly gains: Float64Array;
  /** How far floating point may have moved each gain. */
  private readonly doubts: Float64Array;
  /** A bit for each signal that has a gain, so that only a source's own cone is visited. */
  private readonly pending: Int32Array;

  constructor(plan: IntegerPlan) {
    this.readers = readersOf(plan);
    const count = this.readers.starts.length;
    [this.lows, this.highs, this.gains, this.doubts] = range(4).map(() => new Float64Array(count));
    this.pending = new Int32Array((count >> 5) + 1);
  }

  /** Whole once every source up to the signal has been spread. */
  span(signal: Signal): Span {
    if (signal === ZERO) return [0, 0];
    const margin = 1 + EPSILON * this.lows.length;
    return [Math.ceil(this.lows[signal] * margin), Math.floor(this.highs[signal] * margin)];
  }

  spread(source: Signal, [low, high]: Span): void {
    const { lows, highs, gains, doubts, pending } = this;
    const { starts, sources: readers, weights } = this.readers;
    const size = Math.max(-low, high);
    gains[source] = 1;
    pending[source >> 5] |= 1 << source;
    for (let word = source >> 5, last = word; word <= last; word++) {
      for (let bits = pending[word]; bits !== 0; bits = pending[word]) {
        const signal = 32 * word + 31 - Math.clz32(bits & -bits);
        const gain = gains[signal];
        const doubt = doubts[signal];
        pending[word] = bits & (bits - 1);
        gains[signal] = doubts[signal] = 0;
        lows[signal] += gain * (gain > 0 ? low : high) - doubt * size;
        highs[signal] += gain * (gain > 0 ? high : low) + doubt * size;
        for (let edge = starts[signal], end = starts[signal + 1]; edge < end; edge++) {
          const reader = readers[edge];
          const part = gain * weights[edge];
          const total = (gains[reader] += part);
          doubts[reader] += Math.abs(weights[edge]) * doubt + EPSILON * (Math.abs(part) + Math.abs(total));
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
 * An interval that holds each signal for every input, found without an adder graph. A signal is a linear form of the
 * inputs, the rounding errors and the results of the other stages, and these are taken as independent.
 */
export function signalRanges(plan: IntegerPlan, inputWidth: number): Interval[] {
  const spreader = new Spreader(plan);
  const offsets = signalOffsets(plan);
  const { low, high } = signedInterval(inputWidth);
  for (const lane of range(plan.inputs)) spreader.spread(lane, [Number(low), Number(high)]);
  plan.stages.forEach((stage, index) => {
    if (stage.kind === 'matrix') return;
    for (const lane of range(offsets[index + 1] - offsets[index])) {
      const span = ownSpan(stage, lane, modeCount(plan), (signal) => spreader.span(signal));
      spreader.spread(offsets[index] + lane, span);
    }
  });
  return range(offsets[plan.stages.length]).map((signal) => {
    const [least, most] = spreader.span(signal);
    return { low: BigInt(least), high: BigInt(most) };
  });
}
