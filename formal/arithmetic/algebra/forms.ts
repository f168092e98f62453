import type { Interval } from '../../../generator/math/integers.js';

/** Σ weight · atom, with no zero weights. An atom is an integer that depends on the inputs. */
export type Form = ReadonlyMap<number, bigint>;

/** The atom that is the number 1. */
export const ONE = -1;

export const atomForm = (atom: number): Form => new Map([[atom, 1n]]);

export function sumOf(parts: readonly (readonly [bigint, Form])[]): Map<number, bigint> {
  const total = new Map<number, bigint>();
  for (const [scale, form] of parts) {
    for (const [atom, weight] of form) {
      const updated = (total.get(atom) ?? 0n) + scale * weight;
      if (updated === 0n) total.delete(atom);
      else total.set(atom, updated);
    }
  }
  return total;
}

/** The greatest power of two that divides every number, or 0 if they are all 0. */
export function commonPower(numbers: Iterable<bigint>): bigint {
  let bits = 0n;
  for (const number of numbers) bits |= number;
  return bits & -bits;
}

/**
 * Names the atoms, and keeps the equations that are known among them. Every right shift is a chain of halvings, so
 * that ⌊⌊a/4⌋/2⌋, ⌊2a/16⌋ and −⌊(−a−1)/8⌋ − 1 all get one form, however the RTL slices its words.
 */
export class Atoms {
  private readonly named = new Map<string, number>();
  /** An atom that equals a form of older ones. */
  private readonly replaced = new Map<number, Form>();

  get count(): number {
    return this.named.size;
  }

  atom(name: string): Form {
    if (!this.named.has(name)) this.named.set(name, this.named.size);
    return atomForm(this.named.get(name) as number);
  }

  /** The form without the atoms that have been replaced. */
  reduced(form: Form): Form {
    if (![...form.keys()].some((atom) => this.replaced.has(atom))) return form;
    return this.reduced(
      sumOf([...form].map(([atom, weight]) => [weight, this.replaced.get(atom) ?? atomForm(atom)])),
    );
  }

  /** Uses the fact that `form` is 0 for every input. */
  learnZero(form: Form): void {
    const zero = this.reduced(form);
    const newest = Math.max(ONE, ...zero.keys());
    const weight = zero.get(newest);
    if (newest === ONE || (weight !== 1n && weight !== -1n)) return;
    this.replaced.set(
      newest,
      sumOf([
        [1n, atomForm(newest)],
        [-weight, zero],
      ]),
    );
  }

  /** ⌊form / 2⌋, for a form whose values lie in the interval. */
  half(form: Form, { low, high }: Interval): Form {
    const odd = [...form].filter(([atom, weight]) => atom !== ONE && (weight & 1n) === 1n);
    const whole = new Map([...form].map(([atom, weight]) => [atom, weight >> 1n] as const));
    const atoms = odd.map(([atom]) => atom).sort((a, b) => a - b);
    const half = atoms.length > 0 ? this.atom(`half ${atoms.join()}`) : new Map();
    // With r the sum of the odd atoms, ⌊(r + 1) / 2⌋ = r − ⌊r / 2⌋.
    const carries = ((form.get(ONE) ?? 0n) & 1n) === 1n;
    const result = sumOf([
      [1n, whole],
      [carries ? -1n : 1n, half],
      [BigInt(carries), new Map(atoms.map((atom) => [atom, 1n]))],
    ]);
    if (high - low > 1n) return this.reduced(result);
    // Over two neighbouring values, halving is linear.
    const slope = (high >> 1n) - (low >> 1n);
    const line = sumOf([
      [slope, form],
      [(low >> 1n) - slope * low, atomForm(ONE)],
    ]);
    this.learnZero(
      sumOf([
        [1n, result],
        [-1n, line],
      ]),
    );
    return this.reduced(line);
  }
}
