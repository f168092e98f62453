/** ±2^shift as 2 · shift, plus 1 if negative. A small integer is quicker to store than a double. */
export type Factor = number;

export const ONE: Factor = 0;
export const HALF: Factor = -2;

const LEAST_FACTOR = -256;
const VALUES = Float64Array.from({ length: -2 * LEAST_FACTOR }, (_, index) => {
  const factor = index + LEAST_FACTOR;
  return (factor & 1 ? -1 : 1) * 2 ** (factor >> 1);
});

export const factorOf = (shift: number, negative: boolean): Factor => 2 * shift + (negative ? 1 : 0);
export const valueOf = (factor: Factor): number => VALUES[factor - LEAST_FACTOR];
export const times = (a: Factor, b: Factor): Factor => (a + (b & ~1)) ^ (b & 1);
export const over = (a: Factor, b: Factor): Factor => (a - (b & ~1)) ^ (b & 1);

/** A fraction, so that the engine stores a field or an array as doubles from the start and never converts it. */
const UNSET = 0.5;

/** An input, or an adder whose operands may change while its value stays. */
export class FluidNode {
  /** The node is leftFactor · left + rightFactor · right. */
  left: FluidNode = this;
  right: FluidNode = this;
  leftFactor = ONE;
  rightFactor = ONE;
  /** 1 if the adder works on complements, and so wants both operands the other way up. */
  complemented = 0;
  cycle = 0;

  readers = 0;
  /** A bit for each cycle in which the node is read upright, and inverted. */
  upright = 0;
  inverted = 0;
  /** What it adds to the graph's cost: as an adder, and in inverters and registers. */
  adderCost = 0;
  wireCost = 0;
  /** See low-bits.ts. */
  lowUpright = 0;
  lowInverted = 0;
  lowInverters = 0;

  isInput = false;
  /** The sign that an input or an output must be held with; 0 where it is free. */
  heldSign = 0;
  /** The form at one random point. Nodes that differ by ±2^k have the same mantissa here. */
  sample = UNSET;
  /** Bits by which it is wider than an input: log2 of the sum of |weights|, rounded up. */
  growth = 0;
  /** Adders from the inputs, where a cycle counts as full once it has passed. */
  depth = 0;
  /** The greatest depth that the node's readers allow. */
  deadline = 0;
  /** An equal node that has taken over this one's readers. */
  heir: FluidNode | null = null;
  /** Scratch for traversals. */
  mark = 0;

  /** Weights on the inputs: whole numbers, not all even. */
  readonly form: number[];
  /** Readers by 2 · cycle, plus 1 if inverted. */
  readonly reads: number[];

  constructor(inputs: number, cycles: number) {
    this.form = new Array<number>(inputs).fill(UNSET);
    this.reads = new Array<number>(2 * Math.max(cycles, 1) + 2).fill(0);
  }

  /** Whether the node is exactly this sum; equal samples only suggest it. */
  isSum(left: FluidNode, leftFactor: Factor, right: FluidNode, rightFactor: Factor): boolean {
    const { form } = this;
    const a = valueOf(leftFactor);
    const b = valueOf(rightFactor);
    for (let input = 0; input < form.length; input++) {
      if (form[input] !== a * left.form[input] + b * right.form[input]) return false;
    }
    return true;
  }
}

export interface FluidTerm {
  node: FluidNode;
  factor: Factor;
}
