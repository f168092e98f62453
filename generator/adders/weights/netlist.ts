import type { IntegerPlan } from '../../plan/plan.js';
import type { Netlist } from '../graph/netlist.js';
import { proveRanges } from '../graph/ranges.js';
import { Algebra, assertSameFunction } from '../graph/symbolic.js';
import { type OptimiseOptions, scheduledNetlist } from '../optimise.js';
import { hardDotProduct } from './hard.js';
import { multipliersOf } from './operands.js';
import { softDotProduct } from './soft.js';
import { type SteppedMatrix, steppedPlan } from './steps.js';
import { TimedBuilder } from './timed-builder.js';

export interface SteppedOptions extends Pick<OptimiseOptions, 'inputWidth' | 'pipeline' | 'cheapCarrySave'> {
  /** Write products as `*`, for DSP blocks. */
  hard: boolean;
}

/** Multipliers and their weights' tables, proven equal to the matrix's `plan` for every input and step. */
export function steppedNetlist(
  matrix: SteppedMatrix,
  options: SteppedOptions,
): Netlist & { plan: IntegerPlan } {
  const { inputs, steps } = matrix;
  const { inputWidth, hard, cheapCarrySave } = options;
  const mostChained = hard ? 1 : options.pipeline || Infinity;
  const builder = new TimedBuilder(inputs, steps.length, mostChained);
  const outputs = steps[0].map((_, lane) => {
    const multipliers = multipliersOf(
      builder,
      steps.map((step) => step[lane]),
    );
    return (hard ? hardDotProduct : softDotProduct)(builder, `lane${lane}`, multipliers);
  });
  const { graph, schedule } = builder.finish(outputs);
  // No adder here subtracts a word, so there is no inverter to save.
  const fitting = { pipeline: mostChained, cheapCarrySave, costlyInverters: false, effort: 0 };
  const netlist = scheduledNetlist(proveRanges(graph, inputWidth), schedule, fitting);

  const plan = steppedPlan(matrix);
  const algebra = new Algebra(graph.modes);
  assertSameFunction('multiplier', algebra.ofPlan(plan), algebra.ofGraph(netlist.graph));
  return { ...netlist, plan };
}
