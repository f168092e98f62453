import { coefficient, leadingTurn } from './ring.js';

/** Ring elements up to units, packed for the inner loop of the chain search. */
export class ElementSet {
  count = 0;
  /** The primitive elements, end to end. */
  values: Float64Array;
  private slots = new Int32Array(256);

  constructor(private readonly size: number) {
    this.values = new Float64Array(128 * size);
  }

  /** The index of a primitive element, or −1. */
  find(element: Float64Array): number {
    return this.slots[this.slotOf(element, 0)] - 1;
  }

  /** Returns false if the primitive element was there already. */
  add(element: Float64Array): boolean {
    const slot = this.slotOf(element, 0);
    if (this.slots[slot] > 0) return false;
    for (let lane = 0; lane < this.size; lane++) this.values[this.count * this.size + lane] = element[lane];
    this.slots[slot] = ++this.count;
    if (2 * this.count === this.slots.length) this.grow();
    return true;
  }

  read(index: number, into: Float64Array): void {
    for (let lane = 0; lane < this.size; lane++) into[lane] = this.values[index * this.size + lane];
  }

  clear(): void {
    this.count = 0;
    this.slots.fill(0);
  }

  private grow(): void {
    const values = new Float64Array(2 * this.values.length);
    values.set(this.values);
    this.values = values;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let index = 0; index < this.count; index++)
      this.slots[this.slotOf(values, index * this.size)] = index + 1;
  }

  private slotOf(source: Float64Array, start: number): number {
    const { size, slots, values } = this;
    let hash = 0;
    for (let lane = 0; lane < size; lane++)
      hash = Math.imul(hash ^ (hash >>> 13) ^ source[start + lane], 0x9e3779b1);
    for (let slot = hash ^ (hash >>> 15); ; slot++) {
      slot &= slots.length - 1;
      if (slots[slot] === 0) return slot;
      const stored = (slots[slot] - 1) * size;
      let lane = 0;
      while (lane < size && values[stored + lane] === source[start + lane]) lane++;
      if (lane === size) return slot;
    }
  }
}

/** `factorUnit` without allocation: writes the primitive part. Returns its twos, or −1 if the low words are zero. */
export function writePrimitive(element: Float64Array, primitive: Float64Array): number {
  const size = element.length;
  let bits = 0;
  for (let lane = 0; lane < size; lane++) bits |= element[lane];
  if (bits === 0) return -1;
  const lowest = (bits & -bits) >>> 0;
  const scale = 1 / lowest;
  const turn = leadingTurn(element, size);
  for (let lane = 0; lane < size; lane++) primitive[lane] = coefficient(element, size, turn + lane) * scale;
  return 31 - Math.clz32(lowest);
}
