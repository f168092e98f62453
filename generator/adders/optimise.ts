import type { Beat } from '../plan/beat.js';
import type { IntegerPlan } from '../plan/plan.js';
import type { SampleFormat } from '../plan/sample-format.js';
import { type Arithmetic, arithmeticOf } from './arithmetic.js';
import { biasSums, checkBiasing } from './bias.js';
import { useCarryIns } from './carry-in.js';
import { optionsForDepth } from './depth-limit.js';
import { fencedSums } from './fences.js';
import { optionsForGates } from './fewest-gates.js';
import { adderDepth, type RangedGraph } from './graph/graph.js';
import { type Netlist, nodeWidths, type Schedule } from './graph/netlist.js';
import { netsOf } from './graph/nets.js';
import { Algebra, assertSameFunction } from './graph/symbolic.js';
import type { LowerOptions } from './lower.js';
import type { SolveOptions } from './matrix/network.js';
import { mergeSums } from './merge.js';
import { choosePolarity, uprightPolarity } from './polarity.js';
import { checkSchedule, leanestSchedule } from './schedule.js';

export interface OptimiseOptions extends SolveOptions {
  pipeline: number;
  /** The most adders on a path. A graph that cannot meet it is as shallow as it can be. */
  maxDepth?: number;
  inputFormat?: SampleFormat;
  /** Search and merge for gates, where a carry-save stage is no dearer than a carry chain. Not with `costlyInverters`. */
  cheapCarrySave?: boolean;
  /** Schedule for cells in which a flip-flop is free behind a LUT that nothing else reads. */
  packedCells?: boolean;
  /** What the search counts for a register's bit, where an adder's bit is 1. */
  registerPrice?: number;
}

export interface Optimised extends Netlist {
  /** Inputs that take the wires to the ends of their ranges. */
  extremes: Beat[][];
}

function assertSameGraph(pass: string, before: RangedGraph, after: RangedGraph): void {
  if (after === before) return;
  const algebra = new Algebra(before.modes);
  assertSameFunction(pass, algebra.ofGraph(before), algebra.ofGraph(after));
}

/** Checks a graph's schedule, then fits it to the fabric. Each pass is proven to keep the function, or this throws. */
export function scheduledNetlist(
  binary: RangedGraph,
  timed: Schedule,
  options: Pick<OptimiseOptions, 'effort' | 'pipeline' | 'costlyInverters' | 'cheapCarrySave'>,
): Netlist {
  const { effort, pipeline, costlyInverters = true } = options;
  checkSchedule(binary, timed, pipeline);
  const { graph, schedule } = options.cheapCarrySave
    ? mergeSums(binary, timed)
    : { graph: binary, schedule: timed };
  assertSameGraph('merging', binary, graph);
  const polarity = costlyInverters ? choosePolarity(graph, schedule, effort) : uprightPolarity(graph);
  const biasing = options.cheapCarrySave ? biasSums(graph) : undefined;
  if (biasing) checkBiasing(graph, biasing);
  const fenced = options.cheapCarrySave ? undefined : fencedSums(netsOf(graph), schedule, polarity);
  return { graph, widths: nodeWidths(graph), depth: adderDepth(binary), schedule, polarity, biasing, fenced };
}

/** For gates, a rounding adder is what takes off the biases, so it stays. */
function withCarryIns(settled: RangedGraph, { cheapCarrySave }: OptimiseOptions): RangedGraph {
  return cheapCarrySave ? settled : useCarryIns(settled);
}

/** Schedules a graph with settled signs. */
export function netlistOf(settled: RangedGraph, options: OptimiseOptions): Netlist {
  const binary = withCarryIns(settled, options);
  assertSameGraph('carry-in', settled, binary);
  const schedule = leanestSchedule(binary, options.pipeline, options.effort, options.packedCells);
  return scheduledNetlist(binary, schedule, options);
}

/** From an integer plan to its graph, proven. */
export function provenArithmetic(plan: IntegerPlan, options: OptimiseOptions): Arithmetic {
  const { inputWidth, inputFormat, objective, effort, costlyInverters = true, pipeline, maxDepth } = options;
  const { registerPrice: price = 0 } = options;
  const registers =
    price > 0 && pipeline > 0 ? { pipeline, price, sharesCell: options.packedCells } : undefined;
  const solving = { inputWidth, inputFormat, objective, effort, costlyInverters, registers };
  const finished = (graph: RangedGraph): RangedGraph => withCarryIns(graph, options);
  const arithmeticFor = (own: LowerOptions, limit?: number): Arithmetic =>
    arithmeticOf(plan, options.cheapCarrySave ? optionsForGates(plan, own, pipeline, limit) : own, true);
  const unlimited = arithmeticFor(solving);
  if (maxDepth === undefined || adderDepth(finished(unlimited.graph)) <= maxDepth) return unlimited;
  return arithmeticFor(optionsForDepth(plan, solving, maxDepth, finished), maxDepth);
}

/** From an integer plan to a netlist. */
export function optimise(plan: IntegerPlan, options: OptimiseOptions): Optimised {
  const { graph, extremes } = provenArithmetic(plan, options);
  return { ...netlistOf(graph, options), extremes };
}
