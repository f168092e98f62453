import { range } from '../../../generator/math/matrix.js';
import { type Algebra, complement, constant, intervalOf, isConstant, narrow, type Value } from './values.js';

/** A constant, or one bit of a value in two's complement. Vectors have their lowest bit first. */
export type Bit = 0 | 1 | { word: Value; index: number };

export const isKnown = (bit: Bit): bit is 0 | 1 => typeof bit === 'number';

export function bitsOf(word: Value, count: number): Bit[] {
  return range(count).map((index) =>
    isConstant(word) ? (Number((word.offset >> BigInt(index)) & 1n) as 0 | 1) : { word, index },
  );
}

export function not(bit: Bit): Bit {
  return isKnown(bit) ? ((1 - bit) as 0 | 1) : { word: complement(bit.word), index: bit.index };
}

/** Whether `upper` lies so many places above `lower` in one word. */
function isAbove(upper: Bit, lower: Bit, places: number): boolean {
  if (isKnown(upper) || isKnown(lower)) return places === 0 && upper === lower;
  const [a, b] = [upper.word, lower.word];
  return (
    upper.index === lower.index + places &&
    a.quantity === b.quantity &&
    a.scale === b.scale &&
    a.offset === b.offset
  );
}

export const isSame = (a: Bit, b: Bit): boolean => isAbove(a, b, 0);

/** The unsigned number that the constant bits make, with `unknown` for each of the others. */
export function numberOf(bits: readonly Bit[], unknown = 0): bigint {
  return BigInt(
    `0b0${bits
      .map((bit) => (isKnown(bit) ? bit : unknown))
      .reverse()
      .join('')}`,
  );
}

/** Turns vectors of bits back into values. Each step is an identity, whatever the bits are. */
export class Words {
  /** Values that may not fit the bits that carry them. */
  readonly overflows: Value[] = [];

  constructor(readonly algebra: Algebra) {}

  /** A new bit of which nothing is known. */
  anyBit(): Bit {
    return { word: this.algebra.variable({ low: 0n, high: 1n }), index: 0 };
  }

  unsigned(bits: readonly Bit[]): Value {
    return this.joined([...bits, 0]);
  }

  signed(bits: readonly Bit[]): Value {
    const top = bits[bits.length - 1];
    const width = bits.findLastIndex((bit) => !isSame(bit, top)) + 2;
    const value = this.joined(bits.slice(0, width));
    const [half, places] = [1n << BigInt(width - 1), BigInt(width)];
    const { low, high } = intervalOf(value);
    const [least, most] = [low, high].map((end) => (end + half) >> places);
    if (least === most) return { ...value, offset: value.offset - (least << places) };
    this.overflows.push(value);
    const wraps = this.algebra.floor({ ...value, offset: value.offset + half }, width);
    const wrapped = this.algebra.sum([
      [1n, value],
      [-2n * half, wraps],
    ]);
    narrow(wrapped, { low: -half, high: half - 1n });
    return wrapped;
  }

  /** A value whose lowest bits these are. An operator of that width needs no more. */
  modular(bits: readonly Bit[]): Value {
    const isExtended = bits.length > 1 && isSame(bits[bits.length - 1], bits[bits.length - 2]);
    return isExtended ? this.signed(bits) : this.joined(bits);
  }

  /** Whether any bit is 1: ⌈bits / 2^n⌉. */
  any(bits: readonly Bit[]): Bit {
    if (bits.includes(1)) return 1;
    const open = bits.filter((bit) => bit !== 0);
    if (open.length <= 1) return open[0] ?? 0;
    const value = this.unsigned(bits);
    const raised = { ...value, offset: value.offset + (1n << BigInt(bits.length)) - 1n };
    return bitsOf(this.algebra.floor(raised, bits.length), 1)[0];
  }

  and(a: Bit, b: Bit): Bit {
    if (a === 0 || b === 0) return 0;
    return a === 1 ? b : b === 1 ? a : bitsOf(this.algebra.floor(this.count(a, b), 1), 1)[0];
  }

  or(a: Bit, b: Bit): Bit {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Bit, b: Bit): Bit {
    if (isKnown(a)) return a === 1 ? not(b) : b;
    return isKnown(b) ? this.xor(b, a) : bitsOf(this.count(a, b), 1)[0];
  }

  private count(...bits: Bit[]): Value {
    return this.algebra.sum(bits.map((bit) => [1n, this.unsigned([bit])]));
  }

  /** Bits i … j − 1 of v are ⌊v / 2^i⌋ − 2^(j−i) · ⌊v / 2^j⌋. The top slice keeps what lies above it. */
  private joined(bits: readonly Bit[]): Value {
    if (bits.every(isKnown)) return constant(numberOf(bits));
    const parts: [bigint, Value][] = [];
    let [above, below] = [{ low: 0n, high: 0n }, bits];
    for (let start = 0, end = 1; start < bits.length; start = end++) {
      const first = bits[start];
      if (isKnown(first)) continue;
      while (end < bits.length && isAbove(bits[end], first, end - start)) end++;
      const part: [bigint, Value] = [1n << BigInt(start), this.algebra.floor(first.word, first.index)];
      parts.push(part);
      if (end < bits.length) {
        parts.push([-1n << BigInt(end), this.algebra.floor(first.word, first.index + end - start)]);
      } else {
        const { low, high } = intervalOf(part[1]);
        [above, below] = [{ low: low * part[0], high: high * part[0] }, bits.slice(0, start)];
      }
    }
    const value = this.algebra.sum(parts, numberOf(bits));
    narrow(value, { low: above.low + numberOf(below), high: above.high + numberOf(below, 1) });
    return value;
  }
}
