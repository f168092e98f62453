import { exponentOf } from '../../math/dyadic.js';
import { Random } from '../../math/random.js';
import { buildNetwork, scaled, type Signal } from './builder.js';
import { adderCost, gateAdderCost, inverterCost, twinSaving } from './cost.js';
import type { Network, NetworkTerm, SolveOptions } from './network.js';

/** An input, or an adder whose operands may change while its value stays. */
export class FluidNode {
  /** The node is leftFactor · left + rightFactor · right, and each factor is ±2^k. */
  left: FluidNode = this;
  right: FluidNode = this;
  leftFactor = 0.5;
  rightFactor = 0.5;
  /** Whether the adder works on complements, and so wants both operands the other way up. */
  complemented = false;
  /** Readers that want the node upright, and inverted. */
  upright = 0;
  inverted = 0;
  isInput = false;
  /** The sign that an input or an output must be held with; 0 where it is free. */
  heldSign = 0;
  role: string | undefined = undefined;
  /** Weights on the inputs: whole numbers, not all even. */
  form: number[] = [];
  /** The form at one random point. Nodes that differ by ±2^k have the same mantissa here. */
  sample = 0.5;
  /** log2 of the sum of |weights|. */
  growth = 0.5;
  depth = 0;
  /** The greatest depth that the node's readers allow. */
  deadline = 0;
  /** An equal node that has taken over this one's readers. */
  heir: FluidNode | null = null;
  /** Scratch for traversals. */
  mark = 0;

  get live(): boolean {
    return this.upright + this.inverted > 0;
  }
}

export type Prices = Required<Pick<SolveOptions, 'inputWidth' | 'costlyInverters'>> &
  Pick<SolveOptions, 'gatePrices'>;

/** A network that is cheap to rewire, with a running cost that counts only the nodes in use. */
export class FluidGraph {
  readonly inputs: FluidNode[];
  /** Each after its operands. */
  adders: FluidNode[] = [];
  readonly outputs: ({ node: FluidNode; factor: number } | null)[];
  cost = 0;
  private readonly point: number[];
  private marks = 0;
  /** For gates: how many adders in use have operands of each ratio, which stands for the pair. */
  private readonly pairs = new Map<number, number>();

  /** `headroom` bounds the sum of |weights| for which samples are exact. */
  constructor(
    network: Network,
    private readonly prices: Prices,
    headroom: number,
  ) {
    const random = new Random(network.inputs);
    this.point = Array.from({ length: network.inputs }, () =>
      Math.ceil(((1 + random.next()) * 2 ** 51) / headroom),
    );
    this.inputs = this.point.map((sample, input) => {
      const node = new FluidNode();
      node.isInput = true;
      node.heldSign = 1;
      node.form = this.point.map((_, other) => Number(other === input));
      node.sample = sample;
      node.growth = 0;
      return node;
    });
    const signals: FluidGraph['outputs'] = this.inputs.map((node) => ({ node, factor: 1 }));
    const read = (term: NetworkTerm | null): FluidGraph['outputs'][number] => {
      const signal = term && signals[term.node];
      return (
        signal && { node: signal.node, factor: signal.factor * (term.negative ? -1 : 1) * 2 ** term.shift }
      );
    };
    for (const adder of network.adders) {
      const [left, right] = [read(adder.left), read(adder.right)];
      const node = left && right && this.combine(left.node, left.factor, right.node, right.factor);
      if (node) node.role = adder.role;
      signals.push(left && right ? node && { node, factor: left.factor / node.leftFactor } : (left ?? right));
    }
    this.outputs = network.outputs.map(read);
    for (const output of this.outputs) if (output) output.node.heldSign ||= Math.sign(output.factor);
    for (const output of this.outputs) if (output) this.countReader(output.node, output.factor < 0, 1);
    this.reorder(random);
  }

  /** A new node, not yet in use, that is the sum over a power of two; null if the sum is zero. */
  combine(left: FluidNode, leftFactor: number, right: FluidNode, rightFactor: number): FluidNode | null {
    const least = Math.min(Math.abs(leftFactor), Math.abs(rightFactor));
    let [a, b] = [leftFactor / least, rightFactor / least];
    const form = left.form.slice();
    let [gain, bits, sample] = [0, 0, 0];
    for (let input = 0; input < form.length; input++) {
      const weight = (form[input] = a * form[input] + b * right.form[input]);
      gain += Math.abs(weight);
      bits |= weight;
      sample += weight * this.point[input];
    }
    if (gain === 0) return null;
    const twos = bits === 0 ? 2 ** 32 : (bits & -bits) >>> 0;
    if (twos > 1) {
      for (let input = 0; input < form.length; input++) form[input] /= twos;
      [a, b] = [a / twos, b / twos];
    }
    const node = new FluidNode();
    node.left = left;
    node.leftFactor = a;
    node.right = right;
    node.rightFactor = b;
    node.form = form;
    node.sample = sample / twos;
    node.growth = Math.log2(gain / twos);
    node.depth = 1 + Math.max(left.depth, right.depth);
    return node;
  }

  /** Adds or removes a reader. Only while a node has any does it cost, and read its own operands. */
  countReader(node: FluidNode, inverted: boolean, change: 1 | -1): void {
    const readers = inverted ? (node.inverted += change) : (node.upright += change);
    const isFirstOrLast = readers === (change > 0 ? 1 : 0);
    if (!isFirstOrLast) return;
    if (node.isInput ? inverted : (inverted ? node.upright : node.inverted) > 0) {
      if (this.prices.costlyInverters)
        this.cost += change * inverterCost(this.prices.inputWidth, node.growth);
    } else if (!node.isInput) this.countAdder(node, change);
  }

  /** Gives a node in use other operands. It takes the new ones first, so that what both need stays in use. */
  rewire(
    node: FluidNode,
    left: FluidNode,
    leftFactor: number,
    right: FluidNode,
    rightFactor: number,
    complemented: boolean,
  ): void {
    this.countReader(left, complemented !== leftFactor < 0, 1);
    this.countReader(right, complemented !== rightFactor < 0, 1);
    this.countAdder(node, -1);
    node.left = left;
    node.leftFactor = leftFactor;
    node.right = right;
    node.rightFactor = rightFactor;
    node.complemented = complemented;
    node.depth = 1 + Math.max(left.depth, right.depth);
    this.charge(node, 1);
  }

  private countAdder(node: FluidNode, change: 1 | -1): void {
    this.charge(node, change);
    this.countReader(node.left, node.complemented !== node.leftFactor < 0, change);
    this.countReader(node.right, node.complemented !== node.rightFactor < 0, change);
  }

  /** Lists the adders in use in a random order in which each follows its operands. */
  reorder(random: Random): void {
    const mark = ++this.marks;
    const adders: FluidNode[] = [];
    const visit = (node: FluidNode): void => {
      if (node.isInput || node.mark === mark) return;
      node.mark = mark;
      const leftFirst = random.next() < 0.5;
      visit(leftFirst ? node.left : node.right);
      visit(leftFirst ? node.right : node.left);
      adders.push(node);
    };
    for (const output of random.shuffled(this.outputs)) if (output) visit(output.node);
    this.adders = adders;
  }

  /** The pipeline's registers, if they have a price, with each adder as early as it can be. */
  registerCost(depth: number): number {
    const { inputWidth, gatePrices } = this.prices;
    if (!gatePrices?.registers) return 0;
    const { pipeline, price } = gatePrices.registers;
    const cycleAt = (level: number): number => Math.max(0, Math.ceil(level / pipeline) - 1);
    const lastRead = new Map<FluidNode, number>();
    for (const { left, right, depth: level } of this.adders)
      for (const operand of [left, right])
        lastRead.set(operand, Math.max(lastRead.get(operand) ?? 0, cycleAt(level)));
    for (const output of this.outputs) if (output) lastRead.set(output.node, cycleAt(depth) + 1);
    let bits = 0;
    for (const [node, last] of lastRead) bits += (inputWidth + node.growth) * (last - cycleAt(node.depth));
    return price * bits;
  }

  toNetwork(): Network {
    return buildNetwork(this.inputs.length, (builder, inputs) => {
      const signals = new Map(this.inputs.map((node, input) => [node, inputs[input]]));
      const read = (node: FluidNode, factor: number): Signal =>
        scaled(signals.get(node) ?? null, exponentOf(factor), factor < 0);
      for (const node of this.adders.toSorted((a, b) => a.depth - b.depth)) {
        const [left, right] = [read(node.left, node.leftFactor), read(node.right, node.rightFactor)];
        signals.set(node, builder.add(left, right, node.role));
      }
      return this.outputs.map((output) => output && read(output.node, output.factor));
    });
  }

  private charge(node: FluidNode, change: 1 | -1): void {
    this.cost += change * this.ownCost(node);
    if (!this.prices.gatePrices) return;
    const { left, right } = node;
    const [a, b] = [Math.abs(left.sample * node.leftFactor), Math.abs(right.sample * node.rightFactor)];
    const ratio = a > b ? a / b : b / a;
    const others = (this.pairs.get(ratio) ?? 0) - Number(change < 0);
    if (others === 0 && change < 0) this.pairs.delete(ratio);
    else this.pairs.set(ratio, others + Number(change > 0));
    if (others > 0)
      this.cost -= change * twinSaving(this.prices.inputWidth, Math.min(left.growth, right.growth));
  }

  private ownCost({ growth, left, leftFactor, right, rightFactor, heldSign }: FluidNode): number {
    const shift = exponentOf(Math.max(Math.abs(leftFactor), Math.abs(rightFactor)));
    // −a − b among nodes of fixed sign is sure to take a negation.
    const negates = heldSign * left.heldSign * leftFactor < 0 && heldSign * right.heldSign * rightFactor < 0;
    const { inputWidth, gatePrices } = this.prices;
    if (!gatePrices) return adderCost(inputWidth, growth, shift) * (negates ? 1.5 : 1);
    const widest = Math.max(left.growth + exponentOf(leftFactor), right.growth + exponentOf(rightFactor));
    return gateAdderCost(inputWidth, growth, widest, shift) * (negates ? 1.7 : 1);
  }
}
