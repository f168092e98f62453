import { largest } from '../math/matrix.js';
import { delayWhileGaining, type Difference } from './closure.js';
import { type AdderGraph, isAdder, type RangedGraph } from './graph/graph.js';
import { FIRST_TABLE_CYCLE, lastReads, nodeWidths, type Schedule } from './graph/netlist.js';

/** Adders between the last register and each node's result, given a way to pick its cycle. */
function walk(
  graph: AdderGraph,
  place: (node: number, earliest: number, adders: number) => number,
): { cycles: number[]; chained: number[] } {
  const cycles: number[] = [];
  const chained: number[] = [];
  graph.nodes.forEach((node, index) => {
    const addersIn = (cycle: number): number =>
      node.op === 'delay'
        ? 0
        : largest(node.operands.map((term) => (cycles[term.node] === cycle ? chained[term.node] : 0))) +
          Number(isAdder(node));
    const earliest = largest(node.operands.map((term) => cycles[term.node]));
    const cycle = place(index, earliest, addersIn(earliest));
    chained.push(addersIn(cycle));
    cycles.push(cycle);
  });
  return { cycles, chained };
}

/** Every node as soon as possible, with at most `pipeline` adders between registers. */
export function earliestSchedule(graph: AdderGraph, pipeline: number): Schedule {
  if (pipeline === 0) return { latency: 0, cycles: graph.nodes.map(() => 0) };
  const { cycles } = walk(graph, (_, earliest, adders) => earliest + Number(adders > pipeline));
  return { latency: largest(cycles) + 1, cycles };
}

/** Throws unless operands precede their readers and no register-to-register path has too many adders. */
export function checkSchedule(
  graph: AdderGraph,
  { cycles, latency, inputCycle = 0 }: Schedule,
  pipeline: number,
): void {
  walk(graph, (node, earliest, adders) => {
    const { op } = graph.nodes[node];
    const tooDeep = pipeline > 0 && cycles[node] === earliest && adders > pipeline;
    const first = op === 'input' ? inputCycle : op === 'table' ? FIRST_TABLE_CYCLE : earliest;
    const latest = op === 'zero' || op === 'input' ? first : Math.max(latency - 1, 0);
    if (tooDeep || cycles[node] < first || cycles[node] > latest)
      throw new Error(`the schedule misplaces node ${node}`);
    return cycles[node];
  });
}

/**
 * The schedule of least latency with the fewest register bits, Σ width · (last read − cycle).
 *
 * Per node, variable j ≤ K is the first cycle in which its value is ready with at most j adders since a
 * register, so variable K is its cycle; variable K + 1 is its last read. All constraints are differences.
 */
export function leanestSchedule(graph: RangedGraph, pipeline: number, effort: number): Schedule {
  const earliest = earliestSchedule(graph, pipeline);
  const { latency } = earliest;
  if (latency <= 1) return earliest;
  const stride = pipeline + 2;
  const cycleOf = (node: number): number => node * stride + pipeline;
  const values = new Int32Array(graph.nodes.length * stride);
  const gains = new Float64Array(values.length);
  const constraints: Difference[] = [];

  const { chained } = walk(graph, (node) => earliest.cycles[node]);
  const reads = lastReads(graph, earliest);
  const widths = nodeWidths(graph);
  graph.nodes.forEach((node, index) => {
    const base = index * stride;
    const adder = Number(isAdder(node));
    for (let j = 0; j <= pipeline; j++)
      values[base + j] = earliest.cycles[index] + Number(chained[index] > j);
    for (let j = 0; j < pipeline; j++) constraints.push([base + j, cycleOf(index), j === 0 ? adder : 0]);
    values[cycleOf(index) + 1] = reads[index];
    gains[cycleOf(index)] = node.operands.length === 0 ? -Infinity : widths[index];
    gains[cycleOf(index) + 1] = -widths[index];
    // Node 0 stays in cycle 0, so this keeps the latency.
    constraints.push([cycleOf(0), cycleOf(index), 1 - latency]);
    for (const operand of new Set(node.operands.map((term) => term.node))) {
      constraints.push([cycleOf(operand) + 1, cycleOf(index), 0]);
      if (node.op === 'delay') constraints.push([cycleOf(index), cycleOf(operand), 0]);
      else
        for (let j = adder; j <= pipeline; j++) constraints.push([base + j, operand * stride + j - adder, 0]);
    }
  });

  delayWhileGaining(values, gains, constraints, effort);
  return { latency, cycles: graph.nodes.map((_, node) => values[cycleOf(node)]) };
}
