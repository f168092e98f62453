import { type Matrix, range } from '../../math/matrix.js';
import { entryUnder, type Flow, formNorms, sweepBack, unroll, type Wiring } from '../../plan/flow.js';
import { modeCount, type Signal } from '../../plan/plan.js';
import type { Coefficients } from './coefficients.js';

/** One output in one mode. */
export interface Row {
  flow: Flow;
  lane: number;
  output: Signal;
  /** Its row of the ideal map, before the shift, under the flow's columns. */
  ideal: Float64Array;
  /** The nodes that reach it, and the gain of each in the real plan. */
  nodes: Int32Array;
  gains: Float32Array;
}

/** A real plan, with how each of its signals and coefficients bears on each output. */
export interface Problem {
  wiring: Wiring;
  coefficients: Coefficients;
  flows: Flow[];
  rows: Row[];
  /** The largest magnitude of an input. */
  fullScale: number;
  shift: number;
  /** The largest magnitude of each signal. */
  peaks: Float64Array;
  /** Σ coefficient² of each signal as a linear form of the inputs. */
  powers: Float64Array;
  /** The share of each signal's terms that still need an adder once its stage shares subexpressions. */
  sharing: Float64Array;
}

function rowsOf(flow: Flow, outputs: Signal[], ideal: Matrix): Row[] {
  const gains = new Float64Array(flow.signals.length);
  const reached = new Int32Array(gains.length);
  return outputs.map((output, lane) => {
    sweepBack(flow, lane, gains);
    let count = 0;
    for (let node = 0; node < gains.length; node++) if (gains[node] !== 0) reached[count++] = node;
    const row = {
      flow,
      lane,
      output,
      ideal: new Float64Array(flow.columns).map((_, column) => entryUnder(flow, ideal[lane], column)),
      nodes: reached.slice(0, count),
      gains: new Float32Array(count),
    };
    for (let index = 0; index < count; index++) row.gains[index] = gains[reached[index]];
    return row;
  });
}

export function problemOf(
  wiring: Wiring,
  coefficients: Coefficients,
  ideals: Matrix[],
  { inputWidth, shift }: { inputWidth: number; shift: number },
): Problem {
  const { plan, stages, starts } = wiring;
  const fullScale = 2 ** (inputWidth - 1);
  const flows = range(modeCount(plan)).map((mode) => unroll(wiring, mode, ideals[mode][0].length));
  const [peaks, powers] = range(2).map(() => new Float64Array(stages.length));
  for (const flow of flows) {
    const norms = formNorms(flow);
    flow.signals.forEach((signal, node) => {
      peaks[signal] = Math.max(peaks[signal], norms.peaks[node] * fullScale);
      powers[signal] = Math.max(powers[signal], norms.powers[node]);
    });
  }
  const entries = new Float64Array(plan.stages.length);
  stages.forEach((stage, signal) => {
    if (stage >= 0) entries[stage] += starts[signal + 1] - starts[signal];
  });
  return {
    wiring,
    coefficients,
    flows,
    rows: flows.flatMap((flow, mode) => rowsOf(flow, plan.outputs, ideals[mode])),
    fullScale,
    shift,
    peaks,
    powers,
    // Sharing leaves about 60% of the terms of an 8 × 8 matrix, and 45% of a 32 × 32 one.
    sharing: Float64Array.from(stages, (stage) => 1 / (1 + 0.12 * Math.log2(entries[stage] || 1))),
  };
}
