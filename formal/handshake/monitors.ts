import { bitsFor } from '../../generator/math/integers.js';
import { range } from '../../generator/math/matrix.js';
import { type Bit, HIGH, LOW, not } from './logic.js';
import { added } from './operators.js';
import type { Stream } from './stream.js';

// Logic that watches a stream's ports. Each may be read from the clock after a reset on.

export interface Watch {
  /** The claim is broken on a clock where one of these is high. Each bit of a beat has its own. */
  faults: Bit[];
  /** High on a clock where the claim has something to say. */
  tested: Bit;
}

/** Some ports of both sides, of which the low `bits` are meant to be carried across. */
export interface Carried {
  from: string[];
  to: string[];
  bits: number;
}

const whenever = ({ logic }: Stream, tested: Bit, holds: Bit[]): Watch => ({
  tested,
  faults: holds.map((bit) => logic.and(tested, not(bit))),
});

export function validAfterReset(stream: Stream, quietSource: boolean): Watch {
  const { logic, reset, sValid, mValid } = stream;
  return whenever(stream, logic.and(logic.past(reset), quietSource ? not(sValid) : HIGH), [not(mValid)]);
}

export const validInReset = (stream: Stream): Watch => whenever(stream, stream.reset, [not(stream.mValid)]);

/** `unchanged` says that each bit of the beat is as it was a clock ago. */
export function stall(stream: Stream, unchanged: Bit[]): Watch {
  const { logic, reset, mValid, mReady } = stream;
  const stalled = logic.past(logic.all([mValid, not(mReady), not(reset)]));
  return whenever(stream, logic.and(stalled, not(reset)), [mValid, ...unchanged]);
}

const shows = ({ logic, mValid }: Stream, expected: Bit[], leaving: Bit[]): Bit[] =>
  expected.map((bit, index) => logic.or(not(mValid), logic.same(bit, leaving[index])));

function ends(stream: Stream, { from, to, bits }: Carried): Bit[][] {
  return [from, to].map((ports) => stream.bits(ports).slice(0, bits));
}

const counter = ({ logic, reset }: Stream, most: number, next: () => Bit[]): Bit[] =>
  range(bitsFor(most)).map((level) => logic.register(() => logic.and(not(reset), next()[level])));

const lessSent = ({ logic, mValid, mReady }: Stream, count: Bit[], more = LOW): Bit[] =>
  added(logic, count, Array<Bit>(count.length).fill(logic.and(mValid, mReady)), more);

/** Beats taken less beats sent, up to `most`. */
export function occupancy(stream: Stream, most: number): Bit[] {
  const taken = stream.logic.and(stream.sValid, stream.sReady);
  const inside: Bit[] = counter(stream, most, () => lessSent(stream, inside, taken));
  return inside;
}

/** The state of `order`: the beats `inside`, and while it `follows` one, that beat and the number `ahead` of it. */
export interface Follower extends Watch {
  inside: Bit[];
  follows: Bit;
  ahead: Bit[];
  kept: Bit[];
}

/** Follows any one beat from end to end, by the number of beats ahead of it, in a run of at most `clocks`. */
export function order(stream: Stream, carried: Carried, clocks: number): Follower {
  const { logic, reset, sValid, sReady, mValid, mReady } = stream;
  const taken = logic.and(sValid, sReady);
  const inside = occupancy(stream, clocks);
  const ahead = counter(stream, clocks, () => lessSent(stream, place));
  const follows = logic.register(() => logic.all([not(reset), active, not(logic.and(due, mReady))]));
  const picks = logic.all([taken, not(follows), logic.input('pick')]);
  const active: Bit = logic.or(follows, picks);
  const place: Bit[] = inside.map((bit, level) => logic.choose(follows, ahead[level], bit));
  const due: Bit = logic.all([active, mValid, not(reset), not(logic.any(place))]);
  stream.model.remembers = { now: picks, forgets: reset, words: [] };

  const [entering, leaving] = ends(stream, carried);
  const kept = entering.map((bit) => logic.register((self) => logic.choose(follows, self, bit)));
  const expected = entering.map((bit, index) => logic.choose(follows, kept[index], bit));
  // An empty part may show its source's beat, but not send it without taking it.
  const passes = logic.and(sValid, logic.or(sReady, not(mReady)));
  const madeUp = logic.all([mValid, not(reset), not(passes), not(logic.any(inside))]);
  const { faults } = whenever(stream, due, shows(stream, expected, leaving));
  return { tested: due, faults: [madeUp, ...faults], inside, follows, ahead, kept };
}

/** The ports behave as a wire. */
export function wire(stream: Stream, carried: Carried): Watch {
  const { logic, reset, sValid, sReady, mValid, mReady } = stream;
  const [entering, leaving] = ends(stream, carried);
  const passes = logic.equal([mValid, sReady], [sValid, mReady]);
  return whenever(stream, not(reset), [passes, ...shows(stream, entering, leaving)]);
}

/** The ports behave as a wire with room for one beat. */
export function onePlace(stream: Stream, carried: Carried): Watch {
  const { logic, reset, sValid, sReady, mValid, mReady } = stream;
  const taken = logic.and(sValid, sReady);
  const holds = logic.past(logic.all([mValid, not(mReady), not(reset)]));
  const [entering, leaving] = ends(stream, carried);
  const expected = entering.map((bit, index) => logic.choose(holds, logic.past(leaving[index]), bit));
  return whenever(stream, not(reset), [
    not(logic.and(holds, sReady)),
    logic.same(mValid, logic.or(holds, taken)),
    ...shows(stream, expected, leaving),
  ]);
}

/**
 * The ports behave as `stages` registers in a row that move when `s_ready` is high. That is when the sink is ready or,
 * unless the part runs in lockstep with its sink, when nothing is on offer.
 */
export function delayLine(stream: Stream, carried: Carried, stages: number): Watch {
  const { logic, reset, sValid, sReady, mValid, mReady } = stream;
  const delayed = (first: Bit, kept: Bit): Bit =>
    range(stages).reduce(
      (earlier) => logic.register((self) => logic.and(kept, logic.choose(sReady, earlier, self))),
      first,
    );
  const [entering, leaving] = ends(stream, carried);
  const expected = entering.map((bit) => delayed(bit, HIGH));
  const moves = sReady === mReady ? mReady : logic.or(mReady, not(mValid));
  return whenever(stream, not(reset), [
    logic.same(sReady, moves),
    logic.same(mValid, delayed(sValid, not(reset))),
    ...shows(stream, expected, leaving),
  ]);
}
