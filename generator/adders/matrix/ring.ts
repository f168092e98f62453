import { negated, NetworkBuilder, scaled, type Signal } from './builder.js';
import { commonTwos } from './digits.js';

/**
 * A polynomial modulo z^n + 1, lowest power first. Multiplying by it is a negacyclic n × n matrix: a constant
 * for n = 1, a plane rotation for n = 2. Multiplying by a unit ±2^k·z^t is only wiring.
 */
export type Element = number[];

/** 2^shift · z^turn, where z^n = −1 makes the turn count modulo 2n. */
export interface Unit {
  shift: number;
  turn: number;
}

/** A way to multiply by an element, not yet built. */
export interface Product {
  /** In the units of `adderCost`. */
  cost: number;
  build(builder: NetworkBuilder, lanes: Signal[]): Signal[];
}

function rotate<T>(lanes: T[], turn: number, negate: (lane: T) => T): T[] {
  const size = lanes.length;
  return lanes.map((_, lane) => {
    const source = (((lane - turn) % (2 * size)) + 2 * size) % (2 * size);
    return source < size ? lanes[source] : negate(lanes[source - size]);
  });
}

/** element · z^turn */
export function turned(element: Element, turn: number): Element {
  return rotate(element, turn, (value) => 0 - value);
}

export function timesUnit(lanes: Signal[], { shift = 0, turn }: { shift?: number; turn: number }): Signal[] {
  return rotate(lanes, turn, negated).map((lane) => scaled(lane, shift));
}

export function addLanes(builder: NetworkBuilder, left: Signal[], right: Signal[], role?: string): Signal[] {
  return left.map((lane, index) => builder.add(lane, right[index], role));
}

/** The turn that undoes to the greatest rotation, in dictionary order, of the first `size` values. */
export function leadingTurn(values: ArrayLike<number>, size: number): number {
  let best = values[0] < 0 ? size : 0;
  let top = Math.abs(values[0]);
  for (let lane = 1; lane < size; lane++) {
    const magnitude = Math.abs(values[lane]);
    if (magnitude < top) continue;
    const turn = values[lane] < 0 ? lane + size : lane;
    let lead = magnitude - top;
    for (let offset = 1; lead === 0 && offset < size; offset++) {
      lead = coefficient(values, size, turn + offset) - coefficient(values, size, best + offset);
    }
    if (lead <= 0) continue;
    best = turn;
    top = magnitude;
  }
  return best;
}

/** The coefficient of z^power, for a power below 3n. */
export function coefficient(values: ArrayLike<number>, size: number, power: number): number {
  return power < size
    ? values[power]
    : power < 2 * size
      ? 0 - values[power - size]
      : values[power - 2 * size];
}

/** element = unit · primitive, with one primitive for all the elements that differ by a unit. */
export function factorUnit(element: Element): { unit: Unit; primitive: Element } {
  const unit = { shift: commonTwos(element), turn: leadingTurn(element, element.length) };
  return { unit, primitive: turned(element, -unit.turn).map((value) => value / 2 ** unit.shift) };
}
