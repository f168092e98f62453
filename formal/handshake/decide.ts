import type { YosysSource } from '../../fpga/yosys.js';
import type { Job } from '../../sim/job.js';
import type { Finding } from '../finding.js';
import { isTooDeep } from '../modules.js';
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

/** What induction may prove. */
export interface Conjecture {
  subject: Subject;
  /** In a sentence. */
  assumes: string;
  /** The source's ports that keep their values while a beat waits. */
  held: string[];
  /** Tried in turn. */
  lemmas: Lemma[];
}

/** A conjecture that can also be refuted. */
export interface Claim extends Conjecture {
  claim: string;
  /** What a counterexample shows. */
  fault: string;
  /** The claim itself, for runs of at most `clocks`. */
  watch(stream: Stream, clocks: number): Watch;
}

export interface Solver {
  job: Job;
  yosys: YosysSource;
}

export type Outcome = Omit<Finding, 'kind' | 'module' | 'claim'>;

/** The result of `work`, or else why the RTL could not be put in gates. */
export function modelled<T>(work: () => T): T | Outcome {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Unmodelled) && !isTooDeep(error)) throw error;
    const why = error instanceof Unmodelled ? error.message : 'its logic is too deep, or has a loop';
    return { verdict: 'undecided', detail: `The module cannot be modelled: ${why}.` };
  }
}

const DEFAULT_DEPTH = 8;
/** Gates times steps, for one query. */
const MOST_UNROLLED = 1_500_000;

function queryOf({ subject, held }: Conjecture, lemma: Lemma, bounded: boolean): Query {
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
    const needs = first === undefined ? '' : ` One came out after ${first}.`;
    return undecided(`A depth of ${clocks} checks nothing, as no beat was seen to come out so soon.${needs}`);
  }
  return {
    ...undecided(`Yosys found no fault in any run of ${clocks} clocks from reset. ${claim.assumes}`),
    depth: clocks,
  };
}

/** One run of Yosys. A query that cannot be put has the reason in place of its answer. */
async function answered(
  { job, yosys }: Solver,
  asked: [Conjecture, Lemma][],
  bounded: boolean,
): Promise<(Answer | Outcome)[]> {
  const queries = asked.map(([conjecture, lemma]) => modelled(() => queryOf(conjecture, lemma, bounded)));
  const put = queries.filter((query): query is Query => !('verdict' in query));
  const answers = await induct(job, yosys, put);
  return queries.map((query) => ('verdict' in query ? query : answers[put.indexOf(query)]));
}

/** Those that one of their lemmas proves. */
export async function proveAll(solver: Solver, conjectures: Conjecture[]): Promise<Map<Conjecture, Outcome>> {
  const proofs = new Map<Conjecture, Outcome>();
  for (let round = 0; conjectures.some(({ lemmas }) => round < lemmas.length); round++) {
    const asked = conjectures
      .filter((conjecture) => !proofs.has(conjecture) && round < conjecture.lemmas.length)
      .map((conjecture): [Conjecture, Lemma] => [conjecture, conjecture.lemmas[round]]);
    (await answered(solver, asked, false)).forEach((answer, index) => {
      if ('verdict' in answer || !answer.proven) return;
      const [conjecture, { shows }] = asked[index];
      const detail = `By induction of length ${answer.clocks}${shows ? `: ${shows}` : ''}. ${conjecture.assumes}`;
      proofs.set(conjecture, { verdict: 'proven', detail });
    });
  }
  return proofs;
}

/** For claims with no proof: each is refuted within `depth` clocks or by a random run, or else undecided. */
export async function checkAll(
  solver: Solver,
  claims: Claim[],
  depth = DEFAULT_DEPTH,
): Promise<Map<Claim, Outcome>> {
  const steps = Math.min(depth, MOST_CLOCKS - 1);
  const asked = claims.map((claim): [Claim, Lemma] => [
    claim,
    { watch: (stream) => claim.watch(stream, steps), steps },
  ]);
  const answers = await answered(solver, asked, true);
  return new Map(
    claims.map((claim, index) => {
      const answer = answers[index];
      if ('verdict' in answer) return [claim, answer];
      return [claim, modelled(() => refutation(claim, answer) ?? boundedOutcome(claim, answer))];
    }),
  );
}
