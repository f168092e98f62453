import { largest, type Matrix, range, tabulate } from '../math/matrix.js';
import { modeCount, type Plan, type Signal, signalOffsets, ZERO } from './plan.js';
import { beatsSpanned } from './span.js';

/** Node i is Σ weights[e] · node sources[e], over starts[i] ≤ e < starts[i+1]. Sources come first. */
export interface Sums {
  starts: Int32Array;
  sources: Int32Array;
  weights: Float64Array;
}

/** A plan with a node per signal. Rounding is exact division, and a select reads all its cases. */
export interface Wiring extends Sums {
  plan: Plan;
  /** The stage that defines each signal; −1 for an input. */
  stages: Int32Array;
  /** The one mode in which each edge is read, or EVERY_MODE. */
  modes: Int32Array;
}

const EVERY_MODE = -1;

/** One mode of a plan, unrolled over the beats that it spans. The first nodes are the columns of matrix.csv. */
export interface Flow extends Sums {
  columns: number;
  /** The signal of each node. */
  signals: Int32Array;
  /** The wiring's edge behind each edge. */
  edges: Int32Array;
  /** The node of each output, or ZERO. */
  outputs: number[];
}

export function wiringOf(plan: Plan): Wiring {
  const offsets = signalOffsets(plan);
  const stages = new Int32Array(offsets[plan.stages.length]).fill(-1);
  const starts = new Int32Array(stages.length + 1);
  const [sources, weights, modes]: number[][] = [[], [], []];
  const connect = (source: Signal, weight: number, mode = EVERY_MODE): void => {
    if (source === ZERO || weight === 0) return;
    sources.push(source);
    weights.push(weight);
    modes.push(mode);
  };
  plan.stages.forEach((stage, index) => {
    if (stage.kind === 'product') throw new Error(`stage ${stage.name}: a product is not linear`);
    const lanes = offsets[index + 1] - offsets[index];
    for (let lane = 0; lane < lanes; lane++) {
      if (stage.kind === 'matrix') {
        stage.matrix[lane].forEach((weight, column) => connect(stage.inputs[column], weight));
      } else if (stage.kind === 'select') {
        for (const mode of range(modeCount(plan))) connect(stage.inputs[mode * lanes + lane], 1, mode);
      } else {
        connect(stage.inputs[lane], stage.kind === 'round' ? 2 ** -stage.shift : 1);
      }
      stages[offsets[index] + lane] = index;
      starts[offsets[index] + lane + 1] = sources.length;
    }
  });
  return {
    plan,
    stages,
    starts,
    sources: Int32Array.from(sources),
    weights: Float64Array.from(weights),
    modes: Int32Array.from(modes),
  };
}

/**
 * Keeps only what reaches an output. `mode` is held, or given for each beat, oldest first.
 * The flow has at least `leastColumns` columns.
 */
export function unroll(wiring: Wiring, mode: number | number[] = 0, leastColumns = 0): Flow {
  const { plan, stages, starts, sources, modes } = wiring;
  const count = stages.length;
  const beats = Math.max(beatsSpanned(plan), Math.ceil(leastColumns / plan.inputs));
  // Slot beat · count + signal is a signal on one beat, oldest first.
  const forEachSource = (slot: number, visit: (source: number, edge: number) => void): void => {
    const signal = slot % count;
    const current = typeof mode === 'number' ? mode : mode[(slot - signal) / count];
    const base = slot - signal - (plan.stages[stages[signal]]?.kind === 'delay' ? count : 0);
    for (let edge = starts[signal]; edge < starts[signal + 1]; edge++) {
      if (base >= 0 && (modes[edge] === EVERY_MODE || modes[edge] === current))
        visit(base + sources[edge], edge);
    }
  };
  const newest = (beats - 1) * count;
  const live = new Uint8Array(beats * count);
  for (const output of plan.outputs) if (output !== ZERO) live[newest + output] = 1;
  for (let slot = live.length - 1; slot >= 0; slot--) {
    if (live[slot]) forEachSource(slot, (source) => (live[source] = 1));
  }

  const nodes = new Int32Array(live.length);
  const [signals, flowStarts, flowSources, edges]: number[][] = [[], [0], [], []];
  const addNode = (slot: number): void => {
    nodes[slot] = signals.push(slot % count) - 1;
    forEachSource(slot, (source, edge) => {
      flowSources.push(nodes[source]);
      edges.push(edge);
    });
    flowStarts.push(edges.length);
  };
  for (const beat of range(beats)) for (const lane of range(plan.inputs)) addNode(beat * count + lane);
  for (let slot = 0; slot < live.length; slot++) if (live[slot] && slot % count >= plan.inputs) addNode(slot);
  return {
    columns: beats * plan.inputs,
    signals: Int32Array.from(signals),
    starts: Int32Array.from(flowStarts),
    sources: Int32Array.from(flowSources),
    edges: Int32Array.from(edges),
    weights: Float64Array.from(edges, (edge) => wiring.weights[edge]),
    outputs: plan.outputs.map((output) => (output === ZERO ? ZERO : nodes[newest + output])),
  };
}

/** Sets gains[node] = ∂output / ∂node. The first `columns` gains are the output's row of the linear map. */
export function sweepBack(flow: Flow, row: number, gains: Float64Array): void {
  const { starts, sources, weights, columns } = flow;
  const output = flow.outputs[row];
  gains.fill(0);
  if (output === ZERO) return;
  gains[output] = 1;
  for (let node = output; node >= columns; node--) {
    const gain = gains[node];
    if (gain === 0) continue;
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      gains[sources[edge]] += gain * weights[edge];
    }
  }
}

/** Sets values[node] = ∂node / ∂column. */
export function sweepForward(flow: Flow, column: number, values: Float64Array): void {
  const { starts, sources, weights, columns } = flow;
  values.fill(0, 0, columns);
  values[column] = 1;
  for (let node = columns; node < values.length; node++) {
    let value = 0;
    for (let edge = starts[node], end = starts[node + 1]; edge < end; edge++) {
      value += weights[edge] * values[sources[edge]];
    }
    values[node] = value;
  }
}

/** Of each node as a linear form of the inputs: Σ |coefficient|, and Σ coefficient². */
export function formNorms(flow: Flow): { peaks: Float64Array; powers: Float64Array } {
  const [values, peaks, powers] = range(3).map(() => new Float64Array(flow.signals.length));
  for (let column = 0; column < flow.columns; column++) {
    sweepForward(flow, column, values);
    for (let node = 0; node < values.length; node++) {
      peaks[node] += Math.abs(values[node]);
      powers[node] += values[node] * values[node];
    }
  }
  return { peaks, powers };
}

export function flowMap(flow: Flow): Matrix {
  const gains = new Float64Array(flow.signals.length);
  return flow.outputs.map((_, row) => {
    sweepBack(flow, row, gains);
    return Array.from(gains.subarray(0, flow.columns));
  });
}

/**
 * The plan's linear map in floating point, with rounding taken as exact division and saturation left
 * out. It has one block of columns per beat spanned, oldest first, like matrix.csv.
 */
export function mapOf(plan: Plan, mode = 0): Matrix {
  return flowMap(unroll(wiringOf(plan), mode));
}

/** The entry of a row under a column of the flow. A row that spans fewer beats is zero on the older ones. */
export function entryUnder(flow: Flow, row: readonly number[], column: number): number {
  const index = column - (flow.columns - row.length);
  return index < 0 ? 0 : row[index];
}

/**
 * Turns synthesis filters into the map from beats of coefficients, oldest first, to one beat of overlap-added
 * samples. The same rearrangement turns that map back into the filters.
 */
export function overlapAdd(filters: Matrix): Matrix {
  const size = filters.length;
  const last = filters[0].length - size;
  return tabulate(size, last + size, (n, column) => {
    const k = column % size;
    return filters[k][last - (column - k) + n];
  });
}

/** peakGain(overlapAdd(filters)), without the copy. */
export function overlapAddGain(filters: Matrix): number {
  const size = filters.length;
  const sums = new Float64Array(size);
  for (let start = filters[0].length - size; start >= 0; start -= size)
    for (const filter of filters) for (let n = 0; n < size; n++) sums[n] += Math.abs(filter[start + n]);
  return largest([...sums]);
}
