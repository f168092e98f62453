import { dot, largest, range } from '../../math/matrix.js';
import type { Index } from '../../plan/loops.js';

/**
 * The registers that follow a program's loops. An address is a step's own number plus or minus one of them, so
 * the indices of a block that move alike, or opposite, share one. Each is zero when a block starts.
 */
export class Pointers {
  /** For each block, the strides of each pointer. */
  private readonly strides: number[][][];

  constructor(private readonly loops: number[][]) {
    this.strides = loops.map(() => []);
  }

  /** 0 for a fixed index, n for pointer n − 1, and −n for its negation. */
  choose(block: number, [, ...given]: Index): number {
    // Where there is no loop, the first pointer is as good as none.
    if (this.loops[block].length === 0) return this.loops.some((loops) => loops.length > 0) ? 1 : 0;
    const sign = Math.sign(given.find((stride) => stride !== 0) ?? 0);
    if (sign === 0) return 0;
    const own = given.map((stride) => sign * stride + 0);
    const known = this.strides[block].findIndex((strides) => strides.join() === own.join());
    return sign * (known >= 0 ? known + 1 : this.strides[block].push(own));
  }

  /** For each pointer, block and loop: what it gains when that loop steps on, and those inside it start again. */
  advances(): number[][][] {
    const count = largest(
      this.strides.map(({ length }) => length),
      Number(this.loops.some(({ length }) => length > 0)),
    );
    return range(count).map((pointer) =>
      this.strides.map((all, block) =>
        (all[pointer] ?? []).map(
          (stride, loop, strides) =>
            stride -
            dot(
              strides.slice(0, loop),
              this.loops[block].map((turns) => turns - 1),
            ),
        ),
      ),
    );
  }
}
