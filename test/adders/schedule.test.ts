import { describe, expect, test } from 'vitest';
import { isLogic } from '../../generator/adders/cells.js';
import { netsOf } from '../../generator/adders/graph/nets.js';
import { optimise } from '../../generator/adders/optimise.js';
import { checkSchedule, earliestSchedule, leanestSchedule } from '../../generator/adders/schedule.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { range, sum } from '../../generator/math/matrix.js';
import { matrixPlan } from '../../generator/plan/builder.js';
import { randomPlan } from '../support/random-plans.js';

const graphOf = (plan) =>
  optimise(plan, { inputWidth: 8, objective: 'area', effort: 0, pipeline: 0, costlyInverters: false }).graph;

/** By a count of the bits' flip-flops, which knows nothing of the scheduler's program. */
function costOf(graph, schedule, packedCells) {
  const nets = netsOf(graph);
  const reads = nets.owners.map(() => []);
  nets.reads.forEach((own, node) =>
    own.forEach((read) => read.nets.forEach((net) => reads[net].push(schedule.cycles[node]))),
  );
  for (const term of graph.outputs) for (const net of nets.ofOutput(term)) reads[net].push(schedule.latency);
  return sum(
    nets.owners.map((owner, net) => {
      const ages = reads[net].map((cycle) => cycle - schedule.cycles[owner]);
      const isFree = packedCells && isLogic(graph.nodes[owner]) && ages.length > 0 && !ages.includes(0);
      return Math.max(0, ...ages) - Number(isFree);
    }),
  );
}

/** Tries every assignment of cycles. */
function leastCost(graph, pipeline, latency, packedCells) {
  let best = Infinity;
  const extend = (cycles) => {
    const node = graph.nodes[cycles.length];
    if (node) {
      const first = Math.max(0, ...node.operands.map((term) => cycles[term.node]));
      for (let cycle = first; cycle < (node.operands.length === 0 ? 1 : latency); cycle++)
        extend([...cycles, cycle]);
      return;
    }
    const cost = costOf(graph, { cycles, latency }, packedCells);
    if (cost >= best) return;
    try {
      checkSchedule(graph, { cycles, latency }, pipeline);
      best = cost;
    } catch {
      // Too many adders in a row.
    }
  };
  extend([]);
  return best;
}

describe('the scheduler', () => {
  test.each([
    ['flip-flops', false],
    ['cells', true],
  ])('finds the fewest %s that exhaustive search finds', (_, packedCells) => {
    let improved = 0;
    for (const seed of range(300)) {
      const graph = graphOf(randomPlan(seed, undefined, 8));
      const pipeline = 1 + (seed % 3);
      const schedule = leanestSchedule(graph, pipeline, 1, packedCells);
      checkSchedule(graph, schedule, pipeline);
      if (graph.nodes.length > 14 || schedule.latency > 4) continue;
      const cost = costOf(graph, schedule, packedCells);
      expect(cost, `seed ${seed}`).toBe(leastCost(graph, pipeline, schedule.latency, packedCells));
      if (cost < costOf(graph, earliestSchedule(graph, pipeline), packedCells)) improved++;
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
