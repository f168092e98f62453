import { FluidNode } from './fluid-graph.js';

const bytes = new DataView(new ArrayBuffer(8));

/** Finds a node from any multiple ±2^k of its sample, by the mantissa. */
export class SampleIndex {
  /** The nodes, in the order in which they came. */
  readonly nodes: FluidNode[] = [];
  /** Two words a slot: the mantissa's hash, and the node's place plus 1. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  /** Past `capacity` nodes, further ones are not indexed. */
  constructor(private readonly capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(6 * capacity)));
    this.mask = this.slots.length - 2;
  }

  clear(): void {
    this.nodes.length = 0;
    this.slots.fill(0);
  }

  /** Replaces any node with the same mantissa. */
  add(node: FluidNode): void {
    if (this.nodes.length >= this.capacity) return;
    const hash = hashOf(node.sample);
    const slot = this.slotOf(hash);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.nodes.push(node);
  }

  /** Only a candidate: hashes and samples can both coincide. */
  find(sample: number): FluidNode | null {
    const place = this.slots[this.slotOf(hashOf(sample)) + 1];
    return place === 0 ? null : this.nodes[place - 1];
  }

  private slotOf(hash: number): number {
    const { slots, mask } = this;
    let slot = (hash >>> 10) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & mask;
    return slot;
  }
}

function hashOf(sample: number): number {
  bytes.setFloat64(0, sample, true);
  const bits = Math.imul(bytes.getInt32(4, true) & 0xfffff, 0x9e3779b1) ^ bytes.getInt32(0, true);
  return Math.imul(bits ^ (bits >>> 16), 0x2c1b3c6d);
}
