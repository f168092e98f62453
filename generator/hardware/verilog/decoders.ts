import { range } from '../../math/matrix.js';

export function modeWidth(modes: number): number {
  return Math.max(1, Math.ceil(Math.log2(modes)));
}

/** The wires that tell a select, in each cycle, whether `in_type` is one of a set of modes. */
export class Decoders {
  /** The last cycle that needs the type, or −1. */
  lastCycle = -1;
  private readonly byCycle = new Map<
    number,
    Map<string, { name: string; terms: string[]; negated: boolean }>
  >();

  constructor(private readonly labels: readonly string[]) {}

  get width(): number {
    return modeWidth(this.labels.length);
  }

  static signal(cycle: number): string {
    return cycle === 0 ? 'in_type' : `p${cycle}_type`;
  }

  /** Has the type carried as far as this cycle. */
  reach(cycle: number): void {
    this.lastCycle = Math.max(this.lastCycle, cycle);
  }

  /** A value past the last mode counts as mode 0, so a set that holds 0 is tested by its complement. */
  condition(cycle: number, modes: number[]): string {
    this.reach(cycle);
    const known = this.byCycle.get(cycle) ?? new Map();
    this.byCycle.set(cycle, known);
    if (!known.has(modes.join())) {
      const negated = modes.includes(0);
      const tested = negated ? range(this.labels.length).filter((mode) => !modes.includes(mode)) : modes;
      const terms = tested.map((mode) => `${Decoders.signal(cycle)} == ${this.width}'d${mode}`);
      const words = modes.map((mode) => this.labels[mode]);
      const readable =
        words.length <= 2 &&
        new Set(this.labels).size === this.labels.length &&
        words.every((word) => /^[a-z][a-z0-9]{0,11}$/.test(word));
      known.set(modes.join(), {
        name: `p${cycle}_${readable ? `is_${words.join('_or_')}` : `case${known.size}`}`,
        terms,
        negated,
      });
    }
    return known.get(modes.join()).name;
  }

  declarations(cycle: number): { name: string; value: string }[] {
    return [...(this.byCycle.get(cycle)?.values() ?? [])].map(({ name, terms, negated }) => ({
      name,
      value: negated ? `!(${terms.join(' || ')})` : terms.join(' || '),
    }));
  }
}
