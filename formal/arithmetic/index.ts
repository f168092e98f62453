import { beatsSpanned } from '../../generator/plan/span.js';
import { ARITHMETIC_CLAIM } from '../coverage.js';
import type { Counterexample, Finding } from '../finding.js';
import { Budget } from './budget.js';
import { type Netlist, Undecided } from './circuit/netlist.js';
import { Search } from './counterexample.js';
import { type Equivalence, proveEquivalence } from './equivalence.js';
import type { Subject } from './subject.js';

const METHOD = 'By linear forms and ranges over the words of the RTL.';

function scope({ control, plan }: Subject, { isClocked, latency }: Equivalence): string {
  if (!isClocked) return METHOD;
  const { enable, reset, validIn, validOut, isStream } = control;
  const history = beatsSpanned(plan) > 1 ? ' and the history' : '';
  return isStream
    ? `${METHOD} From port to port in ${latency} clocks, while ${enable} stays high.`
    : `${METHOD} ${validOut} is ${validIn} after ${latency} enabled clocks, a low ${enable} freezes every register, ` +
        `and ${reset.name} clears the valid bits${history}.`;
}

function counterexampleOf(
  netlist: Netlist,
  subject: Subject,
  known: Equivalence,
  budget: Budget,
): Counterexample | undefined {
  const { latency } = known;
  try {
    return latency === undefined
      ? undefined
      : new Search(netlist, subject, { ...known, latency }, budget).find();
  } catch (error) {
    if (error instanceof Undecided) return undefined;
    throw error;
  }
}

/** Proves that a module computes its plan, or finds an input on which it does not. */
export function checkArithmetic(netlist: Netlist, subject: Subject, deadline?: number): Finding {
  const about = {
    kind: 'arithmetic',
    module: subject.module,
    claim: ARITHMETIC_CLAIM,
  } as const;
  const equivalence = proveEquivalence(netlist, subject, new Budget(deadline));
  const { obstacle } = equivalence;
  if (!obstacle) return { ...about, verdict: 'proven', detail: scope(subject, equivalence) };
  const counterexample = counterexampleOf(netlist, subject, equivalence, new Budget(deadline));
  return counterexample
    ? { ...about, verdict: 'refuted', detail: counterexample.summary, counterexample }
    : { ...about, verdict: 'undecided', detail: `${obstacle} No counterexample was found.` };
}
