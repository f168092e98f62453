import { range } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import { buildNetwork, scaled, type Signal } from './builder.js';
import { adderCost, gateAdderCost, twinSaving } from './cost.js';
import { bitsOf } from './digits.js';
import { type Factor, factorOf, FluidNode, type FluidTerm, ONE, over, times, valueOf } from './fluid-node.js';
import { countLowReaders, LOW_BITS, passing, readerBeyond, recount } from './low-bits.js';
import type { Network, NetworkTerm, Prices } from './network.js';

/** Costs are whole numbers of this part of a LUT, so that an undone move leaves no trace. */
export const LUT = 20;

/** Reads are kept as a bit a cycle. */
export const MOST_CYCLES = 29;

/** A network that is cheap to rewire, with a running cost that counts only the nodes in use. */
export class FluidGraph {
  readonly inputs: FluidNode[];
  /** Each after its operands. */
  adders: FluidNode[] = [];
  readonly outputs: (FluidTerm | null)[];
  cost = 0;
  addersInUse = 0;
  /** Adders between registers; beyond any depth if registers have no price. */
  readonly pipeline: number;
  /** The cycle in which the outputs are read. */
  readonly latency: number;

  private readonly inputWidth: number;
  private readonly inverterPrice: number;
  private readonly registerPrice: number;
  private readonly sharedPrice: number;
  /** Bits of each node whose inverters are counted one by one. */
  private readonly lowBits: number;
  private readonly point: number[];
  /** By sample, so that a value keeps its name if it is lost and found again. */
  private readonly roles = new Map<number, string>();
  private marks = 0;
  /** Adders made since the last `reorder`, and those that it found out of use. */
  private readonly made: FluidNode[] = [];
  private readonly spare: FluidNode[] = [];
  /** For gates: how many adders in use have operands of each ratio, which stands for the pair. */
  private readonly pairs: Map<number, number> | null;

  /** `headroom` bounds the sum of |weights| for which samples are exact. Registers are priced for `depth` levels. */
  constructor(network: Network, prices: Prices, headroom: number, depth: number) {
    const { registers } = prices;
    this.inputWidth = prices.inputWidth;
    this.inverterPrice = prices.costlyInverters ? LUT : 0;
    this.registerPrice = Math.round(LUT * (registers?.price ?? 0));
    this.sharedPrice = registers?.sharesCell ? this.registerPrice : 0;
    this.pipeline = registers?.pipeline ?? 2 ** 20;
    this.latency = registers ? Math.ceil(depth / registers.pipeline) : 0;
    this.lowBits = prices.costlyInverters && !registers && !prices.openEnds ? LOW_BITS : 0;
    this.pairs = prices.gates ? new Map() : null;

    const random = new Random(network.inputs);
    this.point = range(network.inputs).map(() => Math.ceil(((1 + random.next()) * 2 ** 51) / headroom));
    this.inputs = this.point.map((sample, input) => {
      const node = new FluidNode(network.inputs, this.latency);
      node.isInput = true;
      node.heldSign = prices.openEnds ? 0 : 1;
      node.form.fill(0)[input] = 1;
      node.sample = sample;
      this.holdAtPort({ node, factor: ONE }, 0, prices.openEnds);
      return node;
    });
    const signals: FluidGraph['outputs'] = this.inputs.map((node) => ({ node, factor: ONE }));
    const read = (term: NetworkTerm | null): FluidTerm | null => {
      const signal = term && signals[term.node];
      return (
        signal && { node: signal.node, factor: times(signal.factor, factorOf(term.shift, term.negative)) }
      );
    };
    for (const adder of network.adders) {
      const [left, right] = [read(adder.left), read(adder.right)];
      const node = left && right && this.combine(left.node, left.factor, right.node, right.factor, 0);
      if (node) {
        if (adder.role) this.roles.set(Math.abs(node.sample), adder.role);
        node.complemented = Number(adder.complemented ?? false);
      }
      signals.push(
        left && right ? node && { node, factor: over(left.factor, node.leftFactor) } : (left ?? right),
      );
    }
    this.outputs = network.outputs.map(read);
    for (const output of this.outputs)
      if (output && !prices.openEnds) output.node.heldSign ||= output.factor & 1 ? -1 : 1;
    for (const output of this.outputs)
      if (output)
        this.holdAtPort(output, this.latency, !registers && (prices.openEnds || prices.openOutputs));
    this.reorder(random);
  }

  /** The depth of a sum of these two, in this cycle or the first that it fits. */
  depthOf(left: FluidNode, right: FluidNode, cycle: number): number {
    return 1 + Math.max(left.depth, right.depth, cycle * this.pipeline);
  }

  cycleAt(depth: number): number {
    return this.latency === 0 ? 0 : ((depth - 1) / this.pipeline) | 0;
  }

  /** A new node, not yet in use, that is the sum over a power of two; null if the sum is zero. */
  combine(
    left: FluidNode,
    leftFactor: Factor,
    right: FluidNode,
    rightFactor: Factor,
    cycle: number,
  ): FluidNode | null {
    let least = Math.min(leftFactor, rightFactor) & ~1;
    const a = valueOf(leftFactor - least);
    const b = valueOf(rightFactor - least);
    const node = this.spare.pop() ?? new FluidNode(this.point.length, this.latency);
    this.made.push(node);
    const { form } = node;
    const [first, second] = [left.form, right.form];
    let gain = 0;
    let bits = 0;
    for (let input = 0; input < form.length; input++) {
      const weight = (form[input] = a * first[input] + b * second[input]);
      gain += Math.abs(weight);
      bits |= weight;
    }
    if (gain === 0) return null;
    node.sample = a * left.sample + b * right.sample;
    if ((bits & 1) === 0) {
      const twos = bits === 0 ? 32 : 31 - Math.clz32(bits & -bits);
      const scale = valueOf(-2 * twos);
      for (let input = 0; input < form.length; input++) form[input] *= scale;
      gain *= scale;
      node.sample *= scale;
      least += 2 * twos;
    }
    node.left = left;
    node.leftFactor = leftFactor - least;
    node.right = right;
    node.rightFactor = rightFactor - least;
    node.growth = bitsOf(gain - 1);
    node.depth = this.depthOf(left, right, cycle);
    node.cycle = this.cycleAt(node.depth);
    node.heldSign = 0;
    node.heir = null;
    return node;
  }

  /**
   * Adds or removes a reader at `slot`, which is 2 · cycle, plus 1 if inverted. Only while a node has any does it
   * cost, and read its own operands.
   */
  private countReader(node: FluidNode, slot: number, change: 1 | -1): void {
    const edge = change > 0 ? 1 : 0;
    node.readers += change;
    if ((node.reads[slot] += change) !== edge) return;
    if (slot & 1) node.inverted ^= 1 << (slot >> 1);
    else node.upright ^= 1 << (slot >> 1);
    if (node.readers === edge && !node.isInput) {
      this.addersInUse += change;
      this.charge(node, change);
      this.countOperands(node, change);
    }
    this.priceWire(node);
  }

  /** Gives a node in use other operands. It takes the new ones first, so that what both need stays in use. */
  rewire(
    node: FluidNode,
    left: FluidNode,
    leftFactor: Factor,
    right: FluidNode,
    rightFactor: Factor,
    complemented: number,
    depth: number,
  ): void {
    const cycle = this.cycleAt(depth);
    this.countOperand(node, left, leftFactor, rightFactor, 2 * cycle + complemented, 1);
    this.countOperand(node, right, rightFactor, leftFactor, 2 * cycle + complemented, 1);
    this.charge(node, -1);
    this.countOperands(node, -1);
    node.left = left;
    node.leftFactor = leftFactor;
    node.right = right;
    node.rightFactor = rightFactor;
    node.complemented = complemented;
    node.depth = depth;
    node.cycle = cycle;
    this.charge(node, 1);
    if (this.latency > 0) this.priceWire(node);
    if (this.lowBits > 0)
      this.cost += LUT * recount(node, passing(leftFactor, rightFactor) || passing(rightFactor, leftFactor));
  }

  /** Moves all readers to a node that is the same but for `sign`. */
  bequeath(node: FluidNode, heir: FluidNode, sign: Factor): void {
    const { lowUpright, lowInverted, reads } = node;
    this.countLow(heir, sign, lowUpright, lowInverted, 1);
    this.countLow(node, ONE, lowUpright, lowInverted, -1);
    for (let slot = 0; slot < reads.length; slot++) {
      while (reads[slot] > 0) {
        this.countReader(heir, slot ^ sign, 1);
        this.countReader(node, slot, -1);
      }
    }
    node.heir = heir;
  }

  /** Lists the adders in use in a random order in which each follows its operands, and recycles the others. */
  reorder(random: Random): void {
    const { adders: before, made, outputs } = this;
    this.marks++;
    this.adders = [];
    for (const output of random.shuffled(outputs)) if (output) this.list(output.node, random);
    for (const node of before) if (node.mark !== this.marks) this.spare.push(node);
    for (const node of made) if (node.mark !== this.marks) this.spare.push(node);
    made.length = 0;
  }

  toNetwork(): Network {
    return buildNetwork(this.inputs.length, (builder, inputs) => {
      const signals = new Map(this.inputs.map((node, input) => [node, inputs[input]]));
      const read = (node: FluidNode, factor: Factor): Signal =>
        scaled(signals.get(node) ?? null, factor >> 1, (factor & 1) > 0);
      for (const node of this.adders.toSorted((a, b) => a.depth - b.depth)) {
        const [left, right] = [read(node.left, node.leftFactor), read(node.right, node.rightFactor)];
        const role = this.roles.get(Math.abs(node.sample));
        signals.set(node, builder.add(left, right, role, node.complemented > 0));
      }
      return this.outputs.map((output) => output && read(output.node, output.factor));
    });
  }

  /** An open end is read in a cycle of its own, where it meets no other polarity. */
  private holdAtPort({ node, factor }: FluidTerm, cycle: number, isOpen = false): void {
    this.countReader(node, isOpen ? 2 : 2 * cycle + (factor & 1), 1);
    if (this.lowBits > 0 && !isOpen) this.countLow(node, factor, readerBeyond(0), 0, 1);
  }

  private list(node: FluidNode, random: Random): void {
    if (node.isInput || node.mark === this.marks) return;
    node.mark = this.marks;
    const leftFirst = (random.word() & 1) > 0;
    this.list(leftFirst ? node.left : node.right, random);
    this.list(leftFirst ? node.right : node.left, random);
    this.adders.push(node);
  }

  private countOperands(node: FluidNode, change: 1 | -1): void {
    const slot = 2 * node.cycle + node.complemented;
    this.countOperand(node, node.left, node.leftFactor, node.rightFactor, slot, change);
    this.countOperand(node, node.right, node.rightFactor, node.leftFactor, slot, change);
  }

  private countOperand(
    node: FluidNode,
    operand: FluidNode,
    factor: Factor,
    otherFactor: Factor,
    slot: number,
    change: 1 | -1,
  ): void {
    if (change > 0) this.countReader(operand, slot ^ (factor & 1), 1);
    if (this.lowBits > 0) {
      const passed = passing(factor, otherFactor);
      const upright = (node.lowUpright & passed) + (slot & 1 ? 0 : readerBeyond(passed));
      const inverted = (node.lowInverted & passed) + (slot & 1 ? readerBeyond(passed) : 0);
      this.countLow(operand, factor, upright, inverted, change);
    }
    if (change < 0) this.countReader(operand, slot ^ (factor & 1), -1);
  }

  private countLow(node: FluidNode, factor: Factor, upright: number, inverted: number, change: 1 | -1): void {
    this.cost +=
      LUT * countLowReaders(node, factor & 1 ? inverted : upright, factor & 1 ? upright : inverted, change);
  }

  /** A wire that is wanted both ways up needs an inverter, which is cheap if a register lies between: that has a LUT to spare. */
  private priceWire(node: FluidNode): void {
    const { upright, inverted, cycle } = node;
    const width = this.inputWidth + node.growth;
    const own = 1 << cycle;
    let cost = upright & inverted & own ? (width - this.lowBits) * this.inverterPrice : 0;
    if ((upright | inverted) >= 2 * own) {
      if (upright >= 2 * own && inverted >= 2 * own) cost += width * this.inverterPrice;
      else if (upright !== 0 && inverted !== 0 && cost === 0) cost = (width * this.inverterPrice) / 4;
      cost += width * this.registerPrice * (31 - Math.clz32(upright | inverted) - cycle);
      if (((upright | inverted) & own) === 0)
        cost -= this.sharedPrice * (width - Math.max(node.leftFactor >> 1, node.rightFactor >> 1, 0));
    }
    this.cost += cost - node.wireCost;
    node.wireCost = cost;
  }

  private charge(node: FluidNode, change: 1 | -1): void {
    if (change > 0) node.adderCost = this.ownCost(node);
    this.cost += change * node.adderCost;
    if (this.pairs) this.countPair(this.pairs, node, change);
  }

  private countPair(pairs: Map<number, number>, node: FluidNode, change: 1 | -1): void {
    const { left, right } = node;
    const a = Math.abs(left.sample * valueOf(node.leftFactor));
    const b = Math.abs(right.sample * valueOf(node.rightFactor));
    const ratio = a > b ? a / b : b / a;
    const others = (pairs.get(ratio) ?? 0) - Number(change < 0);
    if (others === 0 && change < 0) pairs.delete(ratio);
    else pairs.set(ratio, others + Number(change > 0));
    if (others > 0)
      this.cost -= change * LUT * twinSaving(this.inputWidth, Math.min(left.growth, right.growth));
  }

  private ownCost({ growth, left, leftFactor, right, rightFactor, heldSign }: FluidNode): number {
    const shift = Math.max(leftFactor, rightFactor) >> 1;
    // −a − b among nodes of fixed sign is sure to take a negation.
    const negates =
      heldSign !== 0 &&
      left.heldSign === (leftFactor & 1 ? heldSign : -heldSign) &&
      right.heldSign === (rightFactor & 1 ? heldSign : -heldSign);
    if (!this.pairs) return adderCost(this.inputWidth, growth, shift) * (negates ? 1.5 * LUT : LUT);
    const widest = Math.max(left.growth + (leftFactor >> 1), right.growth + (rightFactor >> 1));
    return gateAdderCost(this.inputWidth, growth, widest, shift) * (negates ? 1.7 * LUT : LUT);
  }
}
