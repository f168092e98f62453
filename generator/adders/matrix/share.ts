import { signedDigits } from '../../math/integers.js';
import { type Matrix, range } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import { NetworkBuilder, scaled, type Signal } from './builder.js';
import { matrixDigits, rowDigits } from './digits.js';
import { Heap } from './heap.js';
import type { Network } from './network.js';

// A use of a node is packed as (row · 128 + shift) · 2 + sign, and a term of a row as (node · 128 + shift) · 2 + sign.
// A pattern, first ± second · 2^gap, is packed as first · 2^29 + second · 256 + (gap + 64) · 2 + sign.
const FIRST = 2 ** 29;
const NO_GAP = 64;

/** The square of a row's digits, summed over the rows, that one strip of columns, and all strips, may hold. */
const STRIP_PAIRS = 3_000_000;
const TOTAL_PAIRS = 20_000_000;

/** Counts by pattern, all zero between uses. */
let tally = new Int32Array(0);

function findUse(uses: number[], place: number): number {
  let low = 0;
  let high = uses.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (uses[middle] >> 1 < place) low = middle + 1;
    else high = middle;
  }
  return low < uses.length && uses[low] >> 1 === place ? low : -1;
}

/**
 * Greedy sharing of two-term subexpressions (Hartley 1996). A pattern's count can only fall once both its nodes
 * exist, so the heap holds upper bounds and a pattern is recounted only when it reaches the top.
 */
class Sharing {
  private readonly builder: NetworkBuilder;
  private readonly signals: Signal[];
  private readonly depths: number[];
  private readonly uses: number[][];
  private readonly rows: number[][];
  /** A row fits the depth limit while the sum of 2^depth over its terms is at most 2^limit. */
  private readonly slack: number[];
  private readonly heap = new Heap();

  constructor(
    private readonly matrix: Matrix,
    depthLimit: number,
    private readonly random?: Random,
  ) {
    this.builder = new NetworkBuilder(matrix[0].length);
    this.signals = [...this.builder.inputs];
    this.depths = this.signals.map(() => 0);
    this.uses = this.signals.map(() => []);
    this.rows = matrix.map(() => []);
    this.slack = matrix.map((entries) => 2 ** depthLimit - rowDigits(entries));
  }

  /** A large matrix goes in strips of columns, each narrow enough to bound the time and the memory. */
  run(): Network {
    const { matrix } = this;
    const width = matrix[0].length;
    const digits = matrixDigits(matrix);
    const stripDigits = Math.min(
      Math.sqrt(STRIP_PAIRS * matrix.length),
      (TOTAL_PAIRS * matrix.length) / digits,
    );
    const strips = Math.ceil(digits / stripDigits);
    const stripWidth = Math.ceil(width / strips);
    const sums = matrix.map((): Signal[] => []);
    for (let start = 0; start < width; start += stripWidth) {
      this.shareColumns(range(width).slice(start, start + stripWidth));
      this.rows.forEach((terms, row) => {
        for (const term of terms.splice(0)) {
          sums[row].push(scaled(this.signals[term >> 8], (term >> 1) & 127, (term & 1) > 0));
        }
      });
    }
    return this.builder.finish(sums.map((terms) => this.builder.sum(terms)));
  }

  private shareColumns(columns: number[]): void {
    this.matrix.forEach((entries, row) => {
      for (const node of columns) {
        for (const { shift, sign } of signedDigits(entries[node]))
          this.place(node, row, shift, sign < 0 ? 1 : 0);
      }
    });
    for (const node of columns) this.offerPatterns(node);
    while (this.heap.size > 0) {
      const bound = this.heap.topPriority;
      const pattern = this.heap.pop();
      const count = this.match(pattern, false);
      if (count >= Math.floor(bound)) this.extract(pattern);
      else if (count >= 2) this.heap.push(pattern, count + (bound % 1));
    }
  }

  private place(node: number, row: number, shift: number, sign: number): void {
    this.uses[node].push((row << 8) | (shift << 1) | sign);
    this.rows[row].push((node << 8) | (shift << 1) | sign);
  }

  private remove(node: number, use: number): void {
    const terms = this.rows[use >> 8];
    terms[terms.indexOf((node << 8) | (use & 255))] = terms[terms.length - 1];
    terms.pop();
    this.uses[node].splice(findUse(this.uses[node], use >> 1), 1);
  }

  /** Queues the patterns that pair this node with itself or an earlier one. */
  private offerPatterns(node: number): void {
    if (tally.length < 256 * (node + 1)) tally = new Int32Array(512 * (node + 1));
    const seen: number[] = [];
    for (const use of this.uses[node]) {
      const shift = (use >> 1) & 127;
      for (const term of this.rows[use >> 8]) {
        const other = term >> 8;
        const gap = ((term >> 1) & 127) - shift;
        if (other > node || (other === node && gap <= 0)) continue;
        const key = (other << 8) | ((gap + NO_GAP) << 1) | ((term ^ use) & 1);
        if (tally[key]++ === 0) seen.push(key);
      }
    }
    for (const key of seen) {
      if (tally[key] >= 2) this.heap.push(node * FIRST + key, tally[key] + this.preference(node, key));
      tally[key] = 0;
    }
  }

  /** In [0, 1): among equally frequent patterns, prefer terms of like depth and like shift. */
  private preference(node: number, key: number): number {
    const gap = Math.abs(((key >> 1) & 127) - NO_GAP);
    const skew = Math.abs(this.depths[node] - this.depths[key >> 8]);
    return 1 / (2 + 4 * skew + gap + (this.random ? 6 * this.random.next() : 0));
  }

  /** Counts the disjoint occurrences that the depth limit allows; `replace` puts the newest node in their place. */
  private match(pattern: number, replace: boolean): number {
    const first = Math.floor(pattern / FIRST);
    const key = pattern - first * FIRST;
    const second = key >> 8;
    const gap = ((key >> 1) & 127) - NO_GAP;
    const spent = Math.abs(2 ** this.depths[first] - 2 ** this.depths[second]);
    const swapped = this.uses[second].length < this.uses[first].length;
    const scanned = this.uses[swapped ? second : first];
    const searched = this.uses[swapped ? first : second];
    const step = swapped ? -gap : gap;
    const found: number[] = [];
    let row = -1;
    let slack = 0;
    for (const use of scanned) {
      if (((use >> 1) & 127) + step < 0) continue;
      const index = findUse(searched, (use >> 1) + step);
      if (index < 0 || ((searched[index] ^ use ^ key) & 1) > 0) continue;
      if (first === second && found.includes(use)) continue;
      if (row !== use >> 8) slack = this.slack[(row = use >> 8)];
      if ((slack -= spent) < 0) continue;
      if (swapped) found.push(searched[index], use);
      else found.push(use, searched[index]);
    }
    for (let index = 0; replace && index < found.length; index += 2) {
      const use = found[index];
      this.remove(first, use);
      this.remove(second, found[index + 1]);
      this.place(this.signals.length - 1, use >> 8, ((use >> 1) & 127) + Math.min(gap, 0), use & 1);
      this.slack[use >> 8] -= spent;
    }
    return found.length / 2;
  }

  private extract(pattern: number): void {
    const first = Math.floor(pattern / FIRST);
    const key = pattern - first * FIRST;
    const gap = ((key >> 1) & 127) - NO_GAP;
    const left = scaled(this.signals[first], Math.max(-gap, 0));
    const right = scaled(this.signals[key >> 8], Math.max(gap, 0), (key & 1) > 0);
    this.signals.push(this.builder.add(left, right));
    this.depths.push(1 + Math.max(this.depths[first], this.depths[key >> 8]));
    this.uses.push([]);
    this.match(pattern, true);
    this.offerPatterns(this.signals.length - 1);
  }
}

/** The matrix from its signed digits, with common pairs made once. `random` varies the order among ties. */
export function shareSubexpressions(matrix: Matrix, depthLimit = Infinity, random?: Random): Network {
  return new Sharing(matrix, depthLimit, random).run();
}
