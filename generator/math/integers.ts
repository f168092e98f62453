/** Both ends are included. */
export interface Interval {
  low: bigint;
  high: bigint;
}

export function signedInterval(width: number): Interval {
  const half = 1n << BigInt(width - 1);
  return { low: -half, high: half - 1n };
}

/** Two's complement bits that hold every value of the interval. */
export function signedWidth({ low, high }: Interval): number {
  const bits = (value: bigint): number => (value <= 0n ? 0 : value.toString(2).length);
  return 1 + Math.max(bits(high), bits(~low));
}

export function clamp(value: bigint, { low, high }: Interval): bigint {
  return value < low ? low : value > high ? high : value;
}

export function isPowerOfTwo(value: number): boolean {
  return value >= 1 && 2 ** Math.round(Math.log2(value)) === value;
}

/** One term ±2^shift of a sum of powers of two. */
export interface SignedDigit {
  shift: number;
  sign: 1 | -1;
}

/** The canonical signed digits of a safe integer, lowest first: the fewest terms ±2^shift that sum to it. */
export function signedDigits(value: number): SignedDigit[] {
  const digits: SignedDigit[] = [];
  for (let rest = value, shift = 0; rest !== 0; rest /= 2, shift++) {
    if (rest % 2 === 0) continue;
    const sign = ((rest % 4) + 4) % 4 === 1 ? 1 : -1;
    digits.push({ shift, sign });
    rest -= sign;
  }
  return digits;
}

const WORD = 2 ** 26;

/** Of a 32-bit word. */
export function countOnes(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The length of `signedDigits(value)`, without building it: the ones of 3v xor v. */
export function digitCount(value: number): number {
  const size = Math.abs(value);
  if (size < WORD) return countOnes((3 * size) ^ size);
  const high = Math.floor(size / WORD);
  const low = size - high * WORD;
  return countOnes(((3 * low) ^ low) & (WORD - 1)) + countOnes((3 * high + ((3 * low) >> 26)) ^ high);
}

/** Bits of a counter that reaches `value`; at least one. */
export function bitsFor(value: number | bigint): number {
  return value.toString(2).length;
}
