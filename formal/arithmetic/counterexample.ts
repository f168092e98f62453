import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { beatsSpanned } from '../../generator/plan/span.js';
import type { Counterexample } from '../finding.js';
import { Bench, type Failure, type Step } from './bench.js';
import type { Budget } from './budget.js';
import type { Netlist } from './circuit/netlist.js';
import type { Equivalence, Lead } from './equivalence.js';
import { typeCodes } from './flight.js';
import type { Subject } from './subject.js';

const RUN_CLOCKS = 32;
/** Random runs: at least so many, and more in a small core, up to so many clocks of a cell. */
const FEWEST_RUNS = 12;
const CELL_CLOCKS = 200_000;

/** Looks for inputs on which the netlist, run on numbers, differs from the golden model. */
export class Search {
  private readonly random = new Random(1);
  private readonly span: number;

  constructor(
    private readonly netlist: Netlist,
    private readonly subject: Subject,
    private readonly known: Required<Omit<Equivalence, 'obstacle'>>,
    private readonly budget: Budget,
  ) {
    this.span = beatsSpanned(subject.plan);
  }

  /** The proof's leads come first, and then random runs: a third with gaps, and a third with stalls too. */
  find(): Counterexample | undefined {
    const { isClocked, leads } = this.known;
    const runs = Math.max(FEWEST_RUNS, CELL_CLOCKS / RUN_CLOCKS / (this.netlist.cellCount + RUN_CLOCKS));
    const randomRun = (run: number): Step[] =>
      range(RUN_CLOCKS).map(() => ({
        ...this.randomStep(run % 4 === 0),
        valid: run % 3 === 0 || !isClocked || this.random.next() < 0.7,
        enabled: run % 3 < 2 || !isClocked || this.random.next() < 0.7,
      }));
    let steps = leads.flatMap((lead) => [true, false].flatMap((upwards) => this.extreme(lead, upwards)));
    for (let run = 0; run <= runs; steps = randomRun(run++)) {
      const failure = this.play(steps);
      if (!failure) continue;
      // The vectors that the wrong result depends on may be enough.
      const taken = steps
        .slice(0, steps.indexOf(failure.step) + 1)
        .filter(({ valid, enabled }) => valid && (enabled || this.subject.control.stream));
      return (this.play(taken.slice(-this.span)) ?? failure).counterexample;
    }
    return undefined;
  }

  private play(steps: Step[]): Failure | undefined {
    this.budget.spend();
    return new Bench(this.netlist, this.subject, this.known.latency, this.random).play(steps);
  }

  private extreme({ code, slopes }: Lead, upwards: boolean): Step[] {
    const { plan, range: ends } = this.subject;
    const steps = range(this.span).map(() =>
      this.stepOf(
        range(plan.inputs).map(() => 0n),
        code,
      ),
    );
    for (const { lane, lag, rises } of slopes) {
      const step = steps.at(-1 - lag);
      if (step) step.values[lane] = rises === upwards ? ends.high : ends.low;
    }
    return steps;
  }

  private stepOf(values: bigint[], code: number): Step {
    return { values, code, valid: true, enabled: true };
  }

  private randomStep(atFullScale: boolean): Step {
    const { plan, range: ends, input } = this.subject;
    const value = (): bigint =>
      atFullScale
        ? this.random.pick([ends.low, ends.high])
        : ends.low +
          (BigInt.asUintN(input.width, this.random.signed(input.width)) % (ends.high - ends.low + 1n));
    return this.stepOf(
      range(plan.inputs).map(value),
      this.random.integer(0, typeCodes(this.netlist, this.subject) - 1),
    );
  }
}
