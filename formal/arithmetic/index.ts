import { beatsSpanned } from '../../generator/plan/span.js';
import { ARITHMETIC_CLAIM } from '../coverage.js';
import type { Finding } from '../finding.js';
import { isTooDeep, type Module, type Modules } from '../modules.js';
import { Budget } from './budget.js';
import { flattened } from './circuit/flatten.js';
import { Netlist, Undecided } from './circuit/netlist.js';
import { Search } from './counterexample.js';
import { type Equivalence, proveEquivalence } from './equivalence.js';
import { withoutSkid } from './skid.js';
import type { Subject } from './subject.js';

const METHOD = 'By linear forms and ranges over the words of the RTL.';

function scope({ control, plan }: Subject, { isClocked, latency }: Equivalence): string {
  if (!isClocked) return METHOD;
  const { enable, reset, validIn, validOut, stream } = control;
  const history = beatsSpanned(plan) > 1 ? ' and the history' : '';
  return stream
    ? `${METHOD} From port to port, under any gaps and stalls, given that the skid buffer passes beats on unchanged.`
    : `${METHOD} ${validOut} is ${validIn} after ${latency} enabled clocks, a low ${enable} freezes the core, ` +
        `and ${reset.name} clears the valid bits${history}.`;
}

/** The result of `work`, or else why there is none. */
function attempt<T>(work: () => T): T | Undecided {
  try {
    return work();
  } catch (error) {
    if (error instanceof Undecided) return error;
    if (isTooDeep(error)) return new Undecided('The logic is too deep to follow.');
    throw error;
  }
}

/** The module that is in fact instantiated, with the ports that are expected of it. */
function moduleOf(modules: Modules, top: string, { path, ports, output, plan }: Subject): Module {
  const module = path.reduce((outer, name) => modules[outer?.cells[name]?.type ?? ''], modules[top]);
  if (!module) throw new Undecided(`The top module has no instance ${path.join('.')}.`);
  const widthOf = (name: string): number => module.ports[name]?.bits.length ?? 0;
  const wrong = ports.find(({ name, width }) => widthOf(name) !== width);
  if (wrong)
    throw new Undecided(
      `The port ${wrong.name} should have ${wrong.width} bits, and has ${widthOf(wrong.name)}.`,
    );
  if (widthOf(output.port) % plan.outputs.length !== 0)
    throw new Undecided(`The port ${output.port} does not hold ${plan.outputs.length} lanes of one width.`);
  return module;
}

/** Proves that a module under `top` computes its plan, or finds an input on which it does not. */
export function checkArithmetic(modules: Modules, top: string, subject: Subject, deadline?: number): Finding {
  const { control, output } = subject;
  const about = { kind: 'arithmetic', module: subject.module, claim: ARITHMETIC_CLAIM } as const;
  const module = attempt(() => moduleOf(modules, top, subject));
  if (module instanceof Undecided) return { ...about, verdict: 'undecided', detail: module.message };

  const netlist = new Netlist(flattened(modules, module));
  const tried = attempt(() =>
    proveEquivalence(
      control.stream ? withoutSkid(modules, module, output.port) : netlist,
      subject,
      new Budget(deadline),
    ),
  );
  const equivalence: Equivalence =
    tried instanceof Undecided
      ? {
          obstacle: tried.message,
          latency: subject.latency,
          isClocked: netlist.hasPort(control.clock),
          leads: [],
        }
      : tried;
  const { obstacle, latency } = equivalence;
  if (!obstacle) return { ...about, verdict: 'proven', detail: scope(subject, equivalence) };

  const found = attempt(
    () =>
      latency !== undefined &&
      new Search(netlist, subject, { ...equivalence, latency }, new Budget(deadline)).find(),
  );
  return found && !(found instanceof Undecided)
    ? { ...about, verdict: 'refuted', detail: found.summary, counterexample: found }
    : { ...about, verdict: 'undecided', detail: `${obstacle} No counterexample was found.` };
}
