import { range } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import { adderCost, depthCost, largestGain, networkDepth } from './cost.js';
import { FluidGraph, LUT } from './fluid-graph.js';
import {
  type Factor,
  type FluidNode,
  type FluidTerm,
  HALF,
  ONE,
  over,
  times,
  valueOf,
} from './fluid-node.js';
import { countNegations } from './negations.js';
import type { Network, Prices } from './network.js';
import { factorBetween, SampleIndex } from './sample-index.js';

/** A move that deepens a node must save this much for each level. */
const DEPTH_BIAS = 0.2 * LUT;

/** Bits by which a node may outgrow the widest one at the start. */
const EXTRA_BITS = 2;

/** The most terms into which a late sum is opened. */
const MOST_TERMS = 8;

/** The last temperature, as a share of the first, and the share of the sweeps before it drops to zero. */
const COLD = 0.1;
const WARM_SWEEPS = 0.97;

/** A level is given up once this many adders have not bought it. */
const MOST_URGENCY = 3;

/** Quantiles of the exponential distribution, for Metropolis's rule. */
const EXPONENTIAL = Float64Array.from(range(4096), (step) => -Math.log((step + 0.5) / 4096));

export interface Rewiring extends Prices {
  sweeps: number;
  /** The first temperature, in LUTs. */
  heat: number;
  depthLimit: number;
  seed: number;
}

export interface Rewired {
  network: Network;
  /** In LUTs: adders, inverters, negations and registers. */
  cost: number;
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
  private readonly costlyInverters: boolean;
  private temperature = 0;
  /** What a level is worth at a node that is past its deadline. */
  private urgency = 0;
  private mostAdders = Infinity;
  private depthLimit: number;
  private depth: number;

  constructor(
    private readonly start: Network,
    private readonly options: Rewiring,
  ) {
    this.growthLimit = Math.ceil(Math.log2(largestGain(start))) + EXTRA_BITS;
    this.depth = networkDepth(start);
    this.depthLimit = options.depthLimit;
    this.costlyInverters = options.costlyInverters;
    this.graph = new FluidGraph(start, options, 2 ** (this.growthLimit + 2), options.depthLimit);
    this.index = new SampleIndex(start.inputs + 4 * start.adders.length + 16);
    this.random = new Random(options.seed);
  }

  /** The cheapest network that a sweep ended on, of those with no more adders than the start. */
  anneal(): Rewired {
    const { graph } = this;
    const { sweeps, heat, inputWidth } = this.options;
    // Below an adder's cost: a negation often vanishes into a neighbouring stage.
    const negationCost = 0.8 * adderCost(inputWidth, 0, 0);
    const isLarge = graph.adders.length >= 100;
    const stride = isLarge ? 16 : 1;
    // A network seldom finds its way back from more adders if it is large, or has bought inverters at its ports with them.
    if (isLarge || (this.costlyInverters && !this.options.openEnds))
      this.mostAdders = this.start.adders.length;
    let best = { network: this.start, cost: Infinity };
    for (let sweep = 0; sweep <= sweeps; sweep++) {
      // The first sweep only descends, so that the start itself is a candidate.
      const progress = sweep / sweeps;
      this.temperature = sweep === 0 || progress > WARM_SWEEPS ? 0 : LUT * heat * (1 - (1 - COLD) * progress);
      this.sweep();
      const cost = graph.cost / LUT + depthCost(this.depth, graph.outputs.length);
      const isDue = sweep % stride === 0 || sweep === sweeps;
      if (cost >= best.cost || !isDue || graph.adders.length > this.start.adders.length) continue;
      const network = graph.toNetwork();
      const total = cost + (this.options.openEnds ? 0 : negationCost * countNegations(network));
      if (total < best.cost) best = { network, cost: total };
    }
    return best;
  }

  /** Takes off one level, by the cheapest moves first. Null if none of them will do. */
  hasten(): Network | null {
    const { sweeps, heat, inputWidth } = this.options;
    const adder = LUT * adderCost(inputWidth, 4, 0);
    this.depthLimit = this.depth - 1;
    this.temperature = LUT * heat;
    for (let sweep = 0; sweep < MOST_URGENCY * sweeps && this.depth > this.depthLimit; sweep++) {
      this.urgency = Math.round((adder * sweep) / sweeps);
      this.sweep();
    }
    return this.depth > this.depthLimit ? null : this.graph.toNetwork();
  }

  private sweep(): void {
    const { graph, index } = this;
    const { adders, outputs, pipeline } = graph;
    for (const node of adders) node.deadline = this.depthLimit;
    for (let place = adders.length - 1; place >= 0; place--) {
      const { left, right, deadline, cycle } = adders[place];
      const latest = Math.min(deadline, (cycle + 1) * pipeline) - 1;
      if (latest < left.deadline) left.deadline = latest;
      if (latest < right.deadline) right.deadline = latest;
    }
    index.clear();
    for (const input of graph.inputs) index.add(input);
    for (const node of adders) this.visit(node);
    this.depth = 0;
    for (const output of outputs) {
      if (!output) continue;
      if (output.node.heir) {
        output.factor = times(output.factor, factorBetween(output.node.sample, output.node.heir.sample));
        output.node = output.node.heir;
      }
      this.depth = Math.max(this.depth, output.node.depth);
    }
    graph.reorder(this.random);
  }

  private visit(node: FluidNode): void {
    if (node.left.heir) {
      node.leftFactor = times(node.leftFactor, factorBetween(node.left.sample, node.left.heir.sample));
      node.left = node.left.heir;
    }
    if (node.right.heir) {
      node.rightFactor = times(node.rightFactor, factorBetween(node.right.sample, node.right.heir.sample));
      node.right = node.right.heir;
    }
    node.depth = this.graph.depthOf(node.left, node.right, node.cycle);
    if (this.mergeWithTwin(node)) return;
    const choice = this.random.word();
    if (this.costlyInverters || this.graph.latency > 0) this.turn(node, choice);
    if (node.depth > node.deadline) this.regroup(node);
    this.reassociate(node, choice >>> 4);
    this.resubstitute(node);
    this.index.add(node);
  }

  private mergeWithTwin(node: FluidNode): boolean {
    const { graph, index } = this;
    const twin = index.find(node.sample);
    if (!twin || twin.readers === 0 || twin.depth > Math.max(node.deadline, node.depth)) return false;
    const sign = index.factor;
    const half = times(sign, HALF);
    if (sign >> 1 !== 0 || !node.isSum(twin, half, twin, half)) return false;
    graph.bequeath(node, twin, sign);
    return true;
  }

  /** The same sum in the other polarity, or in a neighbouring cycle. `choice` is random bits, here and below. */
  private turn(node: FluidNode, choice: number): void {
    const step = this.graph.latency === 0 || choice & 1 ? 0 : (choice & 2) - 1;
    const flip = step === 0 || choice & 4 ? 1 : 0;
    const { left, leftFactor, right, rightFactor, complemented, cycle } = node;
    this.propose(
      node,
      left,
      leftFactor,
      right,
      rightFactor,
      complemented ^ flip,
      cycle + step,
      this.allowance(),
    );
  }

  /** (a + b) + c becomes a + (b + c). */
  private reassociate(node: FluidNode, choice: number): void {
    const { graph } = this;
    const openLeft = node.right.isInput || (!node.left.isInput && (choice & 1) > 0);
    const opened = openLeft ? node.left : node.right;
    if (opened.isInput) return;
    const factor = openLeft ? node.leftFactor : node.rightFactor;
    const other = openLeft ? node.right : node.left;
    const otherFactor = openLeft ? node.rightFactor : node.leftFactor;
    const kept = choice & 2 ? opened.left : opened.right;
    const moved = choice & 2 ? opened.right : opened.left;
    const keptFactor = times(factor, choice & 2 ? opened.leftFactor : opened.rightFactor);
    const movedFactor = times(factor, choice & 2 ? opened.rightFactor : opened.leftFactor);
    if (this.completeWith(node, kept, keptFactor)) return;
    const latest = Math.max(node.deadline, node.depth);
    if (kept.depth >= latest || Math.max(moved.depth, other.depth) + 2 > latest) return;
    const allowance = this.allowance();
    if (opened.readers > 1 && allowance < 2 * LUT * this.options.inputWidth) return;
    const inner = this.sumOf(moved, movedFactor, other, otherFactor, choice & 4 ? opened.cycle : 0);
    if (!inner) return;
    const innerFactor = over(movedFactor, inner.leftFactor);
    const complemented = this.polarityFor(kept, keptFactor, inner, innerFactor);
    if (!this.propose(node, kept, keptFactor, inner, innerFactor, complemented, node.cycle, allowance))
      return;
    inner.deadline = Math.min(node.deadline, (node.cycle + 1) * graph.pipeline) - 1;
    this.resubstitute(inner);
    node.depth = graph.depthOf(kept, inner, node.cycle);
    this.index.add(inner);
  }

  /** Opens a late sum into terms until a tree over them is shallower: d levels hold Σ 2^depth ≤ 2^d. */
  private regroup(node: FluidNode): void {
    const { index, random } = this;
    const operandsOf = ({ node: sum, factor }: FluidTerm): FluidTerm[] => [
      { node: sum.left, factor: times(factor, sum.leftFactor) },
      { node: sum.right, factor: times(factor, sum.rightFactor) },
    ];
    const deepestFirst = (a: FluidTerm, b: FluidTerm): number => b.node.depth - a.node.depth;
    const terms = operandsOf({ node, factor: ONE });
    while (terms.reduce((total, term) => total + 2 ** (term.node.depth - node.depth), 0) > 0.5) {
      terms.sort(deepestFirst);
      // Opening a lopsided sum gains the most, and a deep one may hold one.
      const gains = terms.map(
        ({ node: { depth, left, right } }) =>
          Math.max(0, 1.25 * 2 ** depth - 2 ** left.depth - 2 ** right.depth) * (0.5 + random.next()),
      );
      const place = terms[0].node.depth + 1 >= node.depth ? 0 : gains.indexOf(Math.max(...gains));
      if (terms.length === MOST_TERMS || terms[place].node.isInput) return;
      terms.splice(place, 1, ...operandsOf(terms[place]));
    }
    const pending = random.shuffled(terms).sort(deepestFirst);
    const made: FluidNode[] = [];
    while (pending.length > 2) {
      const [a, b] = pending.splice(-2);
      const known = index.find(valueOf(a.factor) * a.node.sample + valueOf(b.factor) * b.node.sample);
      const { factor } = index;
      const serves =
        known &&
        known.depth <= a.node.depth + 1 &&
        known.isSum(a.node, over(a.factor, factor), b.node, over(b.factor, factor));
      const sum = serves ? known : this.sumOf(a.node, a.factor, b.node, b.factor, 0);
      if (!sum) return;
      if (!serves) made.push(sum);
      pending.push({ node: sum, factor: serves ? factor : over(a.factor, sum.leftFactor) });
      pending.sort(deepestFirst);
    }
    const [a, b] = pending;
    const complemented = this.polarityFor(a.node, a.factor, b.node, b.factor);
    if (this.propose(node, a.node, a.factor, b.node, b.factor, complemented, 0, this.allowance()))
      for (const sum of made) index.add(sum);
  }

  private sumOf(
    left: FluidNode,
    leftFactor: Factor,
    right: FluidNode,
    rightFactor: Factor,
    cycle: number,
  ): FluidNode | null {
    const sum = this.graph.combine(left, leftFactor, right, rightFactor, cycle);
    if (!sum || sum.growth > this.growthLimit) return null;
    sum.complemented = this.polarityFor(left, sum.leftFactor, right, sum.rightFactor);
    return sum;
  }

  /** The polarity in which an adder finds its operands as most of their readers have them. */
  private polarityFor(left: FluidNode, leftFactor: Factor, right: FluidNode, rightFactor: Factor): number {
    if (!this.costlyInverters) return 0;
    const vote = leaning(left, leftFactor) + leaning(right, rightFactor);
    return vote === 0 ? this.random.word() & 1 : vote < 0 ? 1 : 0;
  }

  /** Looks for node = ±2^k · operand + any earlier node, for every k. The operand is from its cone, or any. */
  private resubstitute(node: FluidNode): void {
    const { index } = this;
    // One time in three it is any node. Otherwise the top two bits count steps down the cone, and the low ones steer.
    let path = this.random.word() >>> 8;
    let operand = node;
    if (path % 6 < 2) operand = index.nodes[(path >> 2) % index.count];
    else
      for (let steps = 1 + (path >> 22); steps > 0; steps--)
        operand = (path >>= 1) & 1 ? operand.left : operand.right;
    if (operand.depth >= Math.max(node.deadline, node.depth)) return;
    const top = 2 * Math.max(0, node.growth - operand.growth) + 1;
    for (let factor = 0; factor <= top; factor++) {
      if (index.find(node.sample - valueOf(factor) * operand.sample))
        this.completeWith(node, operand, factor);
    }
  }

  /** Proposes node = factor · operand + an earlier node, and returns whether there is such a node. */
  private completeWith(node: FluidNode, operand: FluidNode, factor: Factor): boolean {
    const partner = this.index.find(node.sample - valueOf(factor) * operand.sample);
    if (!partner) return false;
    const unchanged =
      (operand === node.left && factor === node.leftFactor && partner === node.right) ||
      (operand === node.right && factor === node.rightFactor && partner === node.left);
    const partnerFactor = this.index.factor;
    if (unchanged || !node.isSum(operand, factor, partner, partnerFactor)) return false;
    const complemented = this.polarityFor(operand, factor, partner, partnerFactor);
    this.propose(node, operand, factor, partner, partnerFactor, complemented, node.cycle, this.allowance());
    return true;
  }

  /** The rise in cost that the next move may cause, by Metropolis's rule. */
  private allowance(): number {
    return (this.temperature * EXPONENTIAL[this.random.word() & 4095]) | 0;
  }

  /** Gives the node these operands, unless that is too deep or too costly. */
  private propose(
    node: FluidNode,
    left: FluidNode,
    leftFactor: Factor,
    right: FluidNode,
    rightFactor: Factor,
    complemented: number,
    cycle: number,
    allowance: number,
  ): boolean {
    const { graph } = this;
    const depth = graph.depthOf(left, right, cycle);
    const { deadline, depth: oldDepth } = node;
    if (depth > deadline && depth > oldDepth) return false;
    const hastened = oldDepth > deadline ? oldDepth - Math.max(depth, deadline) : 0;
    const limit = graph.cost + allowance + DEPTH_BIAS * (oldDepth - depth) + this.urgency * hastened;
    const { left: oldLeft, leftFactor: oldLeftFactor, right: oldRight, rightFactor: oldRightFactor } = node;
    const wasComplemented = node.complemented;
    graph.rewire(node, left, leftFactor, right, rightFactor, complemented, depth);
    if (graph.cost <= limit && graph.addersInUse <= this.mostAdders) return true;
    graph.rewire(node, oldLeft, oldLeftFactor, oldRight, oldRightFactor, wasComplemented, oldDepth);
    return false;
  }
}

/** Positive if the node's readers have it the way up that this factor wants, the more so the more they are. */
function leaning({ upright, inverted, readers }: FluidNode, factor: Factor): number {
  if ((upright === 0) === (inverted === 0)) return 0;
  return (inverted === 0) === ((factor & 1) === 0) ? readers : -readers;
}

/** Whether samples can be exact for this network, and its forms fit in memory. */
export function canRewire(network: Network): boolean {
  const { adders, inputs } = network;
  return adders.length > 0 && adders.length * inputs <= 1_000_000 && largestGain(network) < 2 ** 36;
}

/** A network for the same matrix, no deeper than the limit or the start. */
export function rewire(network: Network, options: Rewiring): Rewired {
  const depthLimit = Math.max(options.depthLimit, networkDepth(network));
  return new Rewirer(network, { ...options, depthLimit }).anneal();
}

/** A network for the same matrix that is a level shallower, if rewiring finds one. */
export function hasten(network: Network, options: Omit<Rewiring, 'depthLimit'>): Network | null {
  return new Rewirer(network, { ...options, registers: undefined, depthLimit: Infinity }).hasten();
}
