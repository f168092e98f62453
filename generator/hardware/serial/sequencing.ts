import { bitsFor } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import { delayedPattern, type FrameFact } from './circuit.js';

/** A register that repeats a pattern in every frame. */
interface TimingRegister {
  name: string;
  initial: string;
  next: string;
  /** Where no other register is a clock ahead of it: its next values by phase, as a constant. */
  table: string;
}

/** A register that holds something of a frame from one clock of it on. */
interface FrameRegister {
  name: string;
  /** When it loads, or nothing if on every clock. */
  when: string;
  source: string;
}

type Carried = 'live' | 'fresh' | 'user';

const AT_ENTRY: Record<Carried, string> = { live: 's_valid', fresh: 'fresh', user: 'user' };

function timingName(pattern: string, index: number): string {
  const edges = (before: string, after: string): number[] =>
    range(pattern.length).filter((clock) => pattern.at(clock - 1) === before && pattern[clock] === after);
  const [rises, [fall]] = [edges('0', '1'), edges('1', '0')];
  const end = modulo(fall - 1, pattern.length);
  return rises.length > 1 ? `pattern${index}` : rises[0] === end ? `at${end}` : `from${rises[0]}to${end}`;
}

/** The registers that tell the datapath where it is in a frame, and what that frame holds. Each is made when it is named. */
export class Sequencing {
  readonly phaseBits: number;
  readonly conditions = new Map<string, string>();
  private readonly patterns = new Map<string, string>();
  private readonly starts: Record<Carried, Set<number>> = {
    live: new Set(),
    fresh: new Set(),
    user: new Set(),
  };

  constructor(
    private readonly clocks: number,
    private readonly userBits: number,
  ) {
    this.phaseBits = bitsFor(clocks - 1);
  }

  has(pattern: string): boolean {
    return this.patterns.has(pattern);
  }

  pattern(pattern: string): string {
    const name = this.patterns.get(pattern) ?? timingName(pattern, this.patterns.size);
    this.patterns.set(pattern, name);
    return name;
  }

  /** High in `count` clocks of each frame, `spacing` apart from clock `start`. */
  during(start: number, count = 1, spacing = 1): string {
    const pattern = '1'.padEnd(spacing, '0').repeat(count).padEnd(this.clocks, '0');
    return this.pattern(delayedPattern(pattern, start));
  }

  /** The same, if the frame holds a vector. */
  liveDuring(start: number, count: number, spacing = 1): string {
    const live = this.carried('live', Math.max(start, 1));
    return count < this.clocks ? `${live} && ${this.during(start, count, spacing)}` : live;
  }

  carried(what: Carried, from: number): string {
    this.starts[what].add(from);
    return `${what}${from}`;
  }

  fact(fact: FrameFact, from: number): string {
    if (typeof fact === 'string') return this.carried(fact, from);
    const user = this.carried('user', from);
    const name = `${user}_is${fact.join('or')}`;
    this.conditions.set(name, fact.map((mode) => `${user} == ${this.userBits}'d${mode}`).join(' || '));
    return name;
  }

  /** Each register loads from the one before, which holds its value for a frame. Call it after the last `carried`. */
  chain(what: Carried): FrameRegister[] {
    const registers: FrameRegister[] = [];
    let held = 0;
    for (const start of [...this.starts[what]].sort((a, b) => a - b)) {
      while (held < start) {
        const from = held === 0 ? 1 : Math.min(start, held + this.clocks);
        const when = held > 0 && from === held + 1 ? '' : this.during(from - 1);
        registers.push({
          name: `${what}${from}`,
          when,
          source: held === 0 ? AT_ENTRY[what] : `${what}${held}`,
        });
        held = from;
      }
    }
    return registers;
  }

  /** Call it last. */
  timingRegisters(): TimingRegister[] {
    const size = 2 ** this.phaseBits;
    // A few flip-flops from a pattern that runs ahead cost less than a table of a long phase.
    const reach = range(Math.max(0, this.phaseBits - 3));
    for (const pattern of [...this.patterns.keys()]) {
      const between = reach.findIndex((clocks) => this.has(delayedPattern(pattern, -1 - clocks)));
      for (let clocks = 1; clocks <= between; clocks++) this.pattern(delayedPattern(pattern, -clocks));
    }
    return [...this.patterns]
      .sort(([, a], [, b]) => a.localeCompare(b, 'en', { numeric: true }))
      .map(([pattern, name]) => {
        const ahead = delayedPattern(pattern, -1);
        const leader = this.patterns.get(ahead);
        // Phases past the frame never come; repeating the pattern there keeps its logic small.
        const digits = BigInt(`0b${[...ahead.padEnd(size, ahead)].reverse().join('')}`).toString(16);
        return {
          name,
          initial: pattern[0],
          next: leader ?? `${name.toUpperCase()}[phase]`,
          table: leader ? '' : `[${size - 1}:0] ${name.toUpperCase()} = ${size}'h${digits}`,
        };
      });
  }
}
