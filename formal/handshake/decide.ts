import type { YosysSource } from '../../fpga/yosys.js';
import type { Job } from '../../sim/job.js';
import type { Finding } from '../finding.js';
import { type Answer, induct, type Query } from './induction.js';
import { Unmodelled } from './logic.js';
import type { Watch } from './monitors.js';
import { firstSeen, MOST_CLOCKS, runThatBreaks } from './random-runs.js';
import { sliced } from './slices.js';
import { Stream, type Subject } from './stream.js';

/** A way to prove a claim: a monitor that is broken whenever the claim is, and perhaps more often. */
export interface Lemma {
  watch(stream: Stream): Watch;
  steps: number;
  /** Registers further than this from the monitor are left free. Default: none is. */
  reach?: number;
  /** What it shows, if that is more than the claim. */
  shows?: string;
}

export interface Claim {
  subject: Subject;
  claim: string;
  /** What a counterexample shows. */
  fault: string;
  /** In a sentence. */
  assumes: string;
  /** The source's ports that keep their values while a beat waits. */
  held: string[];
  /** The claim itself, for runs of at most `clocks`. */
  watch(stream: Stream, clocks: number): Watch;
  /** Tried in turn. */
  lemmas: Lemma[];
}

export type Outcome = Omit<Finding, 'kind' | 'module' | 'claim'>;

export const findingOf = ({ name }: Subject, claim: string, outcome: Outcome): Finding => ({
  kind: 'handshake',
  module: name,
  claim,
  ...outcome,
});

/** The result of `work`, or else why the RTL could not be put in gates. */
export function modelled<T>(work: () => T): T | Outcome {
  try {
    return work();
  } catch (error) {
    const isTooDeep = error instanceof RangeError && error.message.includes('call stack');
    if (!(error instanceof Unmodelled) && !isTooDeep) throw error;
    const why = isTooDeep ? 'its logic is too deep, or has a loop' : error.message;
    return { verdict: 'undecided', detail: `The module cannot be modelled: ${why}.` };
  }
}

export const DEFAULT_DEPTH = 12;
/** Gates times steps, for one query. */
const MOST_UNROLLED = 1_500_000;

function queryOf({ subject, held }: Claim, lemma: Lemma, bounded: boolean): Query {
  const stream = new Stream(subject, held).abstracted();
  const { logic, reset } = stream;
  const { broken, cone } = sliced(logic, reset, lemma.watch(stream).faults, lemma.reach);
  const steps = Math.min(lemma.steps, Math.floor(MOST_UNROLLED / (cone.gates.length + 1)));
  if (steps < 1) throw new Unmodelled(`the claim depends on ${cone.gates.length} gates`);
  return { logic, cone, reset, broken, steps, bounded };
}

/** A trace counts only once the exact circuit has repeated it. */
function refutation(claim: Claim, answer?: Answer): Outcome | undefined {
  const stream = new Stream(claim.subject, claim.held);
  const clocks = runThatBreaks(
    stream,
    stream.logic.any(claim.watch(stream, MOST_CLOCKS).faults),
    answer?.trace,
  );
  return (
    clocks && {
      verdict: 'refuted',
      detail: `The trace was run on the whole module, with nothing abstracted. ${claim.assumes}`,
      counterexample: { summary: claim.fault, clocks },
    }
  );
}

function boundedOutcome(claim: Claim, answer: Answer): Outcome {
  const { clocks, trace } = answer;
  const stream = new Stream(claim.subject, claim.held).abstracted();
  const first = firstSeen(stream, claim.watch(stream, MOST_CLOCKS).tested);
  const undecided = (why: string): Outcome => ({ verdict: 'undecided', detail: `There is no proof. ${why}` });
  if (trace) {
    return undecided(
      'It fails once arithmetic and memories are left free, but no run of the RTL was found that does.',
    );
  }
  if (first === undefined || first > clocks) {
    const needs = first === undefined ? '' : ` The first run that was seen to takes ${first}.`;
    return undecided(`A depth of ${clocks} checks nothing, as no beat was seen to come out so soon.${needs}`);
  }
  return {
    verdict: 'checked',
    depth: clocks,
    detail: `Yosys found no fault in any run of ${clocks} clocks from reset. ${claim.assumes}`,
  };
}

/** Each claim is proven by a lemma, or else refuted, or else checked to `depth`. */
export async function decide(
  job: Job,
  yosys: YosysSource,
  claims: Claim[],
  depth = DEFAULT_DEPTH,
): Promise<Map<Claim, Outcome>> {
  const outcomes = new Map<Claim, Outcome>();
  const ask = async (
    lemmaOf: (claim: Claim) => Lemma | undefined,
    bounded: boolean,
    conclude: (claim: Claim, answer: Answer, lemma: Lemma) => Outcome | undefined,
  ): Promise<void> => {
    const asked = claims.flatMap((claim) => {
      const lemma = outcomes.has(claim) ? undefined : lemmaOf(claim);
      if (!lemma) return [];
      const query = modelled(() => queryOf(claim, lemma, bounded));
      if ('verdict' in query && bounded) outcomes.set(claim, query);
      return 'verdict' in query ? [] : [{ claim, lemma, query }];
    });
    const answers = await induct(
      job,
      yosys,
      asked.map(({ query }) => query),
    );
    asked.forEach(({ claim, lemma }, index) => {
      const outcome = modelled(() => conclude(claim, answers[index], lemma));
      if (outcome) outcomes.set(claim, outcome);
    });
  };

  for (let round = 0; claims.some(({ lemmas }) => round < lemmas.length); round++) {
    await ask(
      ({ lemmas }) => lemmas.at(round),
      false,
      ({ assumes }, { proven, clocks }, { shows }) =>
        proven
          ? {
              verdict: 'proven',
              detail: `By induction of length ${clocks}${shows ? `: ${shows}` : ''}. ${assumes}`,
            }
          : undefined,
    );
  }
  await ask(
    (claim) => ({ watch: (stream) => claim.watch(stream, depth), steps: Math.min(depth, MOST_CLOCKS - 1) }),
    true,
    (claim, answer) => refutation(claim, answer) ?? boundedOutcome(claim, answer),
  );
  return outcomes;
}
