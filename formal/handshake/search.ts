import { range } from '../../generator/math/matrix.js';
import type { Counterexample } from '../finding.js';
import { type Bit, not } from './logic.js';
import { Machine } from './machine.js';
import type { Stream } from './stream.js';

/** So many beats in call for so many out. */
export interface Packet {
  beatsIn: number;
  beatsOut: number;
  /** The user bits of each of its beats, where the control reads them. */
  user?(beat: number): number;
}

export interface Contract {
  /** They come in this order, again and again. */
  packets: Packet[];
  /** `gapless` leaves no gap inside a packet. `eager` leaves none at all, until it stops between two. */
  source: 'free' | 'gapless' | 'eager';
  /** The output must have no gap inside each run of so many beats. */
  run?: number;
  /** While it offers nothing, it must become ready even if no beat is waiting. */
  invites?: boolean;
  /** It need move only while its sink is ready. */
  lockstep?: boolean;
}

export interface Limits {
  states: number;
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

// A step is what the source and the sink do, and what the subject answers.
const [OFFERS, ACCEPTS, READY, VALID, STUCK] = [1, 2, 4, 8, 16];
const MOVES = [OFFERS | ACCEPTS, ACCEPTS, OFFERS, 0];
const MOST_STATES = 3_000_000;

/** What the source and the count of beats add to the registers. */
interface Tally {
  packet: number;
  beat: number;
  /** Beats that the packets begun so far still call for. */
  owed: number;
  waits: number;
}

const TALLY_LENGTH = 6;

const tallyCodes = ({ packet, beat, owed, waits }: Tally): number[] => [
  packet,
  waits,
  ...[beat >> 16, beat & 0xffff, owed >> 16, owed & 0xffff],
];

function tallyOf(key: string): Tally {
  const pair = (at: number): number => (key.charCodeAt(at) << 16) | key.charCodeAt(at + 1);
  return { packet: key.charCodeAt(0), waits: key.charCodeAt(1), beat: pair(2), owed: pair(4) };
}

class Stop extends Error {
  constructor(readonly result: SearchResult) {
    super();
  }
}

/** The states of a subject's control, each with a tally, and the steps between them. */
class StateGraph {
  readonly keys: string[] = [];
  readonly depths: number[] = [];
  firstOut = Infinity;
  private readonly numbers = new Map<string, number>();
  /** By edge, which is 4 · state + move. An edge that was not followed has a target of -1. */
  private readonly targets: number[] = [];
  private readonly steps: number[] = [];
  /** The edge that first reached each state. */
  private readonly arrivals: number[] = [];
  private readonly machine: Machine;
  private readonly user: Bit[];

  constructor(
    private readonly stream: Stream,
    private readonly contract: Contract,
    fill: 0 | 1 | undefined,
  ) {
    const machine = (this.machine = new Machine(stream.logic, [stream.sReady, stream.mValid]));
    this.user = stream.bits(stream.subject.ports.input.user);
    if (fill !== undefined) {
      for (const node of [...machine.cone.inputs, ...machine.cone.registers]) machine.set(2 * node, -fill);
    }
    machine.set(stream.reset, -1);
    machine.settle();
    machine.tick();
    machine.set(stream.reset, 0);
    this.add(0, { packet: 0, beat: 0, owed: 0, waits: 0 }, -1);
  }

  mustOffer(state: number): boolean {
    const { waits, beat } = tallyOf(this.keys[state]);
    return waits > 0 || (beat > 0 && this.contract.source !== 'free');
  }

  /** The source ends its packet and stops, and the sink is ready. */
  draining(state: number): number {
    const { waits, beat } = tallyOf(this.keys[state]);
    return 4 * state + ACCEPTS + (waits || beat ? OFFERS : 0);
  }

  target(edge: number): number {
    return this.targets[edge];
  }

  /** Follows up to 32 edges. */
  follow(edges: number[]): void {
    const { machine, stream, contract } = this;
    const { state } = machine;
    const tallies = edges.map((edge) => tallyOf(this.keys[edge >> 2]));
    const lanesWhere = (test: (lane: number) => unknown): number =>
      edges.reduce((mask, _, lane) => (test(lane) ? mask | (1 << lane) : mask), 0);
    state.fill(0);
    edges.forEach((edge, lane) => {
      const key = this.keys[edge >> 2];
      for (let at = 0; at < state.length; at++) {
        state[at] |= ((key.charCodeAt(TALLY_LENGTH + (at >> 4)) >> (at & 15)) & 1) << lane;
      }
    });
    const offers = lanesWhere((lane) => edges[lane] & OFFERS);
    machine.set(stream.sValid, offers);
    machine.set(
      stream.mReady,
      lanesWhere((lane) => edges[lane] & ACCEPTS),
    );
    if (contract.packets[0].user) {
      const words = tallies.map(({ packet, beat }) => contract.packets[packet].user?.(beat) ?? 0);
      this.user.forEach((bit, level) =>
        machine.set(
          bit,
          lanesWhere((lane) => (words[lane] >> level) & 1),
        ),
      );
    }
    machine.settle();
    const [ready, valid] = [machine.lanes(stream.sReady), machine.lanes(stream.mValid)];
    const known =
      (valid | machine.lanes(not(stream.mValid))) & (ready | machine.lanes(not(stream.sReady)) | ~offers);
    machine.tick();
    edges.forEach((edge, lane) => {
      if (!((known >>> lane) & 1)) throw new Stop({ unknown: true });
      this.steps[edge] = (edge & 3) | (((ready >>> lane) & 1) * READY) | (((valid >>> lane) & 1) * VALID);
      this.targets[edge] = this.add(lane, this.tallied(edge, tallies[lane]), edge);
    });
  }

  /** The tally after an edge. It marks the edge as stuck if the subject has work to do, and does none. */
  private tallied(edge: number, before: Tally): Tally {
    const { packets, run = 1, invites, lockstep } = this.contract;
    const step = this.steps[edge];
    const { beatsIn, beatsOut } = packets[before.packet];
    const taken = step & OFFERS && step & READY;
    const owed = before.owed + (taken && before.beat === 0 ? beatsOut : 0);
    const fail = (summary: string): never => {
      throw new Stop({ fault: this.counterexample(summary, [edge]) });
    };
    // A part may show a beat as it is offered, and take it only when the sink does.
    if (step & VALID && owed === 0 && (step & ACCEPTS || !(step & OFFERS))) {
      fail('A beat is made up: on the last clock one is on offer that no input calls for.');
    }
    if (!(step & VALID) && owed % run !== 0) {
      fail(
        `On the last clock there is a gap inside a run of ${run} beats, which the next part cannot wait out.`,
      );
    }
    const hasWork = step & OFFERS || (before.beat === 0 && owed > 0) || (invites && !(step & READY));
    if (hasWork && !taken && !(step & VALID) && (step & ACCEPTS || !lockstep)) this.steps[edge] |= STUCK;
    const sent = step & VALID && step & ACCEPTS ? 1 : 0;
    if (sent) this.firstOut = Math.min(this.firstOut, this.depths[edge >> 2] + 1);
    const beat = taken ? (before.beat + 1) % beatsIn : before.beat;
    return {
      packet: taken && beat === 0 ? (before.packet + 1) % packets.length : before.packet,
      beat,
      owed: owed - sent,
      waits: taken ? 0 : step & OFFERS,
    };
  }

  private add(lane: number, tally: Tally, edge: number): number {
    const { state } = this.machine;
    const codes = tallyCodes(tally);
    for (let first = 0; first < state.length; first += 16) {
      let code = 0;
      for (let at = Math.min(first + 16, state.length) - 1; at >= first; at--) {
        code = (code << 1) | ((state[at] >>> lane) & 1);
      }
      codes.push(code);
    }
    const key = String.fromCharCode(...codes);
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.keys.length);
    this.depths.push(edge < 0 ? 0 : this.depths[edge >> 2] + 1);
    this.arrivals.push(edge);
    this.targets.push(-1, -1, -1, -1);
    this.steps.push(0, 0, 0, 0);
    return this.keys.push(key) - 1;
  }

  /** A loop of stuck edges: the subject can go round it for ever. */
  standstill(): Counterexample | undefined {
    const [ON_PATH, DONE] = [1, 2];
    const marks = new Uint8Array(this.keys.length);
    for (let root = 0; root < marks.length; root++) {
      const path = marks[root] ? [] : [4 * root];
      while (path.length > 0) {
        const edge = path[path.length - 1];
        const target = this.targets[edge];
        marks[edge >> 2] = ON_PATH;
        if (this.steps[edge] & STUCK && marks[target] === ON_PATH) {
          return this.stuckIn(path.slice(path.findIndex((earlier) => earlier >> 2 === target)));
        }
        if (this.steps[edge] & STUCK && !marks[target]) path.push(4 * target);
        else if ((edge & 3) < 3) path[path.length - 1]++;
        else marks[(path.pop() as number) >> 2] = DONE;
      }
    }
    return undefined;
  }

  private stuckIn(loop: number[]): Counterexample {
    const { owed, beat } = tallyOf(this.keys[loop[0] >> 2]);
    const what =
      owed > 0 && beat === 0
        ? `${owed === 1 ? 'A beat is' : `${owed} beats are`} lost: nothing more comes out`
        : 'It locks up: it takes no beat and offers none';
    const repeats = loop.length === 1 ? 'clock' : `${loop.length} clocks`;
    return this.counterexample(`${what}, and the last ${repeats} can repeat for ever.`, loop);
  }

  private counterexample(summary: string, ending: number[]): Counterexample {
    const { reset, resetsLow, input, output } = this.stream.subject.ports;
    const leading: number[] = [];
    for (let edge = this.arrivals[ending[0] >> 2]; edge >= 0; edge = this.arrivals[edge >> 2])
      leading.push(edge);
    const shown = {
      [input.valid]: OFFERS,
      [input.ready]: READY,
      [output.valid]: VALID,
      [output.ready]: ACCEPTS,
    };
    const clocks = [...leading.reverse(), ...ending].map((edge) => {
      const { packet, beat } = tallyOf(this.keys[edge >> 2]);
      const values = Object.entries(shown).map(
        ([port, flag]) => [port, this.steps[edge] & flag ? 1 : 0] as const,
      );
      let user = this.contract.packets[packet].user?.(beat);
      for (const port of user === undefined ? [] : input.user) {
        const span = 2 ** this.stream.subject.module.ports[port].bits.length;
        values.push([port, ((user as number) % span) as 0]);
        user = Math.floor((user as number) / span);
      }
      return {
        [reset]: resetsLow ? '1' : '0',
        ...Object.fromEntries(values.map(([port, value]) => [port, String(value)])),
      };
    });
    return {
      summary,
      clocks: [{ [reset]: resetsLow ? '0' : '1', [input.valid]: '0', [output.ready]: '0' }, ...clocks],
    };
  }
}

/** Breadth first. Gives the clocks that were fully explored, or nothing if no state is left. */
function spread(graph: StateGraph, { source }: Contract, limits: Limits): number | undefined {
  for (let state = 0; state < graph.keys.length;) {
    const [states, depth] = [graph.keys.length, graph.depths[state]];
    if (states > MOST_STATES / 2 || (states > limits.states && depth >= limits.depth)) return depth;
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
