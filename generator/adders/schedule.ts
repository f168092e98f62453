import { largest, range } from '../math/matrix.js';
import { isLogic } from './cells.js';
import { delayWhileGaining, type Difference } from './closure.js';
import { bundlesOf } from './graph/bundles.js';
import { type AdderGraph, isAdder, OUTPUT, type RangedGraph } from './graph/graph.js';
import { FIRST_TABLE_CYCLE, type Schedule } from './graph/netlist.js';
import { netsOf } from './graph/nets.js';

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

/** A variable of the program, plus a constant. */
type Time = [variable: number, plus: number];

/**
 * The schedule of least latency with the fewest flip-flops, Σ (last read − cycle) over the nets. With `packedCells`, it
 * has the fewest outside the cells of LUTs: a net's first flip-flop is free if nothing reads the net in its own cycle.
 *
 * Per node, time j ≤ K is the first cycle in which its value is ready with at most j adders since a register, so time
 * K is its cycle. Nets with the same readers have a last read, and a first read that counts up to cycle + 1. All
 * constraints are differences.
 */
export function leanestSchedule(
  graph: RangedGraph,
  pipeline: number,
  effort: number,
  packedCells = false,
): Schedule {
  const earliest = earliestSchedule(graph, pipeline);
  const { latency } = earliest;
  if (latency <= 1) return earliest;
  // A node's cycle is the variable of the same number.
  const values = [...earliest.cycles];
  const gains = graph.nodes.map((node): number => (node.operands.length === 0 ? -Infinity : 0));
  const constraints: Difference[] = [];
  const variable = (value: number, gain: number): number => {
    gains.push(gain);
    return values.push(value) - 1;
  };
  const order = ([later, more]: Time, [sooner, plus]: Time): void => {
    if (later !== sooner && gains[sooner] > -Infinity) constraints.push([later, sooner, plus - more]);
  };

  const { chained } = walk(graph, (node) => earliest.cycles[node]);
  const times: Time[][] = [];
  graph.nodes.forEach((node, index) => {
    const adder = Number(isAdder(node));
    const own = range(pipeline + 1).map((j): Time => {
      if (j === pipeline || node.operands.length === 0 || node.op === 'delay') return [index, 0];
      return j < adder ? [index, 1] : [variable(values[index] + Number(chained[index] > j), 0), 0];
    });
    times.push(own);
    for (const time of own) order(time, [index, 0]);
    for (const operand of new Set(node.operands.map((term) => term.node))) {
      for (let j = node.op === 'delay' ? pipeline : adder; j <= pipeline; j++)
        order(own[j], times[operand][j - adder]);
    }
  });
  // Node 0 stays in cycle 0, so this keeps the latency.
  for (const { node } of graph.outputs) order([0, latency - 1], [node, 0]);

  const nets = netsOf(graph);
  const uses = nets.reads.flatMap((reads, node) =>
    reads.map((read): [number, number[]] => [node, read.nets]),
  );
  for (const term of graph.outputs) uses.push([OUTPUT, nets.ofOutput(term)]);
  for (const { owner, nets: bits, uses: all } of bundlesOf(nets, uses)) {
    const readers = all.filter((reader, at) => reader !== OUTPUT && reader !== all[at - 1]);
    const follows = (reader: number, other: number): boolean =>
      graph.nodes[reader].operands.some((term) => term.node === other);
    gains[owner] += bits.length;
    if (!all.includes(OUTPUT)) {
      const latest = readers.filter((reader) => !readers.some((other) => follows(other, reader)));
      const last =
        latest.length === 1 ? latest[0] : variable(largest(latest.map((reader) => values[reader])), 0);
      gains[last] -= bits.length;
      for (const reader of latest) order([last, 0], [reader, 0]);
    }
    // Two adders in a row have a register between them anyway, if no more than one may be chained.
    const soonest = readers.filter(
      (reader) =>
        !readers.some((other) => follows(reader, other)) &&
        !(pipeline === 1 && isAdder(graph.nodes[owner]) && isAdder(graph.nodes[reader])),
    );
    if (!packedCells || !isLogic(graph.nodes[owner]) || soonest.length === 0) continue;
    const first = variable(
      Math.min(values[owner] + 1, ...soonest.map((reader) => values[reader])),
      bits.length,
    );
    gains[owner] -= bits.length;
    order([owner, 1], [first, 0]);
    for (const reader of soonest) order([reader, 0], [first, 0]);
  }

  const cycles = Int32Array.from(values);
  delayWhileGaining(cycles, Float64Array.from(gains), constraints, effort);
  return { latency, cycles: [...cycles.subarray(0, graph.nodes.length)] };
}
