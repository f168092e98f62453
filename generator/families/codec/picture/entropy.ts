import { range } from '../../../math/matrix.js';

/** What is sent for one block. */
export interface BlockSymbols {
  intraMode: number;
  /** An index into the pairs of transforms on offer. */
  transform: number;
  /** The magnitudes of the quantised coefficients, row by row. A sign always takes one bit. */
  levels: Int32Array;
}

/** Magnitudes up to this are coded in unary with adaptive bins; the rest is an Exp-Golomb code. */
const UNARY_LEVELS = 6;
const NEIGHBOUR_CLASSES = 8;
/** Where each class of diagonal x + y ends, but for the last. */
const DIAGONAL_CLASSES = [1, 3, 8];

// Each kind of symbol owns a run of contexts.
const [CODED, MODE, TRANSFORM, LAST, LEVEL] = [0, 16, 32, 48, 64];
const CONTEXTS = LEVEL + (DIAGONAL_CLASSES.length + 1) * NEIGHBOUR_CLASSES * UNARY_LEVELS;

const log2Floor = (value: number): number => 31 - Math.clz32(value);

/**
 * The length that an ideal adaptive binary arithmetic coder would give a picture's blocks. As in VVC,
 * levels go in reverse diagonal order from the last that is not zero, each in the context of five neighbours.
 */
export class EntropyModel {
  /** Zeros and ones seen in each context, from the Krichevsky-Trofimov prior. */
  private readonly counts = new Float64Array(2 * CONTEXTS).fill(0.5);
  /** The bits that each takes next. */
  private readonly costs = new Float64Array(2 * CONTEXTS).fill(1);
  private readonly scan: Int32Array;
  private learning = false;

  constructor(
    private readonly size: number,
    private readonly intraModes: number,
    private readonly transforms: number,
  ) {
    const diagonal = (at: number): number => (at % size) + Math.floor(at / size);
    this.scan = Int32Array.from(range(size * size).sort((a, b) => diagonal(a) - diagonal(b) || b - a));
  }

  /** The bits that a block would take now. */
  price(block: BlockSymbols): number {
    this.learning = false;
    return this.bits(block);
  }

  /** The bits that a block takes, while the model adapts to it. */
  send(block: BlockSymbols): number {
    this.learning = true;
    return this.bits(block);
  }

  private bits({ intraMode, transform, levels }: BlockSymbols): number {
    const { scan } = this;
    let last = scan.length - 1;
    while (last >= 0 && levels[scan[last]] === 0) last--;
    let bits = this.unary(MODE, intraMode, this.intraModes - 1) + this.bin(CODED, last >= 0);
    if (last < 0) return bits;
    const octave = log2Floor(last + 1);
    bits += this.unary(TRANSFORM, transform, this.transforms - 1);
    bits += this.unary(LAST, octave, log2Floor(scan.length)) + octave;
    for (let index = last; index >= 0; index--) bits += this.level(levels, scan[index], index === last);
    return bits;
  }

  private level(levels: Int32Array, at: number, knownNonZero: boolean): number {
    const { size } = this;
    const x = at % size;
    const y = (at - x) / size;
    let activity = x + 1 < size && y + 1 < size ? levels[at + size + 1] : 0;
    for (let step = 1; step <= 2; step++) {
      if (x + step < size) activity += levels[at + step];
      if (y + step < size) activity += levels[at + step * size];
    }
    const busyness = Math.min(NEIGHBOUR_CLASSES - 1, activity < 4 ? activity : 2 + log2Floor(activity));
    let zone = 0;
    while (zone < DIAGONAL_CLASSES.length && x + y >= DIAGONAL_CLASSES[zone]) zone++;
    const context = LEVEL + (zone * NEIGHBOUR_CLASSES + busyness) * UNARY_LEVELS;

    const magnitude = levels[at];
    const known = knownNonZero ? 1 : 0;
    const bits = this.unary(context + known, magnitude - known, UNARY_LEVELS - known);
    const sign = magnitude > 0 ? 1 : 0;
    if (magnitude < UNARY_LEVELS) return bits + sign;
    const order = log2Floor(1 + (activity >> 3));
    return bits + sign + 2 * log2Floor(1 + ((magnitude - UNARY_LEVELS) >> order)) + 1 + order;
  }

  /** A value in truncated unary, with a context for each of at most `limit` bins. */
  private unary(context: number, value: number, limit: number): number {
    let bits = 0;
    for (let bin = 0; bin <= value && bin < limit; bin++) bits += this.bin(context + bin, bin < value);
    return bits;
  }

  private bin(context: number, one: boolean): number {
    const { counts, costs } = this;
    const slot = 2 * context + (one ? 1 : 0);
    const bits = costs[slot];
    if (this.learning) {
      const total = ++counts[slot] + counts[slot ^ 1];
      costs[slot] = Math.log2(total / counts[slot]);
      costs[slot ^ 1] = Math.log2(total / counts[slot ^ 1]);
    }
    return bits;
  }
}
