import { range } from '../math/matrix.js';
import type { IntegerPlan } from '../plan/plan.js';
import { arithmeticOf } from './arithmetic.js';
import { adderGates } from './gate-count.js';
import { adderCount, adderDepth } from './graph/graph.js';
import { datapathRegisterBits } from './graph/netlist.js';
import { lower, type LowerOptions } from './lower.js';
import { mergeSums } from './merge.js';
import { leanestSchedule } from './schedule.js';

/** A flip-flop with its enable, in gates of equal area. */
const REGISTER_BIT = 4;

/** What a merged sum is worth in gates, as it saves a carry chain that some synthesis builds with look-ahead. */
const MERGED_SUM = 12;

/** Further rewirings for each step of effort: the most, and the adders that they may hold in all. */
const TRIALS = 8;
const ADDERS_TRIED = 1200;

/** Prices of a register's bit in full adders, by turns. At its true price, rewiring gives up too many gates for it. */
const REGISTER_PRICES = [0.3, 0.05];

interface Trial {
  options: LowerOptions;
  adders: number;
  depth: number;
  latency: number;
  gates: number;
  /** Before sums are merged, as a core for LUTs has them. */
  unmergedGates: number;
  area: number;
}

function trial(plan: IntegerPlan, options: LowerOptions, pipeline: number): Trial {
  const binary = arithmeticOf(plan, options, false).graph;
  const timed = leanestSchedule(binary, pipeline, options.effort);
  const { graph, schedule } = mergeSums(binary, timed);
  const gates = adderGates(graph, schedule.cycles);
  const merged = binary.nodes.length - graph.nodes.length;
  const area = gates - MERGED_SUM * merged + REGISTER_BIT * datapathRegisterBits(graph, schedule);
  return {
    options,
    adders: adderCount(graph.nodes),
    depth: adderDepth(binary),
    latency: schedule.latency,
    gates,
    unmergedGates: adderGates(binary, timed.cycles),
    area,
  };
}

/**
 * Rewires the plan's matrices several times at the prices of gates, and returns the options that gave the least area.
 * No result is taken that has more adders, gates or latency than that of the given options.
 */
export function optionsForGates(
  plan: IntegerPlan,
  options: LowerOptions,
  pipeline: number,
  maxDepth = Infinity,
): LowerOptions {
  if (options.effort === 0) return options;
  const adders = adderCount(lower(plan, options).nodes);
  const count = Math.min(TRIALS, Math.floor(ADDERS_TRIED / adders)) * options.effort;
  if (count === 0) return options;
  const plain = trial(plan, options, pipeline);
  const most = { ...plain, gates: plain.unmergedGates, depth: Math.max(maxDepth, plain.depth) };
  return range(count)
    .map((seed) => {
      const price = REGISTER_PRICES[seed % REGISTER_PRICES.length];
      const registers = pipeline > 0 ? { pipeline, price } : undefined;
      return trial(plan, { ...options, gates: true, registers, seed }, pipeline);
    })
    .filter((next) =>
      (['adders', 'depth', 'gates', 'latency'] as const).every((cost) => next[cost] <= most[cost]),
    )
    .reduce((best, next) => (next.area < best.area ? next : best), plain).options;
}
