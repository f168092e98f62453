import { Random } from '../../math/random.js';
import { CONSTANT_TOLERANCE } from '../operation-count.js';
import { type Edge, type FlowGraph, sumsOf } from './flow-graph.js';

const MOVES_PER_SUM = 300;
const MOST_MOVES = 300_000;
const HEAT = { first: 0.3, last: 0.08 };

/** An edge with its weight as a base-2 logarithm, of which only the fraction costs anything. */
interface Link {
  edge: Edge;
  phase: number;
  cost: number;
  /** The links that leave the same vertex, and those that enter the same one. Both include this link. */
  fellows: [leaving: Link[], entering: Link[]];
}

const fraction = (phase: number): number => phase - Math.round(phase);
const isWhole = (phase: number): boolean => Math.abs(fraction(phase)) < CONSTANT_TOLERANCE / 10;

/** The link's part of the multiplier that it shares with its fellows on one side. */
function costOf({ phase, fellows }: Link): number {
  if (isWhole(phase)) return 0;
  let most = 1;
  for (const side of fellows) {
    let alike = 0;
    for (const other of side) if (isWhole(other.phase - phase)) alike++;
    most = Math.max(most, alike);
  }
  return 1 / most;
}

/**
 * Rescales single sums at random, which keeps the map, in search of fewer multipliers. Each move makes an
 * edge a shift, or makes it match a fellow. The graph is left where the search ends, better or not.
 */
export function annealScales(graph: FlowGraph, seed: number): void {
  const sums = sumsOf(graph);
  const edges = [...sums, ...graph.outputs].flatMap(({ incoming }) => incoming);
  const links = new Map<Edge, Link>(
    edges.map((edge) => [
      edge,
      { edge, phase: Math.log2(Math.abs(edge.weight)), cost: 0, fellows: [[], []] },
    ]),
  );
  const linksOf = (some: Edge[]): Link[] => some.flatMap((edge) => links.get(edge) ?? []);
  for (const link of links.values()) {
    link.fellows = [linksOf(link.edge.from.outgoing), linksOf(link.edge.to.incoming)];
  }
  for (const link of links.values()) link.cost = costOf(link);
  const sites = sums.map((sum) => {
    const [incoming, outgoing] = [linksOf(sum.incoming), linksOf(sum.outgoing)];
    const affected = [...new Set([...incoming, ...outgoing].flatMap(({ fellows }) => fellows.flat()))];
    return { sum, incoming, outgoing, affected, scale: 0 };
  });
  const rescale = (site: (typeof sites)[number], step: number): void => {
    for (const link of site.incoming) link.phase += step;
    for (const link of site.outgoing) link.phase -= step;
    site.scale += step;
  };

  const random = new Random(seed);
  const moves = Math.min(MOVES_PER_SUM * sites.length, MOST_MOVES);
  for (let move = 0; move < moves; move++) {
    const site = sites[move % sites.length];
    const enters = random.next() < 0.5;
    const link = random.pick(enters ? site.incoming : site.outgoing);
    const model = random.pick(link.fellows[enters ? 0 : 1]);
    const gap = (model === link ? 0 : model.phase) - link.phase;
    if (isWhole(gap)) continue;
    const step = fraction(site.scale + (enters ? gap : -gap)) - site.scale;
    rescale(site, step);
    let rise = 0;
    for (const other of site.affected) rise += costOf(other) - other.cost;
    const heat = HEAT.first * (HEAT.last / HEAT.first) ** (move / moves);
    if (rise > -heat * Math.log(random.next())) rescale(site, -step);
    else for (const other of site.affected) other.cost = costOf(other);
  }
  for (const { sum, scale } of sites) {
    for (const edge of sum.incoming) edge.weight *= 2 ** scale;
    for (const edge of sum.outgoing) edge.weight /= 2 ** scale;
  }
}
