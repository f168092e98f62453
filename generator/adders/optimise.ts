import type { Beat } from '../plan/beat.js';
import type { IntegerPlan } from '../plan/plan.js';
import { arithmeticOf } from './arithmetic.js';
import { adderDepth } from './graph/graph.js';
import { type Netlist, nodeWidths } from './graph/netlist.js';
import type { SolveOptions } from './matrix/network.js';
import { mergeSums } from './merge.js';
import { choosePolarity, uprightPolarity } from './polarity.js';
import { checkSchedule, leanestSchedule } from './schedule.js';

export interface OptimiseOptions extends SolveOptions {
  pipeline: number;
  /** A carry-save stage is cheaper than a carry chain, as it is in gates. Not with `costlyInverters`. */
  cheapCarrySave?: boolean;
}

export interface Optimised extends Netlist {
  /** Inputs that take the wires to the ends of their ranges. */
  extremes: Beat[][];
}

/** From an integer plan to a netlist. Each pass is proven to keep the function, or this throws. */
export function optimise(plan: IntegerPlan, options: OptimiseOptions): Optimised {
  const { inputWidth, objective, effort, pipeline, costlyInverters = true } = options;
  const {
    graph: binary,
    extremes,
    prove,
  } = arithmeticOf(plan, { inputWidth, objective, effort, costlyInverters }, true);
  const timed = leanestSchedule(binary, pipeline, effort);
  checkSchedule(binary, timed, pipeline);
  const { graph, schedule } = options.cheapCarrySave
    ? mergeSums(binary, timed)
    : { graph: binary, schedule: timed };
  if (graph !== binary) prove('merging', graph);
  const polarity = costlyInverters ? choosePolarity(graph, schedule, effort) : uprightPolarity(graph);
  return { graph, widths: nodeWidths(graph), depth: adderDepth(binary), schedule, polarity, extremes };
}
