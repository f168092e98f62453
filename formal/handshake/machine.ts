import type { Bit, Cone, Logic } from './logic.js';

/**
 * Simulates a cone in 32 lanes at once, with unknown values. Each literal has a mask of the lanes where it is
 * surely high; it is unknown where neither it nor its inverse is. A known result holds whatever the unknowns are.
 */
export class Machine {
  readonly cone: Cone;
  private readonly slots = new Map([[0, 0]]);
  private readonly high: Int32Array;
  private readonly operands: Int32Array;
  private readonly next: Int32Array;
  private readonly latched: Int32Array;

  constructor(logic: Logic, roots: Bit[]) {
    this.cone = logic.cone(roots);
    const { registers, inputs, gates, next } = this.cone;
    for (const node of [...registers, ...inputs, ...gates]) this.slots.set(node, 2 * this.slots.size);
    this.high = new Int32Array(2 * this.slots.size);
    this.high[1] = -1;
    this.operands = Int32Array.from(
      gates.flatMap((node) => [this.slot(logic.left[node]), this.slot(logic.right[node])]),
    );
    this.next = Int32Array.from(next.flatMap((bit) => [this.slot(bit), this.slot(bit ^ 1)]));
    this.latched = new Int32Array(this.next.length);
  }

  private slot(bit: Bit): number {
    return (this.slots.get(bit >> 1) ?? NaN) + (bit & 1);
  }

  /** For each register, the lanes where it is high and those where it is low. Writing to it sets them. */
  get state(): Int32Array {
    return this.high.subarray(2, 2 + this.next.length);
  }

  /** An input outside the cone is ignored. */
  set(bit: Bit, high: number, low = ~high): void {
    const slot = this.slot(bit);
    if (Number.isNaN(slot)) return;
    this.high[slot] = high;
    this.high[slot ^ 1] = low;
  }

  lanes(bit: Bit): number {
    return this.high[this.slot(bit)];
  }

  settle(): void {
    const { high, operands } = this;
    for (let at = 0, slot = high.length - operands.length; at < operands.length; at += 2, slot += 2) {
      const a = operands[at];
      const b = operands[at + 1];
      high[slot] = high[a] & high[b];
      high[slot + 1] = high[a ^ 1] | high[b ^ 1];
    }
  }

  /** The clock's edge. Says whether any register changed. */
  tick(): boolean {
    const { high, next, latched } = this;
    let changes = 0;
    for (let at = 0; at < next.length; at++) changes |= (latched[at] = high[next[at]]) ^ high[2 + at];
    high.set(latched, 2);
    return changes !== 0;
  }
}
