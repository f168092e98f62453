import { describe, expect, test } from 'vitest';
import { datapathRegisterBits } from '../../generator/adders/graph/netlist.js';
import { optimise } from '../../generator/adders/optimise.js';
import { checkSchedule, earliestSchedule, leanestSchedule } from '../../generator/adders/schedule.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { range } from '../../generator/math/matrix.js';
import { matrixPlan } from '../../generator/plan/builder.js';
import { randomPlan } from '../support/random-plans.js';

const graphOf = (plan) =>
  optimise(plan, { inputWidth: 8, objective: 'area', effort: 0, pipeline: 0, costlyInverters: false }).graph;

/** Tries every assignment of cycles. */
function fewestBits(graph, pipeline, latency) {
  let best = Infinity;
  const extend = (cycles) => {
    const node = graph.nodes[cycles.length];
    if (node) {
      const first = Math.max(0, ...node.operands.map((term) => cycles[term.node]));
      for (let cycle = first; cycle < (node.operands.length === 0 ? 1 : latency); cycle++)
        extend([...cycles, cycle]);
      return;
    }
    const bits = datapathRegisterBits(graph, { cycles, latency });
    if (bits >= best) return;
    try {
      checkSchedule(graph, { cycles, latency }, pipeline);
      best = bits;
    } catch {
      // Too many adders in a row.
    }
  };
  extend([]);
  return best;
}

describe('the scheduler', () => {
  test('finds the fewest register bits that exhaustive search finds', () => {
    let improved = 0;
    for (const seed of range(150)) {
      const graph = graphOf(randomPlan(seed, undefined, 8));
      const pipeline = 1 + (seed % 2);
      const schedule = leanestSchedule(graph, pipeline, 1);
      if (graph.nodes.length > 13 || schedule.latency > 4) continue;
      const bits = datapathRegisterBits(graph, schedule);
      expect(bits, `seed ${seed}`).toBe(fewestBits(graph, pipeline, schedule.latency));
      if (bits < datapathRegisterBits(graph, earliestSchedule(graph, pipeline))) improved++;
    }
    expect(improved).toBeGreaterThan(5);
  });

  test('has a check that rejects a long chain, and a reader before its operand', () => {
    const graph = graphOf(matrixPlan('dct2', codecMatrix('dct2', 4)));
    const schedule = earliestSchedule(graph, 2);
    expect(() => checkSchedule(graph, schedule, 2)).not.toThrow();
    expect(() => checkSchedule(graph, schedule, 1)).toThrow(/misplaces/);
    expect(() =>
      checkSchedule(
        graph,
        { ...schedule, cycles: schedule.cycles.with(graph.inputs + 1, schedule.latency - 1) },
        99,
      ),
    ).toThrow(/misplaces/);
  });
});
