import { modulo } from '../../math/primes.js';

// A digit-serial circuit. Time runs in frames of `clocks` clocks, and a frame carries one vector: every word of it
// passes a digit a clock, lowest first, as its value modulo 2^bits. No frame's result depends on another's bits.

/** Known for a whole frame: it holds a vector; none did since reset; or its mode is one of these, which exclude 0. */
export type FrameFact = 'live' | 'fresh' | number[];

/** A cell's bit of `age` clocks ago. Before retiming, a negative age looks ahead. */
export interface Tap {
  is: 'tap';
  cell: number;
  lane: number;
  age: number;
}

export type Leaf =
  | Tap
  | { is: 'constant'; value: boolean }
  | { is: 'port'; index: number }
  /** One character, 0 or 1, for each clock of a frame. */
  | { is: 'timing'; pattern: string }
  /** Of the frame that is read from clock `from` on. */
  | { is: 'frame'; fact: FrameFact; from: number };

export type Bit =
  | Leaf
  | { is: 'not'; of: Bit }
  | { is: 'any'; of: Bit[] }
  | { is: 'all'; of: Bit[] }
  | { is: 'mux'; when: Bit; high: Bit; low: Bit };

/** Makes a cell `bits` + `addend` + its carry, which becomes `carry` after each clock in which `last` is high. */
export interface Sum {
  addend: Bit[];
  carry: boolean;
  last: Bit;
  /** The cell shows the complement of the sum. */
  inverted: boolean;
}

/** It reads earlier cells, and its own past. */
export interface Cell {
  name: string;
  stage: string;
  note?: string;
  bits: Bit[];
  sum?: Sum;
  /** It is read only through a flip-flop, whose set or reset can then do its masking. */
  registered?: boolean;
  /** It keeps this graph node's operand from one vector to the next. */
  history?: number;
}

/** The first beat of a vector is on the input port in clock 0. The last cell shows the first output beat in its clock 0. */
export interface Circuit {
  clocks: number;
  digit: number;
  /** Of a word: a whole number of digits, at most one a clock. */
  bits: number;
  cells: Cell[];
}

/** A circuit that no longer looks ahead: each cell does its clock 0 in clock `times[cell]`. */
export interface TimedCircuit extends Circuit {
  times: number[];
}

export const constant = (value: boolean): Bit => ({ is: 'constant', value });
export const LOW = constant(false);

export const tap = (cell: number, lane: number, age = 0): Tap => ({ is: 'tap', cell, lane, age });

export function timing(clocks: number, isHigh: (clock: number) => boolean): Bit {
  const pattern = Array.from({ length: clocks }, (_, clock) => Number(isHigh(clock))).join('');
  return /01|10/.test(pattern) ? { is: 'timing', pattern } : constant(isHigh(0));
}

/** The pattern `age` clocks later. */
export function delayedPattern(pattern: string, age: number): string {
  const cut = modulo(-age, pattern.length);
  return pattern.slice(cut) + pattern.slice(0, cut);
}

export function not(bit: Bit): Bit {
  switch (bit.is) {
    case 'constant':
      return constant(!bit.value);
    case 'timing':
      return timing(bit.pattern.length, (clock) => bit.pattern[clock] === '0');
    case 'not':
      return bit.of;
    case 'mux':
      return { ...bit, high: not(bit.high), low: not(bit.low) };
    default:
      return { is: 'not', of: bit };
  }
}

/** A constant goes on the high side, as a flip-flop's set and reset are active high. */
export function mux(when: Bit, high: Bit, low: Bit): Bit {
  if (when.is === 'constant') return when.value ? high : low;
  if (low.is !== 'constant') return { is: 'mux', when, high, low };
  if (high.is !== 'constant') return { is: 'mux', when: not(when), high: low, low: high };
  return high.value === low.value ? low : high.value ? when : not(when);
}

export const any = (of: Bit[]): Bit => (of.length === 1 ? of[0] : { is: 'any', of });
export const all = (of: Bit[]): Bit => (of.length === 1 ? of[0] : { is: 'all', of });

export function mapLeaves(bit: Bit, change: (leaf: Leaf) => Bit): Bit {
  const map = (inner: Bit): Bit => mapLeaves(inner, change);
  switch (bit.is) {
    case 'not':
      return not(map(bit.of));
    case 'any':
    case 'all':
      return { is: bit.is, of: bit.of.map(map) };
    case 'mux':
      return mux(map(bit.when), map(bit.high), map(bit.low));
    default:
      return change(bit);
  }
}

export function mapCell(cell: Cell, change: (leaf: Leaf) => Bit): Cell {
  const map = (bit: Bit): Bit => mapLeaves(bit, change);
  const { bits, sum } = cell;
  return {
    ...cell,
    bits: bits.map(map),
    sum: sum && { ...sum, addend: sum.addend.map(map), last: map(sum.last) },
  };
}

export function leavesOf(bit: Bit): Leaf[] {
  if (bit.is === 'mux') return [bit.when, bit.high, bit.low].flatMap(leavesOf);
  return 'of' in bit ? [bit.of].flat().flatMap(leavesOf) : [bit];
}

export function cellLeaves({ bits, sum }: Cell): Leaf[] {
  return (sum ? [...bits, ...sum.addend, sum.last] : bits).flatMap(leavesOf);
}

export const tapsOf = (cell: Cell): Tap[] => cellLeaves(cell).filter((leaf) => leaf.is === 'tap');

/** The bit of `age` clocks ago. */
export function aged(bit: Bit, age: number): Bit {
  return mapLeaves(bit, (leaf) => {
    if (leaf.is === 'tap') return { ...leaf, age: leaf.age + age };
    return leaf.is === 'timing' ? { ...leaf, pattern: delayedPattern(leaf.pattern, age) } : leaf;
  });
}

/** What a cell's bit passes on with no gate: a wire, or a mask that its flip-flop applies. */
export function passedOn(bit: Bit, { registered }: Pick<Cell, 'registered'>): Bit {
  return registered && bit.is === 'mux' && bit.high.is === 'constant' ? bit.low : bit;
}
