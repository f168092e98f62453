import { bitsFor } from '../../generator/math/integers.js';
import { type Bit, constant, HIGH, LOW, not } from './logic.js';
import { type Carried, occupancy, order, type Watch } from './monitors.js';
import { type Module, resized } from '../modules.js';
import { added, isLess } from './operators.js';
import type { Stream } from './stream.js';

// Lemmas for the queue of axis/fifo.v. Their invariants make a claim inductive at any depth of queue. They are proven
// with it, so RTL that differs can only fail to be proven.

const REGISTERS = ['write_address', 'read_address', 'full', 'filled', 'starting', 'last', 'user_waits'];

export function isRing({ netnames }: Module): boolean {
  const [writes, reads] = REGISTERS.map((name) => netnames[name]?.bits.length);
  return REGISTERS.every((name) => netnames[name]) && writes === reads;
}

const named = ({ circuit }: Stream, name: string): Bit[] =>
  circuit.word(circuit.module.netnames[name]?.bits ?? []);

/** Counts of this size cannot wrap, as they are proven to be at most the memory's words and one. */
const mostBeats = (stream: Stream): number => 2 ** (named(stream, 'write_address').length + 1);

const when = ({ logic }: Stream, condition: Bit, holds: Bit[]): Bit =>
  logic.or(not(condition), logic.all(holds));
const fails = ({ logic, reset }: Stream, invariant: Bit): Bit => logic.and(not(reset), not(invariant));

/** The words in the memory, and how they relate to the beats `inside`. */
function storage(stream: Stream, inside: Bit[]): { stored: Bit[]; invariants: Bit[] } {
  const { logic, sReady, mValid } = stream;
  const [writes, reads, [full], [filled]] = REGISTERS.map((name) => named(stream, name));
  const distance = added(logic, writes, reads.map(not), HIGH);
  const stored = [...distance, full];
  const invariants = [
    when(stream, full, [not(sReady), not(logic.any(distance))]),
    logic.same(filled, logic.any(stored)),
    logic.equal(inside, added(logic, resized(stored, inside.length, false), [], mValid)),
  ];
  return { stored, invariants };
}

/** The beat that `order` follows is on show, or at the address that its place in the queue gives. */
export function ringOrder(stream: Stream, carried: Carried): Watch {
  const { logic, mValid, model } = stream;
  const { tested, faults, inside, follows, ahead, kept } = order(stream, carried, mostBeats(stream));
  logic.cone(stream.bits(carried.to));
  const isStored = logic.and(follows, not(logic.and(mValid, not(logic.any(ahead)))));
  const place = added(
    logic,
    ahead,
    ahead.map(() => mValid),
  );
  const address = added(logic, named(stream, 'read_address'), place);
  const isInMemory = (column: number): Bit => {
    const word = model.remembers?.words.find((bit) => bit.column === column);
    if (word?.at.length !== address.length) return LOW;
    return when(stream, isStored, [
      word.known,
      logic.equal(word.at, address),
      logic.same(word.value, kept[column]),
    ]);
  };
  const invariants = [
    ...storage(stream, inside).invariants,
    when(stream, follows, [isLess(logic, [...ahead, LOW], [...inside, LOW])]),
  ];
  const [madeUp, ...byBit] = faults;
  return {
    tested,
    faults: [
      madeUp,
      ...invariants.map((invariant) => fails(stream, invariant)),
      // A bit's fault and its invariant stay together, as one such pair may stand for all.
      ...byBit.map((fault, column) => logic.or(fault, fails(stream, isInMemory(column)))),
    ],
  };
}

/** It offers only beats that it holds, it offers one within a clock, and it is ready when empty. Packets have `beats`. */
export function ringCount(stream: Stream, beats: number): Watch {
  const { logic, reset, sReady, mValid } = stream;
  const inside = occupancy(stream, mostBeats(stream));
  const { stored, invariants } = storage(stream, inside);
  const [[starting], [last], [userWaits]] = ['starting', 'last', 'user_waits'].map((name) =>
    named(stream, name),
  );
  const width = Math.max(inside.length, bitsFor(beats)) + 3;
  const packetIf = (condition: Bit): Bit[] => constant(beats, width).map((bit) => logic.and(bit, condition));
  /** From 1 to `beats`: how far a port is through its latest packet. */
  const progress = (port: string, isAtEnd: Bit): Bit[] => {
    const counter = named(stream, `${port}_beat`);
    const beat = resized(counter.length > 0 ? counter : named(stream, `${port}_address`), width, false);
    invariants.push(logic.same(isAtEnd, not(logic.any(beat))), isLess(logic, beat, packetIf(HIGH)));
    return beat.map((bit, level) => logic.or(bit, packetIf(isAtEnd)[level]));
  };
  const [written, read] = [progress('write', starting), progress('read', last)];
  const holds = logic.any(inside);
  const promises = [
    logic.equal(added(logic, read, stored), added(logic, written, packetIf(userWaits))),
    when(stream, mValid, [holds]),
    when(stream, logic.past(logic.all([holds, not(mValid), not(reset)])), [mValid]),
    when(stream, logic.and(not(holds), not(logic.past(reset))), [sReady]),
  ];
  return {
    tested: mValid,
    faults: [...invariants, ...promises].map((invariant) => fails(stream, invariant)),
  };
}
