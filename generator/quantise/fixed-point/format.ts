import { fractionBits } from '../../math/dyadic.js';
import type { Rounding } from '../../math/rounding.js';
import { type Flow, sweepBack, type Wiring } from '../../plan/flow.js';
import { ZERO } from '../../plan/plan.js';
import { termCount } from '../sopot.js';
import type { Problem } from './problem.js';

/** A fixed-point form of a real plan. */
export interface Format {
  /** A dyadic weight per edge. */
  weights: Float64Array;
  /** A signal with more fraction bits than its limit is rounded to odd. */
  limits: Float64Array;
  /** How the outputs are rounded. */
  rounding: Extract<Rounding, 'half-even' | 'odd'>;
}

/** The fraction bits of each signal before and after its rounding; −∞ for one that is always zero. */
export interface Fractions {
  exact: Float64Array;
  kept: Float64Array;
}

/** The fraction bits of a signal, given those that its sources keep. */
export function exactFraction(
  wiring: Wiring,
  weights: Float64Array,
  kept: Float64Array,
  signal: number,
): number {
  let fraction = signal < wiring.plan.inputs ? 0 : -Infinity;
  for (let edge = wiring.starts[signal]; edge < wiring.starts[signal + 1]; edge++) {
    fraction = Math.max(fraction, kept[wiring.sources[edge]] + fractionBits(weights[edge]));
  }
  return fraction;
}

export function fractionsOf(wiring: Wiring, { weights, limits }: Format): Fractions {
  const [exact, kept] = [new Float64Array(limits.length), new Float64Array(limits.length)];
  for (let signal = 0; signal < limits.length; signal++) {
    exact[signal] = exactFraction(wiring, weights, kept, signal);
    kept[signal] = Math.min(exact[signal], limits[signal]);
  }
  return { exact, kept };
}

/** The bits of a signal that keeps this many fraction bits. */
export function widthOf(problem: Problem, signal: number, fraction: number): number {
  return Math.max(1, Math.log2(problem.peaks[signal]) + 1 + fraction);
}

/** The worst error of an output's own rounding, in LSBs. */
function finalError({ rounding }: Format, lostBits: number): number {
  if (lostBits <= 0) return 0;
  return rounding === 'odd' ? 1 - 2 ** -lostBits : 0.5;
}

/** The flow with a weight for each edge of the wiring in place of its own. */
export function reweighted(flow: Flow, weights: Float64Array): Flow {
  return { ...flow, weights: flow.weights.map((_, edge) => weights[flow.edges[edge]]) };
}

/** Each row's worst error in LSBs, before its own rounding and from it. `errorBound` has the last word. */
export function rowErrors(problem: Problem, format: Format): { inner: Float64Array; final: number[] } {
  const { exact, kept } = fractionsOf(problem.wiring, format);
  const errors = kept.map((fraction, signal) =>
    fraction < exact[signal] ? 2 ** -fraction - 2 ** -exact[signal] : 0,
  );
  const inner = new Float64Array(problem.rows.length);
  for (const flow of problem.flows) {
    const [rounded, gains] = [reweighted(flow, format.weights), new Float64Array(flow.signals.length)];
    problem.rows.forEach(({ flow: own, lane, ideal, nodes }, index) => {
      if (own !== flow) return;
      sweepBack(rounded, lane, gains);
      let [coefficients, roundings] = [0, 0];
      for (let column = 0; column < ideal.length; column++)
        coefficients += Math.abs(gains[column] - ideal[column]);
      for (let at = 0; at < nodes.length; at++)
        roundings += Math.abs(gains[nodes[at]]) * errors[flow.signals[nodes[at]]];
      inner[index] = (coefficients * problem.fullScale + roundings) / 2 ** problem.shift;
    });
  }
  const final = problem.rows.map(({ output }) =>
    output === ZERO ? 0 : finalError(format, kept[output] + problem.shift),
  );
  return { inner, final };
}

/** One LUT ORs this many lost bits into the sticky bit. */
const STICKY_BITS_PER_LUT = 3;

/** An estimate of the LUTs: a bit of an adder is one. */
export function areaOf(problem: Problem, format: Format): number {
  const { starts, sources, plan, stages } = problem.wiring;
  const { exact, kept } = fractionsOf(problem.wiring, format);
  let area = 0;
  for (let signal = 0; signal < kept.length; signal++) {
    if (kept[signal] === -Infinity || problem.peaks[signal] === 0) continue;
    let [terms, bits] = [0, 0];
    for (let edge = starts[signal]; edge < starts[signal + 1]; edge++) {
      if (kept[sources[edge]] === -Infinity) continue;
      const count = termCount(format.weights[edge]);
      terms += count;
      bits += count * (1 + widthOf(problem, sources[edge], kept[sources[edge]]));
    }
    // A register or a multiplexer costs about half as much as an adder.
    if (plan.stages[stages[signal]]?.kind !== 'matrix') area += bits / 2;
    else if (terms > 1) area += (problem.sharing[signal] * bits * (terms - 1)) / terms;
    area += Math.ceil((exact[signal] - kept[signal]) / STICKY_BITS_PER_LUT);
  }
  for (const output of plan.outputs) {
    const lost = output === ZERO ? 0 : kept[output] + problem.shift;
    if (lost <= 0) continue;
    area += lost / STICKY_BITS_PER_LUT;
    if (format.rounding === 'half-even') area += widthOf(problem, output, -problem.shift);
  }
  return area;
}
