import { range } from '../../generator/math/matrix.js';
import type { Counterexample } from '../finding.js';
import { ACCEPTS, type Contract, OFFERS, StateGraph, Stop } from './state-graph.js';
import type { Stream } from './stream.js';

const MOVES = [OFFERS | ACCEPTS, ACCEPTS, OFFERS, 0];
const MOST_STATES = 2_000_000;

export interface Limits {
  states: number;
  /** More states for each clock reached, so that a long program with few choices is followed to its end. */
  perClock: number;
  /** Clocks to reach even beyond `states`, as far as memory allows. */
  depth: number;
}

export type SearchResult =
  | { fault: Counterexample }
  | { unknown: true }
  | {
      states: number;
      /** Every run of so many clocks was followed. Absent if every state was reached. */
      depth?: number;
      /** The first clock on which a beat came out. */
      firstOut: number;
    };

/** Breadth first. Gives the clocks that were fully explored, or nothing if no state is left. */
function spread(graph: StateGraph, { source }: Contract, limits: Limits): number | undefined {
  for (let state = 0; state < graph.keys.length;) {
    const [states, depth] = [graph.keys.length, graph.depths[state]];
    if (
      states > MOST_STATES / 2 ||
      (states > limits.states + limits.perClock * depth && depth >= limits.depth)
    )
      return depth;
    const batch = range(Math.min(8, states - state)).map((offset) => state + offset);
    graph.follow(
      batch.flatMap((from) => {
        const offers = source === 'eager' || graph.mustOffer(from);
        return MOVES.filter((move) => move & OFFERS || !offers).map((move) => 4 * from + move);
      }),
    );
    state += batch.length;
  }
  return undefined;
}

/** Fills the subject against a stalled sink, which a search that stopped short may not have done. */
function fillUp(graph: StateGraph, clocks: number): void {
  for (let [state, clock] = [0, 0]; clock < clocks; clock++) {
    const edge = 4 * state + OFFERS;
    if (graph.target(edge) < 0) graph.follow([edge]);
    if (graph.target(edge) === state) return;
    state = graph.target(edge);
  }
}

/** Lets every state drain to its end. Says whether memory allowed it. */
function drain(graph: StateGraph): boolean {
  for (let state = 0; state < graph.keys.length;) {
    if (graph.keys.length > MOST_STATES) return false;
    const edges: number[] = [];
    for (; state < graph.keys.length && edges.length < 32; state++) {
      if (graph.target(graph.draining(state)) < 0) edges.push(graph.draining(state));
    }
    graph.follow(edges);
  }
  return true;
}

/**
 * Counts beats in and out over every state that the control can reach. Data, and every register before the reset, is
 * unknown unless there is a `fill`; so a result holds for all of them, and a fault happens with all of them.
 */
export function search(stream: Stream, contract: Contract, limits: Limits, fill?: 0 | 1): SearchResult {
  try {
    const graph = new StateGraph(stream, contract, fill);
    const depth = spread(graph, contract, limits);
    const { firstOut } = graph;
    fillUp(graph, limits.states / 8);
    const drained = drain(graph);
    const fault = graph.standstill();
    if (fault) return { fault };
    return { states: graph.keys.length, depth: drained ? depth : 0, firstOut };
  } catch (error) {
    if (error instanceof Stop) return error.result;
    throw error;
  }
}
