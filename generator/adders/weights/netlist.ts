import { adderDepth } from '../graph/graph.js';
import { type Netlist, nodeWidths } from '../graph/netlist.js';
import { proveRanges } from '../graph/ranges.js';
import { Algebra, assertSameFunction } from '../graph/symbolic.js';
import { mergeSums } from '../merge.js';
import type { OptimiseOptions } from '../optimise.js';
import { uprightPolarity } from '../polarity.js';
import { checkSchedule } from '../schedule.js';
import { hardDotProduct } from './hard.js';
import { multipliersOf } from './operands.js';
import { softDotProduct } from './soft.js';
import { type SteppedMatrix, steppedPlan } from './steps.js';
import { TimedBuilder } from './timed-builder.js';

export interface SteppedOptions extends Pick<OptimiseOptions, 'inputWidth' | 'pipeline' | 'cheapCarrySave'> {
  /** Write products as `*`, for DSP blocks. */
  hard: boolean;
}

/** Multipliers and their weights' tables, proven equal to `steppedPlan` for every input and step. */
export function steppedNetlist(matrix: SteppedMatrix, options: SteppedOptions): Netlist {
  const { inputs, steps } = matrix;
  const { inputWidth, hard } = options;
  const mostChained = hard ? 1 : options.pipeline || Infinity;
  const builder = new TimedBuilder(inputs, steps.length, mostChained);
  const outputs = steps[0].map((_, lane) => {
    const multipliers = multipliersOf(
      builder,
      steps.map((step) => step[lane]),
    );
    return (hard ? hardDotProduct : softDotProduct)(builder, `lane${lane}`, multipliers);
  });
  const built = builder.finish(outputs);
  const binary = proveRanges(built.graph, inputWidth);
  checkSchedule(binary, built.schedule, mostChained);
  const { graph, schedule } = options.cheapCarrySave
    ? mergeSums(binary, built.schedule)
    : { graph: binary, schedule: built.schedule };

  const algebra = new Algebra(graph.modes);
  assertSameFunction('multiplier', algebra.ofPlan(steppedPlan(matrix)), algebra.ofGraph(graph));
  return {
    graph,
    widths: nodeWidths(graph),
    depth: adderDepth(binary),
    schedule,
    polarity: uprightPolarity(graph),
  };
}
