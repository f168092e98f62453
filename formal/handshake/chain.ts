import { type Bit, not } from './logic.js';
import type { Module, Net } from '../modules.js';
import { hasPorts, PART_PORTS, Stream, type Subject } from './stream.js';

/** An instance of a stream part. */
export interface Placed {
  /** The instance names from the top down. */
  path: string[];
  subject: Subject;
}

/** The stream parts below a module, at any depth. Those of one module are in the order of their valid signals. */
export function partsBelow(parent: Subject, path: string[] = []): Placed[] {
  const { module, modules, ports } = parent;
  const left = Object.entries(module.cells).filter(([, { type }]) => modules[type]);
  const ordered: typeof left = [];
  for (let valid: Net | undefined = module.ports[ports.input.valid]?.bits[0]; left.length > 0;) {
    const next = left.findIndex(([, { connections }]) => connections.s_valid?.[0] === valid);
    ordered.push(...left.splice(Math.max(0, next), 1));
    valid = ordered[ordered.length - 1][1].connections.m_valid?.[0];
  }
  return ordered.flatMap(([instance, { type }]) => {
    const subject = { name: type, module: modules[type] as Module, modules, ports: PART_PORTS };
    const here = [...path, instance];
    return [
      ...(hasPorts(subject.module, PART_PORTS) ? [{ path: here, subject }] : []),
      ...partsBelow(subject, here),
    ];
  });
}

export function portOf(top: Stream, { path }: Placed, port: string): Bit[] {
  return path.reduce((circuit, instance) => circuit.child(instance), top.circuit).port(port);
}

/** Whether the top joins each part straight to the next, in its handshake and resets, and in its user bits. */
export function wiringOf(subject: Subject, chain: Placed[]): { handshake: boolean; user: boolean } {
  const top = new Stream(subject);
  const { logic, reset } = top;
  const at = (port: string): Bit[] => chain.map((part) => portOf(top, part, port)[0]);
  // The top may force its own outputs low during reset.
  const joined = (drivers: Bit[], readers: Bit[]): boolean =>
    drivers.every((bit, index) => [bit, logic.and(bit, not(reset))].includes(readers[index]));
  const handshake =
    chain.length > 0 &&
    at('rst').every((bit) => bit === reset) &&
    joined([top.sValid, ...at('m_valid')], [...at('s_valid'), top.mValid]) &&
    joined([...at('s_ready'), top.mReady], [top.sReady, ...at('m_ready')]);

  const { module, ports } = subject;
  const [first, last] = [ports.input, ports.output].map(({ user }) =>
    user.flatMap((port) => module.ports[port].bits),
  );
  const users = (port: string): Net[][] => chain.map(({ path }) => module.cells[path[0]].connections[port]);
  return { handshake, user: [first, ...users('m_user')].join(';') === [...users('s_user'), last].join(';') };
}
