import { range } from '../../generator/math/matrix.js';
import { Circuit, type Model } from './circuit.js';
import { type Bit, Logic, not } from './logic.js';
import type { Module, Modules } from '../modules.js';

/** The ports of one side of a stream. `user` is lowest first. */
export interface Side {
  valid: string;
  ready: string;
  data: string;
  user: string[];
}

export interface PortNames {
  clock: string;
  reset: string;
  resetsLow: boolean;
  input: Side;
  output: Side;
}

const side = (prefix: string, user: string[]): Side => ({
  valid: `${prefix}valid`,
  ready: `${prefix}ready`,
  data: `${prefix}data`,
  user: user.map((name) => prefix + name),
});

export const PART_PORTS: PortNames = {
  clock: 'clk',
  reset: 'rst',
  resetsLow: false,
  input: side('s_', ['user']),
  output: side('m_', ['user']),
};

export const AXIS_PORTS: PortNames = {
  clock: 'aclk',
  reset: 'aresetn',
  resetsLow: true,
  input: side('s_axis_t', ['user', 'last']),
  output: side('m_axis_t', ['user', 'last']),
};

export const payloadOf = ({ data, user }: Side): string[] => [data, ...user];

export function portsOf({ reset, input, output }: PortNames): string[] {
  return [reset, ...[input, output].flatMap((end) => [end.valid, end.ready, ...payloadOf(end)])];
}

export const hasPorts = (module: Module, names: PortNames): boolean =>
  [names.clock, ...portsOf(names)].every((port) => port in module.ports);

/** A stream part, or the top module. */
export interface Subject {
  name: string;
  module: Module;
  modules: Modules;
  ports: PortNames;
}

/**
 * A subject between a source and a sink. The sink is free. So is the source, but for the ports that are `held`: they
 * stay as they are while a beat waits. That is built into the source and not assumed, so it cannot rule out every run.
 */
export class Stream {
  readonly logic = new Logic();
  readonly model: Model;
  readonly circuit: Circuit;
  readonly reset = this.logic.input('reset');
  readonly sValid: Bit;
  readonly sReady: Bit;
  readonly mValid: Bit;
  readonly mReady: Bit;

  constructor(
    readonly subject: Subject,
    held: string[] = [],
  ) {
    const { logic } = this;
    const { module, modules, ports } = subject;
    this.model = { logic, modules, clock: logic.input(), abstracts: false };
    const waits = logic.register(() => logic.all([this.sValid, not(this.sReady), not(this.reset)]));
    const driven = (port: string): Bit[] => {
      if (port === ports.clock) return [this.model.clock];
      if (port === ports.reset) return [ports.resetsLow ? not(this.reset) : this.reset];
      return range(module.ports[port].bits.length).map((index) => {
        const fresh = logic.input(`${port}[${index}]`);
        const value = (before: Bit): Bit => logic.choose(waits, before, fresh);
        if (!held.includes(port)) return fresh;
        return port === ports.input.valid ? logic.or(waits, fresh) : value(logic.register(value));
      });
    };
    const inputs = new Map(Object.keys(module.ports).map((port) => [port, driven(port)]));
    const bit = (port: string, index: number): Bit => (inputs.get(port) as Bit[])[index];
    this.circuit = new Circuit(this.model, module, {
      bit,
      steady: (port, index) => logic.unchanged(bit(port, index)),
    });
    [this.sValid, this.sReady, this.mValid, this.mReady] = [ports.input, ports.output].flatMap(
      ({ valid, ready }) => this.bits([valid, ready]),
    );
  }

  bits(ports: string[]): Bit[] {
    return ports.flatMap((port) => this.circuit.port(port));
  }

  /** Keeps all that valid and ready depend on exact, and frees the rest of the arithmetic and memories. */
  abstracted(): this {
    this.logic.cone([this.sReady, this.mValid]);
    this.model.abstracts = true;
    return this;
  }
}
