import type { YosysSource } from '../../fpga/yosys.js';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { Refusal } from '../../generator/errors.js';
import type { BundleFiles } from '../../generator/hardware/hardware.js';
import type { Design } from '../../generator/plan/design.js';
import type { Job } from '../../sim/job.js';
import type { Finding } from '../finding.js';
import { dataClaim, inResetClaim, paceClaim, resetClaim, skidClaim, stallClaim } from './claims.js';
import { countCore, countParts } from './conservation.js';
import { COUNT_CLAIM } from './counting.js';
import { type Claim, decide, findingOf, type Outcome } from './decide.js';
import { limitsOf } from './limits.js';
import { readModules } from './netlist.js';
import { AXIS_PORTS, hasPorts } from './stream.js';
import { type Core, type Part, survey } from './survey.js';

export interface HandshakeRequest {
  job: Job;
  yosys: YosysSource;
  manifest: Manifest;
  design: Design;
  /** As it is on disk. */
  rtl: BundleFiles;
  /** Clocks from reset, for what can only be checked. */
  depth?: number;
}

type Claims = Record<'reset' | 'stall', Claim> & Partial<Record<'inReset' | 'order', Claim>>;

function claimsOfPart({ subject, kind, latency, passesValid }: Part, earlier?: Part): Claims {
  const order = {
    kernel: () => paceClaim(subject, latency),
    skid: () => skidClaim(subject),
    carrier: () => dataClaim(subject),
  };
  return {
    reset: resetClaim(subject, passesValid),
    stall: stallClaim(subject, { holdsData: kind !== 'window', getsHeldData: earlier?.kind !== 'window' }),
    ...(kind in order && { order: order[kind as keyof typeof order]() }),
  };
}

/** A stall that is never reached would hold for want of trying. */
function unlessIdle(outcome: Outcome, isExercised: boolean): Outcome {
  if (isExercised || outcome.verdict !== 'proven') return outcome;
  return {
    verdict: 'undecided',
    detail: 'The induction holds, but it may be empty: no beat was seen to come out.',
  };
}

/** The pace of tuser and tlast through the 1-D wrapper follows from its parts, if they are wired straight. */
function paceByParts(
  { wiring, chain }: Core,
  orderOf: (part: Part) => Outcome | undefined,
): Outcome | undefined {
  const follows = chain.every((part) => part.kind !== 'carrier' && orderOf(part)?.verdict === 'proven');
  if (!wiring.handshake || !wiring.user || !follows) return undefined;
  return { verdict: 'proven', detail: 'It is proven of each part, and the top joins them with plain wires.' };
}

/** Proves what it can of the valid and ready signals of an AXI4-Stream core, part by part and at its ports. */
export async function proveHandshake(
  request: HandshakeRequest,
): Promise<{ findings: Finding[]; notProven: string[] }> {
  const { job, yosys, manifest, design, rtl, depth } = request;
  job.announce('Reading the handshake logic');
  const modules = await readModules(job, yosys, rtl, manifest.top);
  const module = modules[manifest.top];
  if (!module || !hasPorts(module, AXIS_PORTS)) {
    throw new Refusal(`${manifest.top} lacks some of the AXI4-Stream ports that manifest.json lists.`);
  }
  const core = survey({ name: manifest.top, module, modules, ports: AXIS_PORTS }, manifest, design);
  const { subject, parts } = core;

  job.announce('Proving the handshake by induction');
  const claims = new Map<Part | Core, Claims>(
    parts.map((part, at) => [part, claimsOfPart(part, parts[at - 1])]),
  );
  // Only a bundle whose manifest names its reset promises a low valid before the reset's first edge.
  const gatesValid = 'reset' in manifest;
  const own: Claims = {
    ...(gatesValid && { inReset: inResetClaim(subject) }),
    reset: resetClaim(subject, false),
    stall: stallClaim(subject),
  };
  claims.set(core, own);
  const outcomes = await decide(job, yosys, [...claims.values()].flatMap(Object.values<Claim>), depth);
  const outcomeOf = (owner: Part | Core, key: keyof Claims): Outcome | undefined =>
    outcomes.get(claims.get(owner)?.[key] as Claim);
  if (design.framing === 'vectors' && !manifest.rate) {
    const order = (own.order = paceClaim(subject));
    const outcome =
      paceByParts(core, (part) => outcomeOf(part, 'order')) ??
      (await decide(job, yosys, [order], depth ?? manifest.latency + 8)).get(order);
    outcomes.set(order, outcome as Outcome);
  }

  const counts = await countParts(job, core, (part) => outcomeOf(part, 'order')?.verdict === 'proven', depth);
  const partsHold = parts.every((part) => outcomeOf(part, 'stall')?.verdict === 'proven');
  job.announce(`Counting the beats of ${subject.name}`);
  const count = countCore(core, partsHold ? counts : new Map(), depth);

  const findings = [...claims].flatMap(([owner, ownClaims]) => {
    const counted = 'parts' in owner ? count : counts.get(owner);
    return [
      ...Object.values<Claim>(ownClaims).map((claim) => {
        const outcome = outcomes.get(claim) as Outcome;
        return findingOf(
          owner.subject,
          claim.claim,
          unlessIdle(outcome, claim !== ownClaims.stall || owner.sends),
        );
      }),
      ...(counted ? [findingOf(owner.subject, COUNT_CLAIM, counted)] : []),
    ];
  });
  return { findings, notProven: limitsOf(core, gatesValid, findings) };
}
