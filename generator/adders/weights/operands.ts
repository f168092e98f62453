import { type Origin, scaled, type Term, ZERO_TERM } from '../graph/graph.js';
import { FIRST_TABLE_CYCLE } from '../graph/netlist.js';
import type { DotProduct } from './steps.js';
import type { Picked, TimedBuilder } from './timed-builder.js';

/** (near + far) times a weight for each step. */
export interface Multiplier {
  near: Term;
  far?: Picked;
  /** For the adder of the two. */
  origin: Origin;
  weights: number[];
}

/** The multipliers of a lane that takes these steps. Lanes with the same taps share the logic that picks them. */
export function multipliersOf(builder: TimedBuilder, steps: DotProduct[]): Multiplier[] {
  const { inputs } = builder;
  const picked = (label: string, wanted: Term[]): Picked =>
    builder.pick({ stage: 'operands', label }, 'source', wanted, FIRST_TABLE_CYCLE);
  return steps[0].taps.map((_, tap) => {
    const taps = steps.map((step) => step.taps[tap]);
    const samples = taps.map(({ sample }) => inputs[sample]);
    const mirrors = taps.map(({ mirror }) =>
      mirror ? scaled(inputs[mirror.sample], 0, mirror.sign < 0) : ZERO_TERM,
    );
    return {
      near: picked('near', samples).term,
      far: taps.some(({ mirror }) => mirror) ? picked('far', mirrors) : undefined,
      origin: { stage: 'operands', label: 'fold' },
      weights: steps.map((step) => step.weights[tap]),
    };
  });
}
