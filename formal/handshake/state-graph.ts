import type { Counterexample } from '../finding.js';
import { type Bit, not } from './logic.js';
import { Machine } from './machine.js';
import type { Stream } from './stream.js';

/** So many beats in call for so many out. */
export interface Packet {
  beatsIn: number;
  beatsOut: number;
  /** The user bits of each of its beats, where the control reads them. */
  users?: number[];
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

// A step is what the source and the sink do, and what the subject answers.
export const [OFFERS, ACCEPTS] = [1, 2];
const [READY, READY_KNOWN, VALID, STUCK] = [4, 8, 16, 32];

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

export class Stop extends Error {
  constructor(readonly result: { fault: Counterexample } | { unknown: true }) {
    super();
  }
}

/** The states of a subject's control, each with a tally, and the steps between them. */
export class StateGraph {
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
    if (contract.packets[0].users) {
      const words = tallies.map(({ packet, beat }) => contract.packets[packet].users?.[beat] ?? 0);
      this.user.forEach((bit, level) => {
        const ones = lanesWhere((lane) => (words[lane] >> level) & 1);
        // Between beats they are unknown.
        machine.set(bit, ones & offers, ~ones & offers);
      });
    }
    machine.settle();
    const [ready, valid] = [machine.lanes(stream.sReady), machine.lanes(stream.mValid)];
    const readyKnown = ready | machine.lanes(not(stream.sReady));
    const known =
      (valid | machine.lanes(not(stream.mValid))) & (readyKnown | (contract.invites ? 0 : ~offers));
    machine.tick();
    edges.forEach((edge, lane) => {
      if (!((known >>> lane) & 1)) throw new Stop({ unknown: true });
      const flag = (lanes: number, mask: number): number => ((lanes >>> lane) & 1) * mask;
      this.steps[edge] = (edge & 3) | flag(ready, READY) | flag(readyKnown, READY_KNOWN) | flag(valid, VALID);
      this.targets[edge] = this.add(lane, this.tallied(edge, tallies[lane]), edge);
    });
  }

  /** The tally after an edge. It marks the edge as stuck if the subject has work to do, and does none. */
  private tallied(edge: number, before: Tally): Tally {
    const { packets, run = 1, invites, lockstep } = this.contract;
    const step = this.steps[edge];
    const { beatsIn, beatsOut } = packets[before.packet];
    const taken = step & OFFERS && step & READY;
    // A part may send from a beat that is on offer, and take it only when it has sent all.
    const begins = step & OFFERS && before.beat === 0 && !before.waits;
    const owed = before.owed + (begins ? beatsOut : 0);
    const fail = (summary: string): never => {
      throw new Stop({ fault: this.counterexample(summary, [edge]) });
    };
    if (step & VALID && owed === 0) {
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
    const { owed, beat, waits } = tallyOf(this.keys[loop[0] >> 2]);
    const what =
      owed > 0 && beat === 0 && !waits
        ? `${owed === 1 ? 'A beat is' : `${owed} beats are`} lost: nothing more comes out`
        : 'It locks up: it takes no beat and offers none';
    const repeats = loop.length === 1 ? 'clock' : `${loop.length} clocks`;
    return this.counterexample(`${what}, and the last ${repeats} can repeat for ever.`, loop);
  }

  /** The ports that a step shows. */
  private portsAt(edge: number): Record<string, string> {
    const { module, ports } = this.stream.subject;
    const { input, output } = ports;
    const step = this.steps[edge];
    const flag = (mask: number): string => (step & mask ? '1' : '0');
    const shown = {
      [ports.reset]: ports.resetsLow ? '1' : '0',
      [input.valid]: flag(OFFERS),
      ...(step & READY_KNOWN && { [input.ready]: flag(READY) }),
      [output.valid]: flag(VALID),
      [output.ready]: flag(ACCEPTS),
    };
    const { packet, beat } = tallyOf(this.keys[edge >> 2]);
    let user = this.contract.packets[packet].users?.[beat];
    if (user === undefined) return shown;
    for (const port of input.user) {
      const { length } = module.ports[port].bits;
      shown[port] = String(user % 2 ** length);
      user >>= length;
    }
    return shown;
  }

  private counterexample(summary: string, ending: number[]): Counterexample {
    const { reset, resetsLow, input, output } = this.stream.subject.ports;
    const leading: number[] = [];
    for (let edge = this.arrivals[ending[0] >> 2]; edge >= 0; edge = this.arrivals[edge >> 2])
      leading.push(edge);
    const first = { [reset]: resetsLow ? '0' : '1', [input.valid]: '0', [output.ready]: '0' };
    return {
      summary,
      clocks: [first, ...[...leading.reverse(), ...ending].map((edge) => this.portsAt(edge))],
    };
  }
}
