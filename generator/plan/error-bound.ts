import { fractionBits } from '../math/dyadic.js';
import { signedWidth } from '../math/integers.js';
import { dot, largest, type Matrix, range, sum } from '../math/matrix.js';
import { type Rounding, roundingError } from '../math/rounding.js';
import { entryUnder, type Flow, flowMap, formNorms, unroll, type Wiring, wiringOf } from './flow.js';
import { type Plan, ZERO } from './plan.js';
import { inputRange, type InputWords, type SampleFormat } from './sample-format.js';

export interface BoundOptions extends InputWords {
  /** The outputs are compared with ideal · x / 2^shift. */
  shift: number;
  /** Held on every beat that the plan spans, or one for each beat, oldest first. Default 0. */
  mode?: number | number[];
}

/** How far one output is from the ideal, in LSBs. */
export interface OutputError {
  /** Proven for every input. */
  bound: number;
  /** The mean square, for independent inputs that are uniform over their whole range. */
  noise: number;
}

/** The least and the greatest input. Unlike `inputRange`, it takes a width that is no whole number. */
function inputEnds({ inputWidth, inputFormat }: InputWords): [number, number] {
  const fullScale = 2 ** (inputWidth - 1);
  return [inputFormat === 'unsigned' ? 0 : -fullScale, fullScale - 1];
}

/** The relative error of one floating-point operation. */
const UNIT = 2 ** -53;
/** Covers the rounding in sums of up to 2^22 terms of one sign. */
const SUMMING_MARGIN = 1 + 2 ** -30;

/** What each node adds to its exact value: the least, the greatest and the mean square. */
function injectedErrors(wiring: Wiring, flow: Flow): Record<'low' | 'high' | 'square', Float64Array> {
  const { starts, sources, weights, signals } = flow;
  const [low, high, square, fractions] = range(4).map(() => new Float64Array(signals.length));
  for (let node = flow.columns; node < signals.length; node++) {
    // Low bits that are always zero are lost without error.
    let fraction = -Infinity;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      fraction = Math.max(fraction, fractions[sources[edge]] + fractionBits(weights[edge]));
    }
    const stage = wiring.plan.stages[wiring.stages[signals[node]]];
    if (stage.kind === 'round' && fraction > 0) {
      [low[node], high[node]] = roundingError(stage.rounding, fraction);
      square[node] = meanSquare(stage.rounding, 2 ** -fraction);
      fraction = 0;
    }
    fractions[node] = fraction;
  }
  return { low, high, square };
}

function meanSquare(rounding: Rounding, step: number): number {
  const nearest = rounding === 'half-up' || rounding === 'half-even';
  return nearest ? (1 + 2 * step * step) / 12 : ((1 - step) * (2 - step)) / 6;
}

/** Every gain at a node is a multiple of some 2^−p, so arithmetic on gains below 2^(53−p) is exact. */
function exactLimits(flow: Flow): Float64Array {
  const { starts, sources, weights } = flow;
  const fractions = new Float64Array(flow.signals.length).fill(-Infinity);
  for (const output of flow.outputs) if (output !== ZERO) fractions[output] = 0;
  for (let node = fractions.length - 1; node >= flow.columns; node--) {
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const fraction = fractions[node] + fractionBits(weights[edge]);
      fractions[sources[edge]] = Math.max(fractions[sources[edge]], fraction);
    }
  }
  return fractions.map((fraction) => 2 ** (53 - fraction));
}

/** Past this many columns times nodes, the linear form of every node is slow to find, and a looser bound is tried first. */
const SLOW_FORMS = 2 ** 23;
/** What the looser bound may add to an error, in LSBs. */
const HARMLESS_SLACK = 2 ** -12;

/** Σ |coefficient| of each node at most, by the triangle inequality. */
function loosePeaks({ starts, sources, weights, columns, signals }: Flow): Float64Array {
  const peaks = new Float64Array(signals.length).fill(1, 0, columns);
  for (let node = columns; node < peaks.length; node++) {
    for (let edge = starts[node]; edge < starts[node + 1]; edge++)
      peaks[node] += Math.abs(weights[edge]) * peaks[sources[edge]];
  }
  return peaks;
}

/** An upper bound on the magnitude of each node, its rounding errors included. */
function magnitudes(
  flow: Flow,
  peaks: Float64Array,
  fullScale: number,
  injected: Float64Array,
): Float64Array {
  const { starts, sources, weights } = flow;
  // How far the node can be from the linear form of its peak.
  const drift = new Float64Array(peaks.length);
  for (let node = flow.columns; node < peaks.length; node++) {
    const relative = 2 * UNIT * (starts[node + 1] - starts[node]);
    drift[node] = injected[node] === 0 ? 0 : 1;
    for (let edge = starts[node]; edge < starts[node + 1]; edge++) {
      const source = sources[edge];
      drift[node] += Math.abs(weights[edge]) * (drift[source] + relative * peaks[source] * fullScale);
    }
  }
  return peaks.map((peak, node) => peak * fullScale + drift[node]);
}

/**
 * An output is exactly Σ gain · input + Σ gain · rounding error, where a node's gain is ∂output / ∂node.
 * One backward sweep finds the gains of one output. If floating point leaves a gain wrong by δ, the sum is
 * wrong by δ times that node's value, and this is added to the bound.
 */
export function outputErrors(plan: Plan, ideal: Matrix, options: BoundOptions): OutputError[] {
  return wiringErrors(wiringOf(plan), ideal, options);
}

function wiringErrors(wiring: Wiring, ideal: Matrix, options: BoundOptions): OutputError[] {
  const flow = unroll(wiring, options.mode, ideal[0].length);
  const { starts, sources, weights, columns } = flow;
  const fullScale = 2 ** (options.inputWidth - 1);
  const [least, most] = inputEnds(options);
  const injected = injectedErrors(wiring, flow);
  const limits = exactLimits(flow);
  const gains = new Float64Array(flow.signals.length);
  const unit = 2 ** -options.shift;
  const { low: lows, high: highs, square: squares } = injected;

  const errorOf = (row: number, sizes: Float64Array): OutputError & { slack: number } => {
    const output = flow.outputs[row];
    let above = 0;
    let below = 0;
    let noise = 0;
    let slack = 0;
    let operations = 0;
    gains.fill(0);
    if (output !== ZERO) gains[output] = 1;
    for (let node = output; node >= columns; node--) {
      const gain = gains[node];
      if (gain === 0) continue;
      if (squares[node] > 0) {
        above += gain * (gain > 0 ? highs[node] : lows[node]);
        below -= gain * (gain > 0 ? lows[node] : highs[node]);
        noise += gain * gain * squares[node];
        operations += Math.abs(gain) === 1 ? 1 : 2;
      }
      for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
        const source = sources[edge];
        const part = gain * weights[edge];
        const size = Math.max(Math.abs(part), Math.abs((gains[source] += part)));
        if (size >= limits[source]) slack += 2 * UNIT * size * sizes[source];
      }
    }
    for (let column = 0; column < columns; column++) {
      const error = gains[column] - entryUnder(flow, ideal[row], column) * unit;
      if (error === 0) continue;
      above += error * (error > 0 ? most : least);
      below -= error * (error > 0 ? least : most);
      noise += error * error * ((fullScale * fullScale) / 3);
      operations += Math.abs(error) === 1 ? 1 : 2;
    }
    // One error with unit gain, such as a final rounding, was summed exactly.
    const exact = operations === 1 && slack === 0;
    return { bound: (Math.max(above, below) + slack) * (exact ? 1 : SUMMING_MARGIN), noise, slack };
  };

  const loose = columns * gains.length > SLOW_FORMS && magnitudes(flow, loosePeaks(flow), fullScale, squares);
  let tight: Float64Array | undefined;
  return flow.outputs.map((_, row) => {
    const quick = loose && !tight && errorOf(row, loose);
    const { bound, noise } =
      quick && quick.slack <= HARMLESS_SLACK
        ? quick
        : errorOf(row, (tight ??= magnitudes(flow, formNorms(flow).peaks, fullScale, squares)));
    return { bound, noise };
  });
}

/** The proven worst distance of any output of an integer plan from ideal · x / 2^shift, saturation aside. */
export function errorBound(plan: Plan, ideal: Matrix, options: BoundOptions): number {
  return largest(outputErrors(plan, ideal, options).map(({ bound }) => bound));
}

/**
 * `errorBound` over every change of mode, for a plan that overlap-adds two beats: each beat's columns follow
 * the ideal of that beat's own mode. The errors of two modes can add up to more than those of either.
 */
export function boundAcrossModes(plan: Plan, ideals: Matrix[], options: BoundOptions): number {
  const wiring = wiringOf(plan);
  const bounds = ideals.flatMap((older, first) =>
    ideals.map((newer, second) => {
      const ideal = older.map((row, k) => [...row.slice(0, plan.inputs), ...newer[k].slice(plan.inputs)]);
      return largest(
        wiringErrors(wiring, ideal, { ...options, mode: [first, second] }).map(({ bound }) => bound),
      );
    }),
  );
  return largest(bounds);
}

/** Signed bits that hold every output of an integer plan in one mode, or one for each beat, for every input. */
export function provenWidth(
  plan: Plan,
  inputWidth: number,
  mode: BoundOptions['mode'] = 0,
  inputFormat?: SampleFormat,
): number {
  const map = flowMap(unroll(wiringOf(plan), mode));
  const [lowest, highest] = inputEnds({ inputWidth, inputFormat });
  const widths = outputErrors(plan, map, { inputWidth, inputFormat, shift: 0, mode }).map(
    ({ bound }, row) => {
      const [up, down] = [1, -1].map((sign) => sum(map[row].map((entry) => Math.max(0, sign * entry))));
      const reach = (most: number, least: number): bigint =>
        BigInt(Math.floor((most * highest - least * lowest + bound) * SUMMING_MARGIN));
      return signedWidth({ low: -reach(down, up), high: reach(up, down) });
    },
  );
  return largest(widths, 2);
}

/** In dB, for independent inputs that are uniform over their whole range; infinite for an exact plan. */
export function signalToNoise(errors: OutputError[], ideal: Matrix, options: BoundOptions): number {
  const inputPower = 4 ** (options.inputWidth - 1 - options.shift) / 3;
  const signal = inputPower * sum(ideal.map((row) => dot(row, row)));
  return 10 * Math.log10(signal / sum(errors.map(({ noise }) => noise)));
}

/**
 * For each output, the two full-scale inputs that take its coefficient error furthest up and down.
 * Each is a list of beats, oldest first; the error peaks on the last.
 */
export function worstCaseInputs(plan: Plan, ideal: Matrix, options: BoundOptions): bigint[][][] {
  const flow = unroll(wiringOf(plan), options.mode, ideal[0].length);
  const { low, high } = inputRange(options);
  return flowMap(flow).flatMap((entries, row) =>
    [1, -1].map((direction) => {
      const samples = entries.map((entry, column) => {
        const error = entry - entryUnder(flow, ideal[row], column) / 2 ** options.shift;
        return direction * (error || entry) > 0 ? high : low;
      });
      return range(flow.columns / plan.inputs).map((beat) =>
        samples.slice(beat * plan.inputs, (beat + 1) * plan.inputs),
      );
    }),
  );
}
