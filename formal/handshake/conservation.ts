import { setImmediate } from 'node:timers/promises';
import type { Job } from '../../sim/job.js';
import { countBeats, ratioOf, smallestPacket } from './counting.js';
import { modelled, type Outcome } from './decide.js';
import type { Contract, Packet } from './state-graph.js';
import type { Core, Part } from './survey.js';

const ONE_FOR_ONE: Packet = { beatsIn: 1, beatsOut: 1 };
const HOLDS = 'Assumes that the source holds valid while a beat waits';

const CLAIM = 'No beat is lost or made up';

export type Count = Outcome & { claim: string };

/** The claim, which in the 2-D engine is only about the blocks that were sent. */
const claimOf = (core: Core, [{ users }]: Packet[]): string =>
  users ? `${CLAIM} in blocks of ${core.shapes?.length} shapes` : CLAIM;

/** Whether the trial's beats, link by link, lead from the core's input to its output. */
function addsUp({ chain, packets }: Core): boolean {
  return packets.every((packet, at) => {
    const sent = [packet.beatsIn, ...chain.map((part) => part.packets.at(at)?.beatsOut ?? 0)];
    const taken = [...chain.map((part) => part.packets.at(at)?.beatsIn), packet.beatsOut];
    return sent.every((beats, link) => beats > 0 && beats === taken[link]);
  });
}

/** The packets to hold a part to, if they are known. */
function packetsOf(core: Core, part: Part): Packet[] | undefined {
  if (['kernel', 'skid', 'marker', 'queue'].includes(part.kind)) return [ONE_FOR_ONE];
  if (!addsUp(core) || part.packets.some(({ beatsIn }) => beatsIn === 0)) return undefined;
  const packet = core.shapes
    ? undefined
    : modelled(() => smallestPacket(part.subject, part.packets[0], core.patience));
  return packet && !('verdict' in packet) ? [packet] : part.packets;
}

const blocksOf = ({ shapes = [] }: Core): string => `well-formed blocks of ${shapes.join(', ')}, in turn`;

function termsOf(core: Core, { packets, source, run, invites }: Contract): string {
  const [packet] = packets;
  if (packet.users) {
    const ratios = packets.map(({ beatsIn, beatsOut }) => `${beatsIn}:${beatsOut}`).join(', ');
    const gaps = source === 'eager' ? 'with no gap, until it stops after any one' : 'with any gaps';
    return `Beats in and out are ${ratios}, with any stalls. ${HOLDS}, and sends the beats of ${blocksOf(core)}, ${gaps}.`;
  }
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
  byInduction: (part: Part) => Outcome | undefined,
  depth?: number,
): Promise<Map<Part, Count>> {
  const { parts, chain } = core;
  const packets = new Map(parts.map((part) => [part, packetsOf(core, part)]));
  const neighbour = (part: Part, offset: number): Part | undefined =>
    chain.includes(part) ? chain[chain.indexOf(part) + offset] : undefined;
  /** The beats that a digit-serial part needs without a gap, if the part before it can be held to that. */
  const runInto = (part?: Part): number | undefined => {
    const [before, beats] = [part && neighbour(part, -1), (part && packets.get(part)?.[0].beatsIn) ?? 1];
    const isOwed = before && (packets.get(before)?.[0].beatsOut ?? 1) % beats === 0;
    return part?.kind === 'serial' && beats > 1 && isOwed ? beats : undefined;
  };
  /** A kernel in lockstep moves only while its sink is ready. */
  const mustInvite = (part?: Part): boolean => {
    const before = part && neighbour(part, -1);
    return !!before?.lockstep && (before.kind === 'kernel' || mustInvite(before));
  };

  const outcomes = new Map<Part, Count>();
  for (const [part, own] of packets) {
    if (!own) continue;
    const invites = mustInvite(part);
    const run = runInto(neighbour(part, 1));
    const induced = byInduction(part);
    if (induced?.verdict === 'proven' && !invites && !run) {
      outcomes.set(part, { claim: CLAIM, ...induced });
      continue;
    }
    job.announce(`Counting the beats of ${part.subject.name}`);
    await setImmediate();
    const contract: Contract = {
      packets: own,
      source: runInto(part) ? 'gapless' : 'free',
      run,
      invites,
      lockstep: part.kind === 'kernel' && part.lockstep,
    };
    outcomes.set(part, {
      claim: claimOf(core, own),
      ...countBeats(part.subject, contract, termsOf(core, contract), depth),
    });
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

/**
 * The whole core is searched only if its parts do not settle the matter. There is no count if they were checked to a
 * depth at which no beat leaves the core.
 */
export function countCore(core: Core, parts: Map<Part, Outcome>, depth?: number): Count | undefined {
  const { subject, packets, shapes, latency } = core;
  const contract: Contract = { packets, source: shapes ? 'eager' : 'free' };
  const composed = shapes ? undefined : byParts(core, parts);
  if (composed?.depth !== undefined && composed.depth <= latency + 1) return undefined;
  return {
    claim: claimOf(core, packets),
    ...(composed ?? countBeats(subject, contract, termsOf(core, contract), depth)),
  };
}
