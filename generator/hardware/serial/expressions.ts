import { range } from '../../math/matrix.js';
import { bitRange, concatenation } from '../verilog/wires.js';
import { type Bit, not, type Tap } from './circuit.js';
import type { Sequencing } from './sequencing.js';

interface Place {
  name: string;
  index: number;
}

const tapKey = ({ cell, lane, age }: Tap): string => `${cell},${lane},${age}`;

/** Splits a list wherever an item does not go with the one before. */
export function runsOf<T>(items: T[], follows: (item: T, run: T[]) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && follows(item, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Prints lists of bits as Verilog vectors of exactly their width, and tracks which bits are read. */
export class Vectors {
  private readonly places = new Map<string, Place>();
  private readonly read = new Map<string, boolean[]>();

  constructor(private readonly sequencing: Sequencing) {}

  declare(name: string, width: number, taps: Tap[] = []): void {
    this.read.set(
      name,
      range(width).map(() => false),
    );
    taps.forEach((one, index) => this.places.set(tapKey(one), { name, index }));
  }

  /** Bits low … low + count − 1 of a declared vector. */
  slice(name: string, low: number, count: number): string {
    const read = this.read.get(name) as boolean[];
    read.fill(true, low, low + count);
    return count === read.length ? name : name + (count === 1 ? `[${low}]` : bitRange(low + count - 1, low));
  }

  unread(): string[] {
    return [...this.read].flatMap(([name, read]) =>
      runsOf(
        range(read.length).filter((bit) => !read[bit]),
        (bit, run) => bit === run[0] + run.length,
      ).map((run) => this.slice(name, run[0], run.length)),
    );
  }

  /** The bits are given lowest first. The result can be the operand of any operator. */
  print(bits: Bit[]): string {
    const runs = runsOf(bits, (bit, run) => this.continues(bit, run));
    return concatenation(runs.map((run) => this.printRun(run)).reverse());
  }

  private place(bit: Bit): Place | undefined {
    if (bit.is === 'port') return { name: 's_data', index: bit.index };
    return bit.is === 'tap' ? this.places.get(tapKey(bit)) : undefined;
  }

  private continues(bit: Bit, run: Bit[]): boolean {
    const [first] = run;
    const [place, start, second] = [bit, first, run[1] ?? bit].map((one) => this.place(one));
    if (place && start && second) {
      const step = second.index - start.index;
      return (
        place.name === start.name &&
        (step === 0 || step === 1) &&
        place.index === start.index + step * run.length
      );
    }
    if (bit.is === 'mux' && first.is === 'mux')
      return JSON.stringify(bit.when) === JSON.stringify(first.when);
    return bit.is === first.is && (bit.is === 'constant' || bit.is === 'not');
  }

  private printRun(run: Bit[]): string {
    const [first] = run;
    // The bits of a run are all of one kind.
    const each = <Result>(pick: (bit: never) => Result): Result[] => (run as never[]).map(pick);
    switch (first.is) {
      case 'constant':
        return `${run.length}'b${each(({ value }: typeof first) => Number(value))
          .reverse()
          .join('')
          .replace(/^0+(?=.)/, '')}`;
      case 'timing':
        return this.sequencing.pattern(first.pattern);
      case 'frame':
        return this.sequencing.fact(first.fact, first.from);
      case 'not':
        return `~${this.print(each(({ of }: typeof first) => of))}`;
      case 'any':
      case 'all':
        return `(${first.is === 'any' ? '|' : '&'}${this.print(first.of).replace(/^~.*/, '($&)')})`;
      case 'mux': {
        const [high, low] = (['high', 'low'] as const).map((side) =>
          this.print(each((bit: typeof first) => bit[side])),
        );
        // A plain choice can use the opposite timing register, if that is there already.
        const opposite = not(first.when);
        const swaps =
          first.high.is !== 'constant' && opposite.is === 'timing' && this.sequencing.has(opposite.pattern);
        return swaps
          ? `(${this.print([opposite])} ? ${low} : ${high})`
          : `(${this.print([first.when])} ? ${high} : ${low})`;
      }
      default: {
        const [{ name, index }, end] = [first, run[run.length - 1]].map((bit) => this.place(bit) as Place);
        const repeats = run.length > 1 && end.index === index;
        return repeats
          ? `{${run.length}{${this.slice(name, index, 1)}}}`
          : this.slice(name, index, run.length);
      }
    }
  }
}
