import { type Factor, type FluidNode, ONE, valueOf } from './fluid-node.js';

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);
double[0] = 1;
/** The word with the sign and the exponent, whatever the byte order. */
const HIGH = words[0] === 0 ? 1 : 0;

/** Finds a node from any multiple ±2^k of its sample, by the mantissa. */
export class SampleIndex {
  /** The first `count` are the nodes, in the order in which they came. */
  readonly nodes: FluidNode[] = [];
  count = 0;
  /** The last sample that was found, over that of its node. */
  factor: Factor = ONE;
  /** Two words a slot: the mantissa's hash, and the node's place plus 1. */
  private readonly slots: Int32Array;
  private readonly mask: number;

  /** Past `capacity` nodes, further ones are not indexed. */
  constructor(private readonly capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(6 * capacity)));
    this.mask = this.slots.length - 2;
  }

  clear(): void {
    this.count = 0;
    this.slots.fill(0);
  }

  /** Replaces any node with the same mantissa. */
  add(node: FluidNode): void {
    if (this.count >= this.capacity) return;
    const hash = hashOf(node.sample);
    const slot = this.slotOf(hash);
    this.nodes[this.count] = node;
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.count;
  }

  /** Only a candidate, as the samples of two forms can coincide. */
  find(sample: number): FluidNode | null {
    const place = this.slots[this.slotOf(hashOf(sample)) + 1];
    if (place === 0) return null;
    const node = this.nodes[place - 1];
    this.factor = factorBetween(sample, node.sample);
    return valueOf(this.factor) * node.sample === sample ? node : null;
  }

  private slotOf(hash: number): number {
    const { slots, mask } = this;
    let slot = (hash >>> 10) & mask;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & mask;
    return slot;
  }
}

/** The quotient of two samples that have one mantissa. */
export function factorBetween(sample: number, base: number): Factor {
  double[0] = sample;
  const high = words[HIGH];
  double[0] = base;
  return 2 * (((high >> 20) & 0x7ff) - ((words[HIGH] >> 20) & 0x7ff)) + ((high ^ words[HIGH]) >>> 31);
}

function hashOf(sample: number): number {
  double[0] = sample;
  const bits = Math.imul(words[HIGH] & 0xfffff, 0x9e3779b1) ^ words[1 - HIGH];
  return Math.imul(bits ^ (bits >>> 16), 0x2c1b3c6d);
}
