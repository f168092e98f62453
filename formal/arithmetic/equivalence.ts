import { signedInterval } from '../../generator/math/integers.js';
import { range } from '../../generator/math/matrix.js';
import { zeroCode } from '../../generator/plan/sample-format.js';
import { Words } from './algebra/bits.js';
import type { Sample } from './algebra/enclosures.js';
import { Algebra, constant, fits, type Sum, type Value } from './algebra/values.js';
import type { Budget } from './budget.js';
import { type Netlist, Undecided } from './circuit/netlist.js';
import { Flight, typeCodes } from './flight.js';
import { planValues } from './plan-values.js';
import type { Subject } from './subject.js';
import { Timing } from './timing.js';

/** Inputs that push one value as far as it goes. */
export interface Lead {
  code: number;
  slopes: (Sample & { rises: boolean })[];
}

export interface Equivalence {
  /** Why there is no proof. Absent if there is one. */
  obstacle?: string;
  /** Absent if the module's valid bits do not show it. */
  latency?: number;
  /** Whether the module has a clock. */
  isClocked: boolean;
  leads: Lead[];
}

/** The first wires that overflow are the cause, and the rest follow from them. */
const MOST_LEADS = 24;

/** Tries to prove that a module computes its plan for every input. It never shows that it does not. */
export function proveEquivalence(netlist: Netlist, subject: Subject, budget: Budget): Equivalence {
  const { plan, control, output } = subject;
  const words = new Words(new Algebra((weights) => budget.spend(weights)));
  const { algebra } = words;
  const isClocked = netlist.hasPort(control.clock);
  const leads: Lead[] = [];
  let latency = subject.latency;
  const follow = (code: number, values: Value[]): void =>
    values.slice(0, MOST_LEADS).forEach((value) => leads.push({ code, slopes: algebra.slopes(value) }));

  const compareLanes = (flight: Flight, code: number, wanted: Value[], age: number): string[] => {
    const nets = netlist.port(output.port);
    const pitch = nets.length / wanted.length;
    const width = output.width ?? pitch;
    const doubts = wanted.flatMap((value, lane) => {
      const got = words.modular(flight.frame(code, age).read(nets.slice(lane * pitch, (lane + 1) * pitch)));
      const difference: Sum = [
        [1n, value],
        [1n, constant(zeroCode({ ...output, width }))],
        [-1n, got],
      ];
      const isEqual = algebra.isMultiple(difference, pitch);
      if (isEqual && fits(value, signedInterval(width))) return [];
      words.overflows.push(isEqual ? value : algebra.sum(difference));
      return [
        `Output lane ${lane} ${isEqual ? `may not fit its ${width} bits` : "does not reduce to the model's form"}.`,
      ];
    });
    const suspects = words.overflows.splice(0);
    if (doubts.length > 0) follow(code, suspects);
    return doubts;
  };

  try {
    const timing = new Timing(netlist, control);
    const age = isClocked ? timing.validAge(netlist.port(control.validOut)[0]) : 0;
    latency ??= age;
    if (age !== latency)
      throw new Undecided(`${control.validOut} comes after ${age} clocks, not ${latency}.`);
    timing.checkFreezing(output.port);
    const inputs = range(plan.inputs).map((lane) => algebra.variable(subject.range, { lane, lag: 0 }));
    const compare = (): string | undefined => {
      algebra.forgetShifts();
      const wanted = planValues(words, plan, inputs, typeCodes(netlist, subject));
      const flight = new Flight(netlist, subject, timing, words, inputs);
      return wanted.flatMap((values, code) => compareLanes(flight, code, values, age))[0];
    };
    // In narrow words, the RTL teaches equations that the plan's forms were made without. A second pass has them.
    const obstacle = compare() && compare();
    return { obstacle, latency, isClocked, leads };
  } catch (error) {
    if (!(error instanceof Undecided)) throw error;
    follow(0, words.overflows);
    return { obstacle: error.message, latency, isClocked, leads };
  }
}
