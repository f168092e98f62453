import { range } from '../../math/matrix.js';
import { ElementSet, writePrimitive } from './element-set.js';

export const POWERS_OF_TWO = Float64Array.from(range(64), (power) => 2 ** power);

/** Adders of the longest chain in a table. */
export const TABLE_ADDERS = 3;

/** product = element · (1 + 2^shift · z^turn) */
export function multiplyByBinomial(
  element: Float64Array,
  shift: number,
  turn: number,
  product: Float64Array,
): void {
  const size = element.length;
  for (let lane = 0, target = turn; lane < size; lane++, target++) {
    if (target === 2 * size) target = 0;
    const moved = element[lane] * POWERS_OF_TWO[shift];
    if (target < size) product[target] = element[target] + moved;
    else product[target - size] = element[target - size] - moved;
  }
}

/** A factor 1 + 2^shift · z^turn, which costs one adder a lane. */
export interface Binomial {
  shift: number;
  turn: number;
  /** The matrix that divides by it, row after row; doubled when the shift is 0, since the factor then divides 2. */
  inverse: Float64Array;
  /** Cycles of lanes that need an operand both added and subtracted. */
  inverters: number;
}

/** With u = −2^shift·z^turn and u^L a number, 1/(1 − u) = (1 + u + … + u^(L−1)) / (1 − u^L). */
function binomialsOf(size: number, shift: number, turn: number): Binomial[] {
  let length = 1;
  while ((length * turn) % size !== 0) length++;
  const ratio = -(2 ** shift);
  const last = ratio ** length * (((length * turn) / size) % 2 === 0 ? 1 : -1);
  const inverters = ((length * turn) / size) % 2 === 0 ? 0 : size / length;
  const matrixOf = (weight: (power: number) => number): Float64Array => {
    const matrix = new Float64Array(size * size);
    for (const power of range(length)) {
      for (const lane of range(size)) {
        const target = (lane + power * turn) % (2 * size);
        matrix[(target % size) * size + lane] = (target < size ? 1 : -1) * ratio ** power * weight(power);
      }
    }
    return matrix;
  };
  if (last !== 1)
    return [{ shift, turn, inverters, inverse: matrixOf(() => (shift === 0 ? 2 : 1) / (1 - last)) }];
  if (length < size || size === 1) return [];
  // A zero divisor leaves one degree of freedom in the quotient: spend it on a zero in each lane in turn.
  const particular = matrixOf((power) => -power / length);
  const kernel = matrixOf(() => 1).subarray(0, size);
  return range(size).map((zero) => {
    const inverse = particular.map((entry, index) => {
      const sign = kernel[Math.floor(index / size)] * kernel[zero];
      return entry - sign * particular[zero * size + (index % size)];
    });
    return { shift, turn, inverters, inverse };
  });
}

/** Summed over the lanes, a hash that turning an element leaves alone. */
export function laneHash(value: number): number {
  const bits = Math.imul(value, 0x9e3779b1 | 0) * (value < 0 ? -1 : 1);
  return Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d) >>> 10;
}

function hashOf(element: Float64Array): number {
  let hash = 0;
  for (let lane = 0; lane < element.length; lane++) hash += laneHash(element[lane]);
  return hash;
}

/** What the chain search knows about one ring. It depends on the size alone. */
export class ChainMoves {
  /** Elements whose coefficients are all below this are in the table if `TABLE_ADDERS` make them. */
  readonly tableBound: number;
  readonly tableBits: number;
  private readonly table: ElementSet;
  /** How many elements of the table take at most 0, 1, 2 … adders. */
  private readonly levels: number[] = [1];
  /** A bit for the hash of each element of the table: most misses end here. */
  private readonly sieve = new Int32Array(2 ** 15);
  private readonly binomials: Binomial[][] = [];

  constructor(readonly size: number) {
    this.tableBits = [20, 12, 8][size - 1] ?? 7;
    this.tableBound = 2 ** this.tableBits;
    this.table = new ElementSet(size);
    this.table.add(Float64Array.from(range(size), (lane) => Number(lane === 0)));
    for (let adders = 1; adders <= TABLE_ADDERS; adders++) {
      this.extendTable(this.levels[adders - 2] ?? 0, this.levels[adders - 1]);
      this.levels.push(this.table.count);
    }
    const element = new Float64Array(size);
    for (let index = 0; index < this.table.count; index++) {
      this.table.read(index, element);
      const hash = hashOf(element);
      this.sieve[(hash >> 5) & 0x7fff] |= 1 << (hash & 31);
    }
  }

  mayHold(hash: number): boolean {
    return (this.sieve[(hash >> 5) & 0x7fff] & (1 << (hash & 31))) !== 0;
  }

  binomialsAt(shift: number): Binomial[] {
    // Without a shift, z^t and z^−t give the same factor up to a unit, and z^0 gives 2.
    const turns = (): number[] => (shift === 0 ? range(this.size).slice(1) : range(2 * this.size));
    return (this.binomials[shift] ??= turns().flatMap((turn) => binomialsOf(this.size, shift, turn)));
  }

  /** The adders of a primitive element's shortest chain, or Infinity if the table lacks it. */
  tabledAdders(element: Float64Array): number {
    if (element[0] >= this.tableBound || !this.mayHold(hashOf(element))) return Infinity;
    const index = this.table.find(element);
    if (index < 0) return Infinity;
    let adders = 0;
    while (index >= this.levels[adders]) adders++;
    return adders;
  }

  private extendTable(from: number, to: number): void {
    const { size } = this;
    const [parent, child, primitive] = range(3).map(() => new Float64Array(size));
    const admit = (mayBeEven: boolean): void => {
      const twos = writePrimitive(child, primitive);
      if ((mayBeEven ? twos >= 0 : twos === 0) && primitive[0] < this.tableBound) this.table.add(primitive);
    };
    const admitWithDigit = (parentShift: number, digitShift: number, turn: number): void => {
      for (let lane = 0; lane < size; lane++) child[lane] = parent[lane] * POWERS_OF_TWO[parentShift];
      child[turn % size] += (turn < size ? 1 : -1) * POWERS_OF_TWO[digitShift];
      admit(false);
    };
    for (let index = from; index < to; index++) {
      this.table.read(index, parent);
      for (let shift = 0; shift <= this.tableBits; shift++) {
        for (let turn = 0; turn < 2 * size; turn++) admitWithDigit(0, shift, turn);
        if (parent[0] * POWERS_OF_TWO[shift] > 2 * this.tableBound) continue;
        for (let turn = 0; turn < 2 * size; turn++) {
          admitWithDigit(shift, 0, turn);
          multiplyByBinomial(parent, shift, turn, child);
          admit(true);
        }
      }
    }
  }
}
