import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../sim/job.js';
import { countBeats, ratioOf, smallestPacket } from './counting.js';
import { modelled, type Outcome } from './decide.js';
import type { Contract, Packet } from './search.js';
import type { Core, Part } from './survey.js';

const ONE_FOR_ONE: Packet = { beatsIn: 1, beatsOut: 1 };
const HOLDS = 'Assumes that the source holds valid while a beat waits';

/** Whether the trial's beats, link by link, lead from the core's input to its output. */
function addsUp({ chain, packets: [packet] }: Core): boolean {
  const sent = [packet.beatsIn, ...chain.map((part) => part.packet.beatsOut)];
  const taken = [...chain.map((part) => part.packet.beatsIn), packet.beatsOut];
  return sent.every((beats, link) => beats > 0 && beats === taken[link]);
}

/** The packet to hold a part to, if it has a fixed one. */
function packetOf(core: Core, part: Part): Packet | undefined {
  if (['kernel', 'skid', 'carrier'].includes(part.kind)) return ONE_FOR_ONE;
  if (core.shapes || !addsUp(core) || part.packet.beatsIn === 0) return undefined;
  const packet = modelled(() => smallestPacket(part.subject, part.packet, core.patience));
  return 'verdict' in packet ? part.packet : packet;
}

function termsOf({ packets: [packet], source, run, invites }: Contract): string {
  const gives = [
    ratioOf(packet),
    'all of which are offered without waiting for ready or for more input',
    ...(run ? [`with no gap inside each ${run}`] : []),
    ...(invites ? ['and it gets ready without waiting for valid'] : []),
  ];
  const gaps =
    source === 'gapless'
      ? `, and leaves no gap inside those ${packet.beatsIn}, as is claimed of the module before`
      : '';
  return `It gives ${gives.join(', ')}. ${HOLDS}${gaps}.`;
}

/** Each part is held to its own ratio, and to what its neighbours need of it. */
export async function countParts(
  job: Job,
  core: Core,
  keepsOrder: (part: Part) => boolean,
  depth?: number,
): Promise<Map<Part, Outcome>> {
  const { parts, chain } = core;
  const packets = new Map(parts.map((part) => [part, packetOf(core, part)]));
  const neighbour = (part: Part, offset: number): Part | undefined =>
    chain.includes(part) ? chain[chain.indexOf(part) + offset] : undefined;
  /** The beats that a digit-serial part needs without a gap, if the part before it can be held to that. */
  const runInto = (part?: Part): number | undefined => {
    const [before, beats] = [part && neighbour(part, -1), (part && packets.get(part)?.beatsIn) ?? 1];
    const isOwed = before && (packets.get(before)?.beatsOut ?? 1) % beats === 0;
    return part?.kind === 'serial' && beats > 1 && isOwed ? beats : undefined;
  };
  /** A kernel in lockstep moves only while its sink is ready. */
  const mustInvite = (part?: Part): boolean => {
    const before = part && neighbour(part, -1);
    return !!before?.lockstep && (before.kind === 'kernel' || mustInvite(before));
  };

  const outcomes = new Map<Part, Outcome>();
  for (const [part, packet] of packets) {
    if (!packet) continue;
    const invites = mustInvite(part);
    if (part.kind === 'kernel' && keepsOrder(part) && !invites) {
      const moves = part.lockstep ? 'the sink is ready' : 'the sink is ready or nothing is on offer';
      const detail = `By the induction that shows it to be a delay line of length ${part.latency}, which moves whenever ${moves}. Nothing is assumed.`;
      outcomes.set(part, { verdict: 'proven', detail });
      continue;
    }
    job.announce(`Counting the beats of ${part.subject.name}`);
    await setImmediate();
    const contract: Contract = {
      packets: [packet],
      source: runInto(part) ? 'gapless' : 'free',
      run: runInto(neighbour(part, 1)),
      invites,
      lockstep: part.kind === 'kernel' && part.lockstep,
    };
    outcomes.set(part, countBeats(part.subject, contract, termsOf(contract), depth));
  }
  return outcomes;
}

/** What follows from the parts, if the top only joins them. */
function byParts(core: Core, parts: Map<Part, Outcome>): Outcome | undefined {
  const { chain, wiring, packets } = core;
  const outcomes = chain.map((part) => parts.get(part));
  const isSound = outcomes.every(
    (outcome) => outcome?.verdict === 'proven' || outcome?.verdict === 'checked',
  );
  // A last kernel in lockstep would wait for ready.
  const waits = chain.findLast(({ kind, lockstep }) => kind === 'kernel' || !lockstep)?.lockstep;
  if (!wiring.handshake || !addsUp(core) || !isSound || waits) return undefined;
  const depths = outcomes.flatMap((outcome) => outcome?.depth ?? []);
  const terms = `The top joins them with plain wires, and their ratios make ${ratioOf(packets[0])}. ${HOLDS}, as AXI4-Stream demands.`;
  if (depths.length === 0) return { verdict: 'proven', detail: `It is proven of each part. ${terms}` };
  const detail = `It is proven or checked of each part; the depth is the least of theirs. ${terms}`;
  return { verdict: 'checked', depth: Math.min(...depths), detail };
}

/** The whole core is searched only if its parts do not settle the matter. */
export function countCore(core: Core, parts: Map<Part, Outcome>, depth?: number): Outcome {
  const { subject, packets, shapes } = core;
  if (!shapes) {
    const contract: Contract = { packets, source: 'free' };
    return byParts(core, parts) ?? countBeats(subject, contract, termsOf(contract), depth);
  }
  const terms = `It gives as many beats as it takes. The sink stalls at will, but the source only sends well-formed blocks of ${shapes.join(', then ')}, again and again and with no gap, until it stops after any one.`;
  return countBeats(subject, { packets, source: 'eager' }, terms, depth);
}
