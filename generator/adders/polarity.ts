import { countOnes } from '../math/integers.js';
import { range, sum } from '../math/matrix.js';
import { anneal, sweepsFor } from './anneal.js';
import { isLogic } from './cells.js';
import { type Bundle, bundlesOf } from './graph/bundles.js';
import { isAdder, type RangedGraph, scaled, termKey } from './graph/graph.js';
import { lastReads, type Polarity, type Schedule } from './graph/netlist.js';
import { CONSTANT, type Nets, netsOf } from './graph/nets.js';

/** What an inverter costs in the cell of a flip-flop. In a cell of its own it costs 1. */
const SHARED_INVERTER = 0.5;

/** Ages are bits of a mask, so later ones count as this. */
const OLDEST = 30;

/** A net is wanted `inverted` in a cycle, or the other way up if node `by` is complemented. Node 0 never is. */
interface Want {
  by: number;
  cycle: number;
  inverted: boolean;
}

function wantsOf(nets: Nets, { cycles, latency }: Schedule): [Want, number[]][] {
  const { nodes, outputs } = nets.graph;
  const upright = (cycle: number, by = 0): Want => ({ by, cycle, inverted: false });
  const wants = outputs.map((term): [Want, number[]] => [upright(latency), nets.ofOutput(term)]);
  nodes.forEach((node, index) => {
    const cycle = cycles[index];
    if (!isLogic(node)) wants.push([upright(cycle), nets.bits[index]]);
    for (const read of nets.reads[index]) {
      const bits = read.nets;
      if (read.chained) wants.push([{ by: index, cycle, inverted: read.inverted }, bits]);
      else if (node.op === 'delay') wants.push([upright(cycle), bits]);
      else {
        // Synthesis feeds other logic from an adder's own sum bits, which keeps that polarity in use.
        for (const owner of new Set(bits.map((net) => nets.owners[net]))) {
          if (isAdder(nodes[owner]) && cycles[owner] === cycle)
            wants.push([upright(cycle, owner), bits.filter((net) => nets.owners[net] === owner)]);
        }
      }
    }
  });
  return wants;
}

/**
 * The inverters of an iCE40 netlist. Its carry chain cannot invert an operand, but a LUT's result comes in either
 * polarity free. So a net costs a LUT when it is wanted both ways, and a cell when that is in one cycle.
 */
class InverterModel {
  readonly complemented: boolean[];
  private readonly bundles: Bundle<Want>[];
  /** For each node, the bundles whose cost its flip changes. */
  private readonly touched: number[][];
  private readonly costs: Float64Array;
  /** The last flip, which annealing usually takes back at once, and the costs before it. */
  private flipped = -1;
  private readonly before: Float64Array;
  /** Of the last bundle surveyed: the ages at which it is wanted upright, and inverted. */
  private readonly ages = new Int32Array(2);

  constructor(
    private readonly nets: Nets,
    private readonly schedule: Schedule,
  ) {
    this.complemented = nets.graph.nodes.map(() => false);
    this.touched = nets.graph.nodes.map(() => []);
    this.bundles = bundlesOf(nets, wantsOf(nets, schedule));
    this.bundles.forEach(({ owner, uses }, index) => {
      if (uses.every(({ by, inverted }) => by === uses[0].by && inverted === uses[0].inverted)) return;
      for (const node of new Set([owner, ...uses.map(({ by }) => by)])) this.touched[node].push(index);
    });
    this.costs = Float64Array.from(this.bundles, (bundle) => this.cost(bundle));
    this.before = this.costs.slice();
  }

  get inverters(): number {
    return sum(this.bundles.map((bundle) => (this.cost(bundle) > 0 ? bundle.nets.length : 0)));
  }

  readonly flip = (index: number): number => {
    const { costs, before, bundles } = this;
    const touched = this.touched[index];
    const isUndo = this.flipped === index;
    this.flipped = index;
    this.complemented[index] = !this.complemented[index];
    let change = 0;
    for (let at = 0; at < touched.length; at++) {
      const bundle = touched[at];
      const cost = isUndo ? before[bundle] : this.cost(bundles[bundle]);
      change += cost - costs[bundle];
      before[bundle] = costs[bundle];
      costs[bundle] = cost;
    }
    return change;
  };

  /** Each register holds the polarity that most of its bits want: that of this cycle, or the last, or the next. */
  storedInverted(): boolean[][] {
    const { nets, schedule } = this;
    const { cycles } = schedule;
    const wanted = new Int32Array(2 * nets.owners.length);
    for (const bundle of this.bundles) {
      const [upright, inverted] = this.survey(bundle);
      for (const net of bundle.nets) {
        wanted[2 * net] = upright;
        wanted[2 * net + 1] = inverted;
      }
    }
    const vote = (net: number, cycle: number): number => {
      if (net === CONSTANT) return 0;
      const age = Math.min(cycle - cycles[nets.owners[net]], OLDEST);
      const upright = wanted[2 * net];
      const inverted = wanted[2 * net + 1];
      const oneWay = upright ^ inverted;
      if ((upright | inverted) >> age === 0 || oneWay === 0) return 0;
      const past = oneWay & ~(-2 << age);
      return inverted & (past === 0 ? oneWay & -oneWay : 1 << (31 - Math.clz32(past))) ? 1 : -1;
    };
    return lastReads(nets.graph, schedule).map((last, node) =>
      range(last - cycles[node]).map(
        (age) => nets.bits[node].reduce((votes, net) => votes + vote(net, cycles[node] + age + 1), 0) > 0,
      ),
    );
  }

  private survey({ owner, uses }: Bundle<Want>): Int32Array {
    const { ages, complemented } = this;
    const born = this.schedule.cycles[owner];
    ages[0] = ages[1] = 0;
    for (let at = 0; at < uses.length; at++) {
      const { by, cycle, inverted } = uses[at];
      ages[inverted === complemented[by] ? 0 : 1] |= 1 << Math.min(cycle - born, OLDEST);
    }
    return ages;
  }

  private cost(bundle: Bundle<Want>): number {
    const ages = this.survey(bundle);
    const side = this.complemented[bundle.owner] ? 1 : 0;
    const own = ages[side];
    const other = ages[1 - side];
    if (own === 0 || other === 0) return 0;
    // A sum that feeds both an inverter and a flip-flop shares its cell with neither.
    const strands = other & ~own & 1 & ((own & ~other) >> 1);
    return (
      bundle.nets.length * (SHARED_INVERTER + (1 - SHARED_INVERTER) * (countOnes(own & other) + strands))
    );
  }
}

/**
 * Each a − b that a select chooses beside b itself. As ~(~a + b) its LUTs read b as it is, and so have an
 * input to spare for the choice.
 */
function bypassedDifferences({ nodes }: RangedGraph): number[] {
  return nodes.flatMap(({ op, operands }) => {
    const sources =
      op === 'select' ? [...new Map(operands.map((term) => [termKey(term), term])).values()] : [];
    if (sources.length !== 2) return [];
    return sources.flatMap(({ node, shift }, side) => {
      const isBypassed =
        nodes[node].op === 'add' &&
        termKey(scaled(nodes[node].operands[1], shift, true)) === termKey(sources[1 - side]);
      return isBypassed && !sources[1 - side].negative ? [node] : [];
    });
  });
}

export function uprightPolarity(graph: RangedGraph): Polarity {
  return { complemented: graph.nodes.map(() => false), storedInverted: graph.nodes.map(() => []) };
}

/** Chooses which adders work on complements, so that few wires are needed both ways. */
export function choosePolarity(
  graph: RangedGraph,
  schedule: Schedule,
  effort: number,
): Polarity & { inverters: number } {
  const model = new InverterModel(netsOf(graph), schedule);
  const free = range(graph.nodes.length).filter(
    (index) => isAdder(graph.nodes[index]) && graph.nodes[index].op !== 'select',
  );
  for (const index of free) if (graph.nodes[index].complemented) model.flip(index);
  // Each run leaves the best that it saw: the first settles whole words, and the second the bits that pass through.
  for (const [hot, cold] of [
    [10, 1],
    [2, 0.3],
  ])
    anneal({ free, flip: model.flip }, Math.ceil(sweepsFor(free.length, effort) / 2), hot, cold);
  // Plain adders read better, so a complement stays only where it saves a LUT.
  for (const index of free) if (model.complemented[index] && model.flip(index) > 0) model.flip(index);
  for (const index of bypassedDifferences(graph))
    if (!model.complemented[index] && model.flip(index) > 0) model.flip(index);
  return {
    complemented: model.complemented,
    storedInverted: model.storedInverted(),
    inverters: model.inverters,
  };
}
