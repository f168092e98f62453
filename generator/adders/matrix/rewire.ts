import { exponentOf } from '../../math/dyadic.js';
import { Random } from '../../math/random.js';
import { POWERS_OF_TWO } from './chain-moves.js';
import { adderCost, depthCost, largestGain, networkDepth } from './cost.js';
import { FluidGraph, type FluidNode, type Prices } from './fluid-graph.js';
import { countNegations } from './negations.js';
import type { Network } from './network.js';
import { SampleIndex } from './sample-index.js';

/** In LUTs: a move that deepens a node must save this much for each level. */
const DEPTH_BIAS = 0.5;

/** Bits by which a node may outgrow the widest one at the start. */
const EXTRA_BITS = 2;

export interface Rewiring extends Prices {
  sweeps: number;
  /** The first temperature, in LUTs. */
  heat: number;
  depthLimit: number;
  seed: number;
}

function isSum(
  node: FluidNode,
  left: FluidNode,
  leftFactor: number,
  right: FluidNode,
  rightFactor: number,
): boolean {
  const { form } = node;
  for (let input = 0; input < form.length; input++) {
    if (form[input] !== leftFactor * left.form[input] + rightFactor * right.form[input]) return false;
  }
  return true;
}

/** The power of two, with its sign, that takes the node's sample to this one; 0 if there is none. */
function factorTo(sample: number, node: FluidNode): number {
  const factor = sample / node.sample;
  const exponent = exponentOf(factor);
  const power = exponent < 0 ? 1 / POWERS_OF_TWO[-exponent] : POWERS_OF_TWO[exponent];
  return Math.abs(factor) === power ? factor : 0;
}

/**
 * Simulated annealing on the adder graph. A sweep visits the adders in a random topological order and offers each
 * other operands from among the nodes before it, so no move can make a cycle, and depths are exact as it goes.
 */
class Rewirer {
  private readonly graph: FluidGraph;
  private readonly index: SampleIndex;
  private readonly random: Random;
  private readonly growthLimit: number;
  private temperature = 0;

  constructor(
    private readonly start: Network,
    private readonly options: Rewiring,
  ) {
    this.growthLimit = Math.log2(largestGain(start)) + EXTRA_BITS;
    this.graph = new FluidGraph(start, options, 2 ** (this.growthLimit + 2));
    this.index = new SampleIndex(start.inputs + 4 * start.adders.length + 16);
    this.random = new Random(options.seed);
  }

  /** The cheapest network that any sweep ended on, of those with no more adders than the start. */
  run(): { network: Network; cost: number } {
    const { graph } = this;
    const { sweeps, heat, inputWidth } = this.options;
    // Below an adder's cost: a negation often vanishes into a neighbouring stage.
    const negationCost = 0.8 * adderCost(inputWidth, 0, 0);
    let best = { network: this.start, cost: Infinity };
    for (let sweep = 0; sweep <= sweeps; sweep++) {
      // The first sweep only descends, so that the start itself is a candidate.
      this.temperature = sweep === 0 ? 0 : heat * (1 - sweep / sweeps);
      const cost = this.sweep();
      const worthKeeping = graph.adders.length < 100 || sweep === 0 || sweep === sweeps || sweep % 16 === 0;
      if (cost >= best.cost - 1e-6 || !worthKeeping || graph.adders.length > this.start.adders.length)
        continue;
      const network = graph.toNetwork();
      const total = cost + negationCost * countNegations(network);
      if (total < best.cost) best = { network, cost: total };
    }
    return best;
  }

  /** Returns the cost that it leaves. */
  private sweep(): number {
    const { graph, index } = this;
    const { adders, outputs } = graph;
    for (const node of adders) node.deadline = this.options.depthLimit;
    for (let place = adders.length - 1; place >= 0; place--) {
      const { left, right, deadline } = adders[place];
      left.deadline = Math.min(left.deadline, deadline - 1);
      right.deadline = Math.min(right.deadline, deadline - 1);
    }
    index.clear();
    for (const input of graph.inputs) index.add(input);
    for (const node of adders) this.visit(node);
    let depth = 0;
    for (const output of outputs) {
      if (!output) continue;
      if (output.node.heir) {
        output.factor *= factorTo(output.node.sample, output.node.heir);
        output.node = output.node.heir;
      }
      depth = Math.max(depth, output.node.depth);
    }
    graph.reorder(this.random);
    return graph.cost + depthCost(depth, outputs.length) + graph.registerCost(depth);
  }

  private visit(node: FluidNode): void {
    if (node.left.heir) {
      node.leftFactor *= factorTo(node.left.sample, node.left.heir);
      node.left = node.left.heir;
    }
    if (node.right.heir) {
      node.rightFactor *= factorTo(node.right.sample, node.right.heir);
      node.right = node.right.heir;
    }
    node.depth = 1 + Math.max(node.left.depth, node.right.depth);
    if (this.mergeWithTwin(node)) return;
    if (this.options.costlyInverters)
      this.propose(node, node.left, node.leftFactor, node.right, node.rightFactor, !node.complemented);
    this.reassociate(node);
    this.resubstitute(node, this.pickOperand(node));
    this.index.add(node);
  }

  private mergeWithTwin(node: FluidNode): boolean {
    const twin = this.index.find(node.sample);
    if (!twin || !(twin.live || twin.isInput) || twin.depth > node.deadline) return false;
    const sign = factorTo(node.sample, twin);
    if (Math.abs(sign) !== 1 || !isSum(node, twin, sign, twin, 0)) return false;
    for (const inverted of [false, true]) {
      for (let readers = inverted ? node.inverted : node.upright; readers > 0; readers--) {
        this.graph.countReader(twin, inverted !== sign < 0, 1);
        this.graph.countReader(node, inverted, -1);
      }
    }
    node.heir = twin;
    return true;
  }

  /** (a + b) + c becomes a + (b + c). */
  private reassociate(node: FluidNode): void {
    const choice = this.random.integer(0, 15);
    const openLeft = node.right.isInput || (!node.left.isInput && (choice & 1) > 0);
    const opened = openLeft ? node.left : node.right;
    if (opened.isInput) return;
    const factor = openLeft ? node.leftFactor : node.rightFactor;
    const other = openLeft ? node.right : node.left;
    const otherFactor = openLeft ? node.rightFactor : node.leftFactor;
    const [kept, moved] = choice & 2 ? [opened.left, opened.right] : [opened.right, opened.left];
    const keptFactor = factor * (choice & 2 ? opened.leftFactor : opened.rightFactor);
    const movedFactor = factor * (choice & 2 ? opened.rightFactor : opened.leftFactor);
    const complemented = node.complemented !== (choice & 4) > 0;
    if (this.completeWith(node, kept, keptFactor, complemented)) return;
    if (kept.depth >= node.deadline || Math.max(moved.depth, other.depth) + 2 > node.deadline) return;
    const allowance = this.allowance();
    const freesOpened = opened.upright + opened.inverted === 1;
    if (!freesOpened && allowance < this.options.inputWidth) return;
    const inner = this.graph.combine(moved, movedFactor, other, otherFactor);
    if (!inner || inner.growth > this.growthLimit) return;
    // Either operand may go on being read the way up that it was.
    inner.complemented =
      choice & 8
        ? (node.complemented !== otherFactor < 0) !== inner.rightFactor < 0
        : (opened.complemented !== movedFactor / factor < 0) !== inner.leftFactor < 0;
    if (!this.propose(node, kept, keptFactor, inner, movedFactor / inner.leftFactor, complemented, allowance))
      return;
    inner.deadline = node.deadline - 1;
    this.resubstitute(inner, this.pickOperand(inner));
    node.depth = 1 + Math.max(kept.depth, inner.depth);
    this.index.add(inner);
  }

  /** A node from this one's cone, or any earlier one. */
  private pickOperand(node: FluidNode): FluidNode {
    const { random } = this;
    let path = random.integer(0, 2 ** 16);
    if (path % 3 === 0) return random.pick(this.index.nodes);
    let operand = node;
    for (let steps = 1 + (path >> 14); steps > 0; steps--)
      operand = (path >>= 1) & 1 ? operand.left : operand.right;
    return operand;
  }

  /** Looks for node = ±2^k · operand + any earlier node, for every k. */
  private resubstitute(node: FluidNode, operand: FluidNode): void {
    if (operand.depth >= node.deadline) return;
    const top = Math.max(0, Math.ceil(node.growth - operand.growth));
    for (let shift = 0; shift <= top; shift++) {
      const factor = POWERS_OF_TWO[shift];
      this.completeWith(node, operand, factor, node.complemented);
      this.completeWith(node, operand, -factor, node.complemented);
    }
  }

  /** Proposes node = factor · operand + an earlier node, and returns whether there is such a node. */
  private completeWith(node: FluidNode, operand: FluidNode, factor: number, complemented: boolean): boolean {
    const rest = node.sample - factor * operand.sample;
    const partner = this.index.find(rest);
    if (!partner) return false;
    const unchanged =
      (operand === node.left && factor === node.leftFactor && partner === node.right) ||
      (operand === node.right && factor === node.rightFactor && partner === node.left);
    const partnerFactor = unchanged ? 0 : factorTo(rest, partner);
    if (partnerFactor === 0 || !isSum(node, operand, factor, partner, partnerFactor)) return false;
    if (!this.propose(node, operand, factor, partner, partnerFactor, complemented)) {
      this.propose(node, operand, factor, partner, partnerFactor, !complemented);
    }
    return true;
  }

  /** The rise in cost that the next move may cause, by Metropolis's rule. */
  private allowance(): number {
    return 1e-6 - this.temperature * Math.log(1 - this.random.next());
  }

  /** Gives the node these operands, unless that is too deep or too costly. */
  private propose(
    node: FluidNode,
    left: FluidNode,
    leftFactor: number,
    right: FluidNode,
    rightFactor: number,
    complemented: boolean,
    allowance = this.allowance(),
  ): boolean {
    const depth = 1 + Math.max(left.depth, right.depth);
    if (depth > node.deadline) return false;
    const { graph } = this;
    const limit = graph.cost + allowance - DEPTH_BIAS * (depth - node.depth);
    const { left: oldLeft, leftFactor: oldLeftFactor, right: oldRight, rightFactor: oldRightFactor } = node;
    const wasComplemented = node.complemented;
    graph.rewire(node, left, leftFactor, right, rightFactor, complemented);
    if (graph.cost <= limit) return true;
    graph.rewire(node, oldLeft, oldLeftFactor, oldRight, oldRightFactor, wasComplemented);
    return false;
  }
}

/** Whether samples can be exact for this network, and its forms fit in memory. */
export function canRewire(network: Network): boolean {
  const { adders, inputs } = network;
  return adders.length > 0 && adders.length * inputs <= 1_000_000 && largestGain(network) < 2 ** 36;
}

/** A network for the same matrix, no deeper than the limit, with its cost: adders, inverters and negations. */
export function rewire(network: Network, options: Rewiring): { network: Network; cost: number } {
  const depthLimit = Math.max(options.depthLimit, networkDepth(network));
  return new Rewirer(network, { ...options, depthLimit }).run();
}
