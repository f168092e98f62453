import { digitCount } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import type { Random } from '../../math/random.js';
import {
  type Binomial,
  ChainMoves,
  laneHash,
  multiplyByBinomial,
  POWERS_OF_TWO,
  TABLE_ADDERS,
} from './chain-moves.js';
import { adderCost, inverterCost } from './cost.js';
import { bitsOf, rowDigits } from './digits.js';
import { ElementSet, writePrimitive } from './element-set.js';
import { addLanes, type Element, factorUnit, type Product, timesUnit, type Unit } from './ring.js';

/** Larger coefficients would make the search's divisions inexact. */
export const CHAIN_BITS = 48;

/** Adders that one more digit, and one more bit, are expected to take. */
const PER_DIGIT = 0.7;
const PER_BIT = 0.45;

/** In LUTs a step, to lead a search to other chains. */
const NOISE = 150;

/** A chain read backwards: the element that is left to make, and the adder that makes its parent from it. */
interface Link {
  element: Element;
  parent: Link | null;
  /** The adder adds this digit times the input, or else multiplies by one plus this unit. */
  unit: Unit;
  multiplies: boolean;
  /** For one lane, of all the adders from here to the target. */
  cost: number;
  /** Adders that are known to be enough for `element`. */
  enough: number;
  rank: number;
}

/** Many times quicker than `slice` or `Array.from` on a short typed array. */
function copyOf(values: Float64Array): Element {
  const copy = [0.5];
  for (let lane = 0; lane < values.length; lane++) copy[lane] = values[lane];
  return copy;
}

const rings = new Map<number, { moves: ChainMoves; seen: ElementSet }>();

/**
 * A beam search from the target down to 1. Each step takes off a digit or divides by a binomial, as Bernstein
 * (1986) does for integers, and a table of the shortest chains sees the last three steps.
 */
class ChainSearch {
  private readonly moves: ChainMoves;
  private readonly seen: ElementSet;
  private readonly child: Float64Array;
  private readonly primitive: Float64Array;
  private next: Link[] = [];
  /** A child must rank below this to enter the beam. */
  private cutoff = Infinity;
  /** The fewest adders that any child of this level is known to need at most. */
  private enough: number;

  constructor(
    private readonly target: Element,
    private readonly width: number,
    private readonly inputWidth: number,
    private readonly random?: Random,
  ) {
    const size = target.length;
    const ring = rings.get(size) ?? { moves: new ChainMoves(size), seen: new ElementSet(size) };
    rings.set(size, ring);
    ({ moves: this.moves, seen: this.seen } = ring);
    [this.child, this.primitive] = range(2).map(() => new Float64Array(size));
    this.enough = Math.min(rowDigits(target) - 1, this.moves.tabledAdders(Float64Array.from(target)));
  }

  /** The link that holds 1, or null if the table promised a chain that these steps cannot retrace. */
  run(): Link | null {
    const element = copyOf(Float64Array.from(this.target));
    const unit = { shift: 0, turn: 0 };
    let beam: Link[] = [
      { element, parent: null, unit, multiplies: false, cost: 0, enough: this.enough, rank: 0 },
    ];
    while (this.enough > 0) {
      this.enough--;
      this.next = [];
      this.cutoff = Infinity;
      this.seen.clear();
      for (const link of beam) this.expand(link);
      beam = this.trimmed();
      if (beam.length === 0) return null;
      this.enough = beam.reduce((least, link) => Math.min(least, link.enough), Infinity);
    }
    return beam[0];
  }

  private trimmed(): Link[] {
    const width = this.enough <= TABLE_ADDERS ? Math.min(this.width, 6) : this.width;
    const links = this.next.filter((link) => this.enough > TABLE_ADDERS || link.enough <= this.enough);
    links.sort((a, b) => a.rank - b.rank);
    if (links.length >= width) this.cutoff = links[width - 1].rank;
    return (this.next = links.slice(0, width));
  }

  private expand(link: Link): void {
    const { child, moves } = this;
    const { element } = link;
    const size = element.length;
    let [gain, digits, hash] = [0, 0, 0];
    for (let lane = 0; lane < size; lane++) {
      gain += Math.abs(element[lane]);
      digits += digitCount(element[lane]);
      hash += laneHash(element[lane]);
    }
    const growth = Math.log2(gain);
    const top = bitsOf(element[0]);
    for (let shift = 0; shift <= top; shift++) {
      for (const binomial of moves.binomialsAt(shift)) {
        if (this.divide(element, binomial)) this.consider(link, growth, shift, binomial.turn, binomial);
      }
    }
    for (let lane = 0; lane < size; lane++) {
      const otherDigits = digits - digitCount(element[lane]);
      const otherHash = hash - laneHash(element[lane]);
      for (let move = 2 * top + 1; move >= 0; move--) {
        const shift = move >> 1;
        const value = element[lane] - (move & 1 ? -1 : 1) * POWERS_OF_TWO[shift];
        const enough = otherDigits + digitCount(value) - 1;
        if (shift > 0 && enough > this.enough && !moves.mayHold(otherHash + laneHash(value))) {
          if (this.enough <= TABLE_ADDERS) continue;
          const cost = link.cost + adderCost(this.inputWidth, growth, shift);
          if (this.rankOf(enough, top, cost) >= this.cutoff) continue;
        }
        for (let other = 0; other < size; other++) child[other] = other === lane ? value : element[other];
        this.consider(link, growth, shift, lane + (move & 1) * size, null);
      }
    }
  }

  /** In adders: those spent, and a guess at the rest. Short elements have more ways to factor. */
  private rankOf(enough: number, bits: number, cost: number): number {
    const guess =
      enough <= TABLE_ADDERS ? enough : TABLE_ADDERS + PER_DIGIT * (enough - TABLE_ADDERS) + PER_BIT * bits;
    return guess + cost / adderCost(this.inputWidth, 4, 0);
  }

  /** Leaves the quotient in `child` if it is whole. */
  private divide(element: Element, { shift, turn, inverse }: Binomial): boolean {
    const { child, primitive: product } = this;
    const size = element.length;
    for (let lane = 0; lane < size; lane++) {
      let value = 0;
      for (let other = 0; other < size; other++) value += inverse[lane * size + other] * element[other];
      child[lane] = Math.floor(value + 0.5);
      if (Math.abs(value - child[lane]) > 0.02) return false;
    }
    multiplyByBinomial(child, shift, turn, product);
    const scale = product[0] / element[0];
    for (let lane = 1; lane < size; lane++) if (product[lane] !== scale * element[lane]) return false;
    return scale === 1 || scale === 2;
  }

  private consider(
    parent: Link,
    growth: number,
    shift: number,
    turn: number,
    binomial: Binomial | null,
  ): void {
    const { child, primitive, moves } = this;
    const twos = writePrimitive(child, primitive);
    if (twos < 0) return;
    let digits = 0;
    for (let lane = 0; lane < child.length; lane++) digits += digitCount(primitive[lane]);
    const tabled = digits > 3 && digits <= 2 ** TABLE_ADDERS ? moves.tabledAdders(primitive) : Infinity;
    const enough = Math.min(digits - 1, tabled);
    if (this.enough <= TABLE_ADDERS && enough > this.enough) return;
    const inverters = binomial
      ? (binomial.inverters / child.length) * inverterCost(this.inputWidth, growth - shift)
      : 0;
    const cost =
      parent.cost +
      adderCost(this.inputWidth, growth, Math.max(shift, twos)) +
      inverters +
      (this.random ? NOISE * this.random.next() : 0);
    const rank = this.rankOf(enough, bitsOf(primitive[0]), cost);
    if (rank >= this.cutoff && enough >= this.enough) return;
    if (enough > TABLE_ADDERS && !this.seen.add(primitive)) return;
    this.enough = Math.min(this.enough, enough);
    const multiplies = binomial !== null;
    this.next.push({
      element: copyOf(primitive),
      parent,
      unit: { shift, turn },
      multiplies,
      cost,
      enough,
      rank,
    });
    if (this.next.length >= 2 * this.width + 8) this.trimmed();
  }
}

/** The unit that takes a link's own result to its parent's element, or its element to the adder's operand. */
function unitOf({ element, unit, multiplies }: Link, parent: Element): Unit {
  const size = element.length;
  if (multiplies) {
    const product = new Float64Array(size);
    multiplyByBinomial(Float64Array.from(element), unit.shift, unit.turn, product);
    const { shift, turn } = factorUnit([...product]).unit;
    return { shift: -shift, turn: -turn };
  }
  const rest = [...parent];
  rest[unit.turn % size] -= (unit.turn < size ? 1 : -1) * 2 ** unit.shift;
  return factorUnit(rest).unit;
}

/** A chain of adders on each lane that multiplies by a primitive element; wider beams find shorter chains. With `random`, each call finds another, and its cost means nothing. */
export function searchChain(
  target: Element,
  width: number,
  inputWidth: number,
  random?: Random,
): Product | null {
  const first = new ChainSearch(target, width, inputWidth, random).run();
  if (!first) return null;
  return {
    cost: first.cost * target.length,
    build(builder, input) {
      let lanes = input;
      for (let link = first; link.parent; link = link.parent) {
        const unit = unitOf(link, link.parent.element);
        lanes = link.multiplies
          ? timesUnit(addLanes(builder, lanes, timesUnit(lanes, link.unit)), unit)
          : addLanes(builder, timesUnit(lanes, unit), timesUnit(input, link.unit));
      }
      return lanes;
    },
  };
}
