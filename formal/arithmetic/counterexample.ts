import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { codeOfValue, isSigned } from '../../generator/plan/sample-format.js';
import { beatsSpanned } from '../../generator/plan/span.js';
import type { Counterexample } from '../finding.js';
import type { Budget } from './budget.js';
import type { Netlist } from './circuit/netlist.js';
import { Simulation } from './circuit/simulation.js';
import type { Equivalence, Lead } from './equivalence.js';
import { typeCodes } from './flight.js';
import type { Subject } from './subject.js';
import { runningLevels } from './timing.js';

/** What the ports get on one clock after reset. */
interface Step {
  values: bigint[];
  code: number;
  valid: boolean;
  enabled: boolean;
}

const RANDOM_RUNS = 12;
const RUN_CLOCKS = 32;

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

  /** The runs that were tried come first from the proof's leads, and then at random. */
  find(): Counterexample | undefined {
    const { isClocked, leads } = this.known;
    const mayStall = isClocked && !this.subject.control.isStream;
    const runs = [
      leads.flatMap((lead) => [true, false].flatMap((upwards) => this.extreme(lead, upwards))),
      ...range(RANDOM_RUNS).map((run) =>
        range(RUN_CLOCKS).map(() => ({
          ...this.randomStep(run % 2 === 0),
          valid: run % 3 === 0 || !isClocked || this.random.next() < 0.7,
          enabled: run % 3 < 2 || !mayStall || this.random.next() < 0.7,
        })),
      ),
    ];
    for (const steps of runs) {
      const failure = this.play(steps);
      if (!failure) continue;
      const last = steps.slice(0, failure.step + 1).filter(({ valid, enabled }) => valid && enabled);
      return (this.play(last.slice(-this.span)) ?? failure).counterexample;
    }
    return undefined;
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

  /** The control ports of a step, and its input lanes as codes. */
  private ports({ values, code, valid, enabled }: Step): {
    control: Record<string, bigint>;
    lanes: bigint[];
  } {
    const { control, input, typePort } = this.subject;
    const levels = { ...runningLevels(control), [control.enable]: enabled, [control.validIn]: valid };
    const given = {
      ...(this.known.isClocked && levels),
      ...(typeCodes(this.netlist, this.subject) > 1 && { [typePort]: code }),
    };
    return {
      control: Object.fromEntries(Object.entries(given).map(([port, level]) => [port, BigInt(level)])),
      lanes: values.map((value) => codeOfValue(value, input)),
    };
  }

  /** Resets, plays the steps and drains. `step` is the one whose result is wrong. */
  private play(steps: Step[]): { step: number; counterexample: Counterexample } | undefined {
    const { netlist, subject } = this;
    const { plan, control, input, output } = subject;
    const { isClocked, latency } = this.known;
    const simulation = new Simulation(netlist, this.random);
    const golden = planRunner(plan);
    const clocks: Counterexample['clocks'] = [];
    const [inPitch, outPitch] = [
      netlist.port(input.port).length / plan.inputs,
      netlist.port(output.port).length / plan.outputs.length,
    ].map(Math.floor);
    const clock = (step: Step, overrides = {}): bigint[] => {
      this.budget.spend();
      const { control: levels, lanes } = this.ports(step);
      const given: Record<string, bigint> = { ...levels, ...overrides };
      const shown = Object.entries(given).map(([port, level]) => [port, String(level)]);
      clocks.push({ ...Object.fromEntries(shown), ...(step.valid && { [input.port]: lanes.map(String) }) });
      const bus = lanes.reduceRight(
        (rest, lane) => (rest << BigInt(inPitch)) | BigInt.asUintN(inPitch, lane),
        0n,
      );
      return simulation.clock({ ...given, [input.port]: bus }, [
        output.port,
        ...(isClocked ? [control.validOut] : []),
      ]);
    };

    const idle = {
      ...this.stepOf(
        range(plan.inputs).map(() => 0n),
        0,
      ),
      valid: false,
    };
    if (isClocked) clock(idle, { [control.reset.name]: BigInt(!control.reset.activeLow) });
    // A stream's ready rises a clock after its reset.
    if (control.isStream) clock(idle);
    const inFlight: ({ step: number; lanes: bigint[] } | undefined)[] = range(latency).map(() => undefined);
    for (const [index, step] of [...steps, ...range(latency).map(() => idle)].entries()) {
      const [data, valid = 1n] = clock(step);
      if (!step.enabled) continue;
      inFlight.push(step.valid ? { step: index, lanes: golden(step.values, step.code) } : undefined);
      const due = inFlight.shift();
      const failure = (problem: string): { step: number; counterexample: Counterexample } => ({
        step: due?.step ?? index,
        counterexample: { summary: `On clock ${clocks.length - 1}, ${problem}.`, clocks },
      });
      if (valid !== BigInt(!!due))
        return failure(`${control.validOut} is ${due ? 'low though a' : 'high though no'} result is due`);
      const coding = { width: outPitch, ...output };
      for (const [lane, value] of due?.lanes.entries() ?? []) {
        const got = (isSigned(coding) ? BigInt.asIntN : BigInt.asUintN)(
          outPitch,
          data >> BigInt(lane * outPitch),
        );
        const wanted = codeOfValue(value, coding);
        if (got !== wanted)
          return failure(`lane ${lane} of ${output.port} is ${got}, and the plan gives ${wanted}`);
      }
    }
    return undefined;
  }
}
