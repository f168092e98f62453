import { range } from '../../generator/math/matrix.js';
import type { Random } from '../../generator/math/random.js';
import { planRunner, type PlanRunner } from '../../generator/plan/run-plan.js';
import { codeOfBits, codeOfValue } from '../../generator/plan/sample-format.js';
import type { Counterexample } from '../finding.js';
import type { Netlist } from './circuit/netlist.js';
import { Simulation } from './circuit/simulation.js';
import { typeCodes } from './flight.js';
import type { Subject } from './subject.js';

/** What the source offers, and whether `ce` or the sink's ready is high. */
export interface Step {
  values: bigint[];
  code: number;
  valid: boolean;
  enabled: boolean;
}

/** The result that a step must give. */
interface Due {
  step: Step;
  lanes: bigint[];
}

export interface Failure {
  /** The step whose result is wrong, or on which it showed. */
  step: Step;
  counterexample: Counterexample;
}

/** Clocks that a stream may take beyond its latency, to accept a beat or to drain. */
const PATIENCE = 16;

/** One run of a netlist on numbers, from reset, beside the golden model. */
export class Bench {
  private readonly simulation: Simulation;
  private readonly golden: PlanRunner;
  private readonly clocks: Counterexample['clocks'] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly subject: Subject,
    private readonly latency: number,
    random: Random,
  ) {
    this.simulation = new Simulation(netlist, random);
    this.golden = planRunner(subject.plan);
  }

  play(steps: Step[]): Failure | undefined {
    const { plan, control } = this.subject;
    const idle = { values: range(plan.inputs).map(() => 0n), code: 0, valid: false, enabled: true };
    if (this.isClocked) this.clock(idle, true);
    const drain = range(this.latency + (control.stream ? PATIENCE : 0)).map(() => idle);
    return control.stream
      ? this.playStream([...steps, ...drain], control.stream.sourceReady)
      : this.playPlain([...steps, ...drain]);
  }

  private get isClocked(): boolean {
    return this.netlist.hasPort(this.subject.control.clock);
  }

  /** While `ce` is low, a result that is due must stay. With no latency, the outputs then say nothing. */
  private playPlain(steps: Step[]): Failure | undefined {
    const { validOut } = this.subject.control;
    const inFlight = range(this.latency).map((): Due | undefined => undefined);
    for (const step of steps) {
      const seen = this.clock(step);
      if (step.enabled) inFlight.push(step.valid ? this.dueOf(step) : undefined);
      else if (this.latency === 0) continue;
      const due = step.enabled ? inFlight.shift() : inFlight[0];
      if (this.isClocked && seen[validOut] !== BigInt(!!due))
        return this.failure(
          due?.step ?? step,
          `${validOut} is ${due ? 'low though a' : 'high though no'} result is due`,
        );
      const failure = due && this.wrongLane(due, seen);
      if (failure) return failure;
    }
    return undefined;
  }

  /** A beat stays on offer until it is taken. Lost and late beats are for the handshake proof to find. */
  private playStream(steps: Step[], sourceReady: string): Failure | undefined {
    const queue: Due[] = [];
    for (const step of steps) {
      for (let waited = 0, isTaken = false; !isTaken; waited++) {
        if (waited > this.latency + PATIENCE) return undefined;
        const enabled = step.enabled || waited > 0;
        const seen = this.clock({ ...step, enabled });
        isTaken = !step.valid || seen[sourceReady] === 1n;
        if (step.valid && isTaken) queue.push(this.dueOf(step));
        const due = enabled && seen[this.subject.control.validOut] === 1n && queue.shift();
        const failure = due && this.wrongLane(due, seen);
        if (failure) return failure;
      }
    }
    return undefined;
  }

  private dueOf(step: Step): Due {
    return { step, lanes: this.golden(step.values, step.code) };
  }

  /** Drives one clock, and returns the output ports as they are before its edge. */
  private clock({ values, code, valid, enabled }: Step, inReset = false): Record<string, bigint> {
    const { control, input, output, typePort } = this.subject;
    const { reset, stream, validIn, validOut } = control;
    const levels = {
      [reset.name]: inReset !== reset.activeLow,
      [stream?.sinkReady ?? control.enable]: enabled,
      [validIn]: valid,
    };
    const given = Object.entries({
      ...(this.isClocked && levels),
      ...(typeCodes(this.netlist, this.subject) > 1 && { [typePort]: code }),
    }).map(([port, level]) => [port, BigInt(level)] as const);
    const lanes = values.map((value) => codeOfValue(value, input));
    const pitch = this.netlist.port(input.port).length / lanes.length;
    const bus = lanes.reduceRight((rest, lane) => (rest << BigInt(pitch)) | BigInt.asUintN(pitch, lane), 0n);
    const watched = [
      output.port,
      ...(this.isClocked ? [validOut] : []),
      ...(stream ? [stream.sourceReady] : []),
    ];
    const seen = this.simulation.clock({ ...Object.fromEntries(given), [input.port]: bus }, watched);
    this.clocks.push({
      ...Object.fromEntries(given.map(([port, level]) => [port, String(level)])),
      ...(stream && !inReset && { [stream.sourceReady]: String(seen[stream.sourceReady]) }),
      ...(valid && { [input.port]: lanes.map(String) }),
    });
    return seen;
  }

  private wrongLane({ step, lanes }: Due, seen: Record<string, bigint>): Failure | undefined {
    const { output } = this.subject;
    const pitch = this.netlist.port(output.port).length / lanes.length;
    const coding = { width: pitch, ...output };
    for (const [lane, value] of lanes.entries()) {
      const bits = seen[output.port] >> BigInt(lane * pitch);
      const got = codeOfBits(bits, { ...output, width: pitch });
      const wanted = codeOfValue(value, coding);
      if (got !== wanted)
        return this.failure(step, `lane ${lane} of ${output.port} is ${got}, and the model gives ${wanted}`);
    }
    return undefined;
  }

  private failure(step: Step, problem: string): Failure {
    const { clocks } = this;
    return { step, counterexample: { summary: `On clock ${clocks.length - 1}, ${problem}.`, clocks } };
  }
}
