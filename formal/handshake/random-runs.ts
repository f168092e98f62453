import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import type { Counterexample } from '../finding.js';
import type { Trace } from './induction.js';
import { type Bit, not } from './logic.js';
import { Machine } from './machine.js';
import { portsOf, type Stream } from './stream.js';

/** Gates times clocks, for one set of runs. */
const WORK = 40_000_000;
export const MOST_CLOCKS = 4000;

/**
 * 32 random runs from reset, which yield after each clock has settled. With a `guide`, lane 0 follows it and is zero
 * where it is silent. Half of the others follow it wholly, and half in all but the data.
 */
function* runs(stream: Stream, machine: Machine, guide: Trace = []): Generator<number> {
  const { logic, subject } = stream;
  const { inputs, registers, gates } = machine.cone;
  const random = new Random(1);
  const coin = (): number => random.integer(0, 2 ** 32 - 1) | 0;
  // Sources and sinks that are eager, slow and between, in every pairing.
  const leaning = (eager: number, slow: number): number =>
    (coin() | (eager & (coin() | coin()))) & ~(slow & (coin() | coin()));
  const draw = (node: number, clock: number): number => {
    const name = logic.names.get(node) ?? '';
    const wanted = guide.at(clock)?.get(name);
    if (wanted !== undefined) {
      const follows = name.startsWith(subject.ports.input.data) ? 0xffff : -1;
      return (coin() & ~follows) | (wanted ? follows : 0);
    }
    if (2 * node === stream.reset) return clock === 0 ? -1 : 0;
    const lanes = name.startsWith(subject.ports.input.valid)
      ? leaning(0x55555555, 0x88888888)
      : 2 * node === stream.mReady
        ? leaning(0x000f000f, 0xff00ff00)
        : coin();
    return clock < guide.length ? lanes & ~1 : lanes;
  };
  for (const node of registers) machine.set(2 * node, draw(node, 0));
  const clocks = Math.max(guide.length, Math.min(MOST_CLOCKS, WORK / (gates.length + 30 * inputs.length)));
  for (let clock = 0; clock < clocks; clock++) {
    for (const node of inputs) machine.set(2 * node, draw(node, clock));
    machine.settle();
    yield clock;
    machine.tick();
  }
}

/** The first clock after the reset on which some run has `bit` high. */
export function firstSeen(stream: Stream, bit: Bit): number | undefined {
  const machine = new Machine(stream.logic, [bit]);
  for (const clock of runs(stream, machine)) if (clock > 0 && machine.lanes(bit)) return clock;
  return undefined;
}

/** A guess, to be proven: the values that control registers always have while a beat is on offer. */
export function whileValid(stream: Stream): Bit {
  const { logic, mValid, sReady } = stream;
  const machine = new Machine(logic, [mValid, sReady]);
  let kept = machine.cone.registers.flatMap((node) =>
    logic.names.has(node) ? [2 * node, 2 * node + 1] : [],
  );
  for (const clock of runs(stream, machine)) {
    if (clock > 0) kept = kept.filter((bit) => !(machine.lanes(mValid) & machine.lanes(not(bit))));
  }
  return logic.or(not(mValid), logic.all(kept));
}

/** The ports, from reset to a clock on which `broken` is high, if some run has one. The stream must be exact. */
export function runThatBreaks(
  stream: Stream,
  broken: Bit,
  guide?: Trace,
): Counterexample['clocks'] | undefined {
  const ports = portsOf(stream.subject.ports).map((port) => ({ port, bits: stream.bits([port]) }));
  const machine = new Machine(stream.logic, [broken, ...ports.flatMap(({ bits }) => bits)]);
  const history: number[][][] = [];
  for (const clock of runs(stream, machine, guide)) {
    history.push(ports.map(({ bits }) => bits.map((bit) => machine.lanes(bit))));
    const lane = clock > 0 ? range(32).find((at) => (machine.lanes(broken) >>> at) & 1) : undefined;
    if (lane === undefined) continue;
    const decimal = (word: number[]): string =>
      String(word.reduceRight((value, lanes) => 2n * value + BigInt((lanes >>> lane) & 1), 0n));
    return history.map((words) =>
      Object.fromEntries(ports.map(({ port }, at) => [port, decimal(words[at])])),
    );
  }
  return undefined;
}
