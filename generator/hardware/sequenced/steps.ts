import { largest, range } from '../../math/matrix.js';
import type { Index } from '../../plan/loops.js';
import { type Multiplier, needsCarry, slicesOf, wordSlices } from './multiplier.js';
import type { Finish, Multiply, Operand, Step, Weight } from './program.js';

/** weight · word; with a `table` or `times`, the weight is a sign for that entry or that word. */
export interface Term extends Operand {
  weight: bigint;
  table?: { which: number; entry: Index };
  times?: Index;
}

export interface Sum extends Finish {
  to: Index;
  terms: Term[];
}

export interface Slicing {
  multiplier: Multiplier;
  /** The shifts that the datapath has, least first. A sum of constants is scaled up to one of them. */
  taps: number[];
  /** Slices in each entry of a table. Only a core that has tables can negate a word. */
  tableSlices?: number;
}

/** The least shift in `taps` that is enough, with the weights scaled to it. */
function atTap(sum: Sum, { taps }: Slicing): Sum {
  const shift = taps.find((tap) => tap >= sum.shift) as number;
  const bits = BigInt(shift - sum.shift);
  if (bits === 0n) return sum;
  return { ...sum, shift, terms: sum.terms.map((term) => ({ ...term, weight: term.weight << bits })) };
}

/** A term's slices, lowest first, and whether they apply to the negated word. */
function sliced({ weight, table, times }: Term, slicing: Slicing): { slices: Weight[]; negate: boolean } {
  const { multiplier, tableSlices } = slicing;
  if (times) return { slices: range(wordSlices(multiplier)).map((latched) => ({ latched })), negate: false };
  if (table) {
    const slices = range(tableSlices ?? 0).map((slice) => ({
      table: table.which,
      entry: table.entry,
      slice,
    }));
    return { slices, negate: weight < 0n };
  }
  const slices = slicesOf(weight, multiplier);
  const opposite = tableSlices && slices.length > 1 ? slicesOf(-weight, multiplier) : slices;
  return opposite.length < slices.length ? { slices: opposite, negate: true } : { slices, negate: false };
}

/** Horner's rule over the slices, highest first. A slice of zero takes no step, unless one must move the sum up. */
function horner(terms: Term[], slicing: Slicing, start: Multiply['onto']): Multiply[] {
  const all = terms.map((term) => ({ term, ...sliced(term, slicing) }));
  const levels = largest(
    all.map(({ slices }) => slices.length),
    1,
  );
  const steps: Multiply[] = [];
  for (let level = levels - 1; level >= 0; level--) {
    const first = steps.length;
    const onto = (): Multiply['onto'] =>
      first === 0 && steps.length === 0 ? start : steps.length === first ? 'shifted' : 'same';
    for (const { term, slices, negate } of all) {
      const { from, mode, held } = term;
      if (slices[level])
        steps.push({ action: 'multiply', onto: onto(), from, mode, held, negate, weight: slices[level] });
    }
    // Any word will do that is not unknown, and the first that is loaded never is.
    if (steps.length === first) steps.push({ action: 'multiply', onto: onto(), from: [], weight: 0 });
  }
  return steps;
}

const keyOf = ({ from, mode, held, table }: Term): string =>
  `${from} ${mode} ${held} ${table?.which} ${table?.entry}`;

/** The steps that turn the sum before into this one, as a + b gives a − b, if each takes one slice. */
function continued(sum: Sum, before: Sum, sign: bigint, slicing: Slicing): Multiply[] | undefined {
  const rest = new Map<string, Term>();
  for (const [terms, factor] of [
    [sum.terms, 1n],
    [before.terms, -sign],
  ] as const) {
    for (const term of terms)
      rest.set(keyOf(term), {
        ...term,
        weight: (rest.get(keyOf(term))?.weight ?? 0n) + factor * term.weight,
      });
  }
  const terms = [...rest.values()].filter(({ weight }) => weight !== 0n);
  if (terms.some((term) => term.table || sliced(term, slicing).slices.length > 1)) return undefined;
  const steps = horner(terms, slicing, sign < 0n ? 'negated' : 'same');
  return sign < 0n && needsCarry(steps[0].weight as number, slicing.multiplier) ? undefined : steps;
}

/** Longer sums seldom share most of their terms, and take long to compare. */
const LONGEST_CONTINUED = 8;

/** The steps of a sum. `previous` is the sum that the accumulator still holds. */
export function stepsOf(given: Sum, slicing: Slicing, previous?: Sum): Step[] {
  const sum = atTap(given, slicing);
  const { terms, ...write } = sum;
  const isPlain = (one: Sum): boolean => one.terms.length <= LONGEST_CONTINUED && !one.terms[0]?.times;
  const before = previous && isPlain(previous) && isPlain(sum) && atTap(previous, slicing);
  const ways = before ? [1n, -1n].map((sign) => continued(sum, before, sign, slicing)) : [];
  const steps = ways.reduce<Multiply[]>(
    (best, way) => (way && way.length < best.length ? way : best),
    horner(terms, slicing, 'zero'),
  );
  steps[steps.length - 1].write = write;
  const factor = terms[0]?.times;
  return factor ? [{ action: 'latch', from: factor }, ...steps] : steps;
}
