import { range } from '../../generator/math/matrix.js';
import { modelled, type Outcome } from './decide.js';
import { search, type SearchResult } from './search.js';
import type { Contract, Packet } from './state-graph.js';
import { Stream, type Subject } from './stream.js';
import { Trial } from './trial.js';

/** States for one search, and states times gates. */
const [STATES, WORK] = [200_000, 400_000_000];
/** A first look, which finds most faults at once. */
const FEW_STATES = 2000;
const STATES_PER_CLOCK = 6;

/** The smallest packet with the ratio of `whole` that a part finishes without waiting for more. */
export function smallestPacket(subject: Subject, whole: Packet, patience: number): Packet {
  const stream = new Stream(subject);
  const shares = range(whole.beatsIn)
    .map((index) => whole.beatsIn - index)
    .filter((count) => count > 1 && whole.beatsIn % count === 0 && whole.beatsOut % count === 0);
  const share = (count: number): Packet => ({
    beatsIn: whole.beatsIn / count,
    beatsOut: whole.beatsOut / count,
  });
  const fits = (count: number): boolean => {
    const [trial, packet] = [new Trial(stream, [{ when: stream.mValid }], patience), share(count)];
    return range(count).every(() => trial.send(packet)[0].length === packet.beatsOut);
  };
  return share(shares.find(fits) ?? 1);
}

export const ratioOf = ({ beatsIn, beatsOut }: Packet): string =>
  `${beatsOut} out for ${beatsIn === 1 ? 'each beat' : `every ${beatsIn} beats`} in`;

function searched(stream: Stream, contract: Contract, depth: number): SearchResult {
  const { gates, registers } = stream.logic.cone([stream.sReady, stream.mValid]);
  const states = Math.min(STATES, WORK / (gates.length + 16 * registers.length));
  const glance = { states: FEW_STATES, perClock: 0, depth: 0 };
  let result = search(stream, contract, glance);
  if ('states' in result && result.depth !== undefined) {
    result = search(stream, contract, { states, perClock: STATES_PER_CLOCK, depth });
  }
  // There were too many to drain.
  if ('states' in result && result.depth === 0) {
    result = search(stream, contract, { states: states / 8, perClock: 0, depth: 0 });
  }
  if (!('unknown' in result)) return result;
  const filled = ([0, 1] as const).map((fill) => ({ fill, found: search(stream, contract, glance, fill) }));
  for (const { fill, found } of filled) {
    if (!('fault' in found)) continue;
    const summary = `${found.fault.summary} Every register starts as ${fill}, and so is every input that is not shown.`;
    return { fault: { ...found.fault, summary } };
  }
  return result;
}

/** `terms` says what is counted, and what is assumed. */
export function countBeats(subject: Subject, contract: Contract, terms: string, depth = 0): Outcome {
  return modelled((): Outcome => {
    const result = searched(new Stream(subject), contract, depth);
    if ('fault' in result) return { verdict: 'refuted', detail: terms, counterexample: result.fault };
    if ('unknown' in result) {
      const detail = 'Its valid or ready may depend on data, or on a register that is not reset.';
      return { verdict: 'undecided', detail };
    }
    if (result.depth === undefined) {
      return {
        verdict: 'proven',
        detail: `All ${result.states} states of its control were visited. ${terms}`,
      };
    }
    if (result.firstOut > result.depth) {
      const detail = `Its control has too many states. A depth of ${result.depth} checks nothing, as no beat comes out so soon.`;
      return { verdict: 'undecided', detail };
    }
    return {
      verdict: 'checked',
      depth: result.depth,
      detail: `Every run of ${result.depth} clocks from reset, and one that fills it, was followed until it drained: ${result.states} states of its control. ${terms}`,
    };
  });
}
