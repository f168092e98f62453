import { clamp, type Interval, signedInterval } from '../../../generator/math/integers.js';
import { combined, type Enclosure, type Sample, Sources, UNIT } from './enclosures.js';
import { atomForm, Atoms, commonPower, type Form, ONE, sumOf } from './forms.js';

/** One function of the inputs, up to a sign, a power of two and a constant. Its interval narrows as more is learnt. */
interface Quantity {
  id: number;
  form: Form;
  interval: Interval;
  enclosure: Enclosure;
}

/** scale · quantity + offset: an exact integer for every input. A constant has the scale 0. */
export interface Value {
  quantity: Quantity;
  scale: bigint;
  offset: bigint;
}

export type Sum = readonly (readonly [weight: bigint, value: Value])[];

const NOTHING: Quantity = {
  id: -1,
  form: new Map(),
  interval: { low: 0n, high: 0n },
  enclosure: combined([]),
};

export const constant = (offset: bigint): Value => ({ quantity: NOTHING, scale: 0n, offset });
export const isConstant = ({ scale }: Value): boolean => scale === 0n;
export const keyOf = ({ quantity, scale, offset }: Value): string => `${scale}*${quantity.id}+${offset}`;

/** −value − 1, whose bits are the value's, inverted. */
export function complement({ quantity, scale, offset }: Value): Value {
  return { quantity, scale: -scale, offset: -offset - 1n };
}

function ordered(...ends: bigint[]): Interval {
  return { low: ends.reduce((a, b) => (b < a ? b : a)), high: ends.reduce((a, b) => (b > a ? b : a)) };
}

export function intervalOf({ quantity: { interval }, scale, offset }: Value): Interval {
  return ordered(scale * interval.low + offset, scale * interval.high + offset);
}

export function fits(value: Value, { low, high }: Interval): boolean {
  const own = intervalOf(value);
  return own.low >= low && own.high <= high;
}

function enclosureOf({ quantity, scale, offset }: Value): Enclosure {
  return combined([
    [scale, quantity.enclosure],
    [offset, UNIT],
  ]);
}

/** Takes in the fact that the value lies in the interval. */
export function narrow({ quantity, scale, offset }: Value, { low, high }: Interval): void {
  if (scale === 0n) return;
  const ends = scale > 0n ? [low - offset, high - offset] : [offset - high, offset - low];
  const shift = BigInt((scale > 0n ? scale : -scale).toString(2).length - 1);
  const known = quantity.interval;
  quantity.interval = { low: clamp(-(-ends[0] >> shift), known), high: clamp(ends[1] >> shift, known) };
}

/** Exact arithmetic on functions of the inputs. Values with one form are equal for every input. */
export class Algebra {
  private readonly atoms = new Atoms();
  private readonly sources = new Sources();
  private readonly quantities = new Map<string, Quantity>();
  private readonly floors = new Map<string, Value>();

  /** `onGrowth` hears how many more weights are kept, and may throw. */
  constructor(private readonly onGrowth: (weights: number) => void = () => undefined) {}

  /** A number of which nothing is known but its range. */
  variable(interval: Interval, sample?: Sample): Value {
    const form = this.atoms.atom(`variable ${this.atoms.count}`);
    return this.valueOf(form, interval, () => this.sources.add(interval, sample));
  }

  sum(parts: Sum, offset = 0n): Value {
    const interval = { low: offset, high: offset };
    for (const [weight, value] of parts) {
      const { low, high } = intervalOf(value);
      interval.low += weight * (weight > 0n ? low : high);
      interval.high += weight * (weight > 0n ? high : low);
    }
    const all: Sum = [...parts.filter(([weight]) => weight !== 0n), [1n, constant(offset)]];
    return this.valueOf(this.formOf(all), interval, () =>
      combined(
        all.flatMap(([weight, { quantity, scale, offset: own }]) => [
          [weight * scale, quantity.enclosure],
          [weight * own, UNIT],
        ]),
      ),
    );
  }

  /** ⌊value / 2^shift⌋ */
  floor(value: Value, shift: number): Value {
    const divisor = 1n << BigInt(shift);
    if (value.scale % divisor === 0n)
      return { ...value, scale: value.scale / divisor, offset: value.offset >> BigInt(shift) };
    const key = `${keyOf(value)}>>${shift}`;
    if (!this.floors.has(key)) this.floors.set(key, this.halved(value, shift));
    return this.floors.get(key) as Value;
  }

  /** The value, clipped to `width` signed bits. */
  clip(value: Value, width: number): Value {
    const limits = signedInterval(width);
    if (fits(value, limits)) return value;
    const { low, high } = intervalOf(value);
    return this.opaque(`clip ${width} ${keyOf(value)}`, ordered(clamp(low, limits), clamp(high, limits)));
  }

  product(left: Value, right: Value): Value {
    const parts: [bigint, Value][] = [
      [right.offset, { ...left, offset: 0n }],
      [left.offset, right],
    ];
    if (isConstant(left) || isConstant(right)) return this.sum(parts);
    const [a, b] = [left.quantity, right.quantity].sort((x, y) => x.id - y.id);
    const [x, y] = [a.interval, b.interval];
    const mixed = a === b ? [0n] : [x.low * y.high, x.high * y.low];
    const product = this.opaque(`product ${a.id} ${b.id}`, ordered(x.low * y.low, x.high * y.high, ...mixed));
    return this.sum([...parts, [left.scale * right.scale, product]]);
  }

  /**
   * The value of the vector before, or 0 after reset. `byMode` has it for each `in_type` that that vector may have had.
   * If it is 0 for inputs of 0, reset is like a past of zeros, and what is known of the value holds for its delay too.
   */
  delay(byMode: Value[], isZeroAtRest: boolean): Value {
    const numbers = byMode.flatMap(({ scale, offset }) => [scale, offset]);
    const first = numbers.find((number) => number !== 0n);
    if (first === undefined) return constant(0n);
    const common = commonPower(numbers) * (first < 0n ? -1n : 1n);
    const units = byMode.map((one) => ({ ...one, scale: one.scale / common, offset: one.offset / common }));
    const keys = units.map(keyOf);
    const interval = ordered(0n, ...units.map(intervalOf).flatMap(({ low, high }) => [low, high]));
    const held = this.valueOf(this.atoms.atom(`delay ${keys.join()}`), interval, () =>
      isZeroAtRest && new Set(keys).size === 1
        ? this.sources.previous(enclosureOf(units[0]))
        : this.sources.add(interval),
    );
    return this.sum([[common, held]]);
  }

  /** Takes in the fact that the sum is 0 for every input. */
  learnZero(parts: Sum): void {
    this.atoms.learnZero(this.formOf(parts));
  }

  /** Takes in the fact that `rounded` is within a half of `exact` / 2^shift. */
  learnNearest(rounded: Value, exact: Value, shift: number): void {
    const { quantity, scale, offset } = rounded;
    const unit = 1n << BigInt(shift);
    if (isConstant(rounded) || exact.scale % unit === 0n) return;
    const error = this.sources.add({ low: -unit / 2n, high: unit / 2n });
    quantity.enclosure = combined(
      [
        [1n, enclosureOf(exact)],
        [1n, error],
        [-offset * unit, UNIT],
      ],
      scale * unit,
    );
  }

  /** Makes right shifts be worked out again, with all that has been learnt since. */
  forgetShifts(): void {
    this.floors.clear();
  }

  /** Whether the sum is a multiple of 2^width for every input. */
  isMultiple(parts: Sum, width: number): boolean {
    return [...this.formOf(parts).values()].every((weight) => BigInt.asUintN(width, weight) === 0n);
  }

  /** The inputs that take the value towards its greatest, for a search of counterexamples. */
  slopes(value: Value): (Sample & { rises: boolean })[] {
    return this.sources.slopes(enclosureOf(value));
  }

  private formOf(parts: Sum): Form {
    return this.atoms.reduced(
      sumOf(
        parts.flatMap(([weight, { quantity, scale, offset }]) => [
          [weight * scale, quantity.form],
          [weight * offset, atomForm(ONE)],
        ]),
      ),
    );
  }

  private opaque(name: string, interval: Interval): Value {
    return this.valueOf(this.atoms.reduced(this.atoms.atom(name)), interval, () =>
      this.sources.add(interval),
    );
  }

  private halved(value: Value, shift: number): Value {
    const whole = this.formOf([[1n, value]]);
    let [form, interval] = [whole, intervalOf(value)];
    for (let step = 0; step < shift; step++) {
      form = this.atoms.half(form, interval);
      interval = { low: interval.low >> 1n, high: interval.high >> 1n };
    }
    const divisor = 1n << BigInt(shift);
    return this.valueOf(form, interval, () => {
      const span = { low: 0n, high: divisor - 1n };
      const lost = sumOf([
        [1n, whole],
        [-divisor, form],
      ]);
      const remainder = this.valueOf(this.atoms.reduced(lost), span);
      return combined(
        [
          [1n, enclosureOf(value)],
          [-1n, enclosureOf(remainder)],
        ],
        divisor,
      );
    });
  }

  /** The value of a form that lies in `interval`. If it is new and has no `enclose`, it becomes a source. */
  private valueOf(form: Form, interval: Interval, enclose?: () => Enclosure): Value {
    const offset = form.get(ONE) ?? 0n;
    const terms = [...form].filter(([atom]) => atom !== ONE).sort(([a], [b]) => a - b);
    if (terms.length === 0) return constant(offset);
    const scale = commonPower(terms.map(([, weight]) => weight)) * (terms[0][1] < 0n ? -1n : 1n);
    const own = new Map(terms.map(([atom, weight]) => [atom, weight / scale]));
    const key = [...own].join(';');
    if (!this.quantities.has(key)) {
      // Division rounds towards 0, which keeps every whole quotient between the ends.
      const span = ordered((interval.low - offset) / scale, (interval.high - offset) / scale);
      const enclosure = enclose
        ? combined(
            [
              [1n, enclose()],
              [-offset, UNIT],
            ],
            scale,
          )
        : this.sources.add(span);
      this.onGrowth(own.size + enclosure.weights.size);
      // A floor's remainder can be the same quantity, and is then there by now.
      if (!this.quantities.has(key))
        this.quantities.set(key, {
          id: this.quantities.size,
          form: own,
          interval: this.sources.bounds(enclosure),
          enclosure,
        });
    }
    const value = { quantity: this.quantities.get(key) as Quantity, scale, offset };
    narrow(value, interval);
    return value;
  }
}
