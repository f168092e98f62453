import type { YosysSource } from '../../fpga/yosys.js';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { resetOf } from '../../generator/bundle/port-layout.js';
import { Refusal } from '../../generator/errors.js';
import type { BundleFiles } from '../../generator/hardware/hardware.js';
import type { Design } from '../../generator/plan/design.js';
import type { Job } from '../../sim/job.js';
import type { Finding } from '../finding.js';
import { readModules } from '../modules.js';
import {
  dataClaim,
  inResetClaim,
  paceClaim,
  queueCount,
  resetClaim,
  skidClaim,
  stallClaim,
} from './claims.js';
import { type Count, countCore, countParts } from './conservation.js';
import { checkAll, type Claim, type Conjecture, type Outcome, proveAll } from './decide.js';
import { limitsOf } from './limits.js';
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

function orderClaimOf({ subject, kind, latency }: Part): Claim | undefined {
  if (kind === 'kernel') return paceClaim(subject, latency);
  if (kind === 'skid') return skidClaim(subject);
  return kind === 'marker' || kind === 'queue' ? dataClaim(subject) : undefined;
}

function claimsOfPart(part: Part, earlier?: Part): Claims {
  const { subject, kind, passesValid } = part;
  const order = orderClaimOf(part);
  return {
    reset: resetClaim(subject, passesValid),
    stall: stallClaim(subject, { holdsData: kind !== 'window', getsHeldData: earlier?.kind !== 'window' }),
    ...(order && { order }),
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

const BY_PARTS: Outcome = {
  verdict: 'proven',
  detail: 'It is proven of each part, and the top joins them with plain wires.',
};

/** Proves what it can of the valid and ready signals of an AXI4-Stream core, part by part and at its ports. */
export async function proveHandshake(
  request: HandshakeRequest,
): Promise<{ findings: Finding[]; notProven: string[] }> {
  const { job, manifest, design, depth } = request;
  job.announce('Reading the handshake logic');
  const { modules } = await readModules(request, 'control', manifest.top);
  const module = modules[manifest.top];
  if (!module || !hasPorts(module, AXIS_PORTS)) {
    throw new Refusal(`${manifest.top} lacks some of the AXI4-Stream ports that manifest.json lists.`);
  }
  const core = survey({ name: manifest.top, module, modules, ports: AXIS_PORTS }, manifest, design);
  const { subject, parts } = core;

  job.announce('Proving the handshake by induction');
  // Only a bundle whose manifest names its reset promises a low valid before the reset's first edge.
  const gatesValid = manifest.reset !== undefined;
  const isWrapper = design.framing === 'vectors' && !manifest.rate;
  const claims = new Map<Part | Core, Claims>(
    parts.map((part, at) => [part, claimsOfPart(part, parts[at - 1])]),
  );
  const pace = isWrapper ? paceClaim(subject) : undefined;
  claims.set(core, {
    ...(gatesValid && { inReset: inResetClaim(subject) }),
    reset: resetClaim(subject, false),
    stall: stallClaim(subject),
    ...(pace && { order: pace }),
  });
  const allClaims = [...claims.values()].flatMap(Object.values<Claim>);
  const queues = new Map(
    parts
      .filter(({ kind, sends }) => kind === 'queue' && sends)
      .map((part) => [part, queueCount(part.subject, part.packets[0].beatsIn)]),
  );
  const proofs = await proveAll(request, [...allClaims, ...queues.values()]);
  const proofOf = (conjecture?: Conjecture): Outcome | undefined => conjecture && proofs.get(conjecture);

  const { handshake, user } = core.wiring;
  const keepsPace = (part: Part): boolean =>
    ['kernel', 'skid'].includes(part.kind) && !!proofOf(claims.get(part)?.order);
  if (pace && handshake && user && core.chain.every(keepsPace)) proofs.set(pace, BY_PARTS);
  const unproven = allClaims.filter((claim) => !proofs.has(claim));
  const checks = await checkAll(request, unproven, depth ?? (isWrapper ? manifest.latency + 4 : undefined));

  // A delay line loses no beat.
  const countProof = (part: Part): Outcome | undefined =>
    proofOf(part.kind === 'kernel' ? claims.get(part)?.order : queues.get(part));
  const counts = new Map<Part | Core, Count | undefined>();
  const partCounts = await countParts(job, core, countProof, depth);
  for (const [part, count] of partCounts) counts.set(part, count);
  job.announce(`Counting the beats of ${subject.name}`);
  const partsHold = parts.every((part) => proofOf(claims.get(part)?.stall));
  counts.set(core, countCore(core, partsHold ? partCounts : new Map<Part, Count>(), depth));

  const findings = [...claims].flatMap(([owner, own]) => {
    const results = Object.values<Claim>(own).map((claim) => ({
      claim: claim.claim,
      ...unlessIdle(proofOf(claim) ?? (checks.get(claim) as Outcome), claim !== own.stall || owner.sends),
    }));
    return [...results, counts.get(owner) ?? []]
      .flat()
      .map((result): Finding => ({ kind: 'handshake', module: owner.subject.name, ...result }));
  });
  return {
    findings,
    notProven: limitsOf(core, {
      gatesValid,
      isWrapper,
      isAsync: !!resetOf(manifest)?.async,
      isCounted: (owner) => !!counts.get(owner),
    }),
  };
}
