import { range } from '../../math/matrix.js';
import { buildPlan } from '../builder.js';
import { CONSTANT_TOLERANCE, isShift, nearestShift } from '../operation-count.js';
import { interpret, type Plan, type Signal, ZERO } from '../plan.js';

export interface Edge {
  from: Vertex;
  to: Vertex;
  weight: number;
}

/** An input lane, an output lane, or a sum of two or more terms. */
export interface Vertex {
  incoming: Edge[];
  outgoing: Edge[];
}

/** A plan of matrix stages as a signal-flow graph: every sign and scaling is the weight of an edge. */
export interface FlowGraph {
  inputs: Vertex[];
  /** The sums that came from each stage, in order. */
  stages: { name: string; sums: Vertex[] }[];
  outputs: Vertex[];
}

export function sumsOf({ stages }: FlowGraph): Vertex[] {
  return stages.flatMap(({ sums }) => sums);
}

type Term = [source: Vertex, weight: number];

function vertex(terms: Term[] = []): Vertex {
  const to: Vertex = { incoming: [], outgoing: [] };
  to.incoming = terms.map(([from, weight]) => ({ from, to, weight }));
  return to;
}

/** Leaves out what is zero and what no output needs. */
export function flowGraphOf(plan: Plan): FlowGraph {
  const inputs = range(plan.inputs).map(() => vertex());
  const stages: FlowGraph['stages'] = [];
  const results = interpret<Term | undefined>(
    plan,
    inputs.map((input) => [input, 1]),
    undefined,
    (stage, operands) => {
      if (stage.kind !== 'matrix') throw new Error(`stage ${stage.name}: a flow graph has only sums`);
      const sums: Vertex[] = [];
      stages.push({ name: stage.name, sums });
      return stage.matrix.map((row) => {
        const weights = new Map<Vertex, number>();
        operands.forEach((term, column) => {
          if (term) weights.set(term[0], (weights.get(term[0]) ?? 0) + term[1] * row[column]);
        });
        const terms = [...weights].filter(([, weight]) => Math.abs(weight) > CONSTANT_TOLERANCE);
        return terms.length < 2 ? terms.at(0) : [sums[sums.push(vertex(terms)) - 1], 1];
      });
    },
  );
  const outputs = results.map((term) => vertex(term && [term]));
  const connect = ({ incoming }: Vertex): void => incoming.forEach((edge) => edge.from.outgoing.push(edge));
  outputs.forEach(connect);
  for (const stage of stages.toReversed()) {
    stage.sums = stage.sums.filter(({ outgoing }) => outgoing.length > 0);
    stage.sums.forEach(connect);
  }
  return { inputs, stages: stages.filter(({ sums }) => sums.length > 0), outputs };
}

/** The edges that need a multiplier, grouped so that the weights of a group differ only by ±2^k. */
export function likeFactors(edges: readonly Edge[]): Edge[][] {
  const groups: Edge[][] = [];
  for (const edge of edges) {
    if (isShift(edge.weight)) continue;
    const group = groups.find(([first]) => isShift(edge.weight / first.weight));
    if (group) group.push(edge);
    else groups.push([edge]);
  }
  return groups;
}

/** One group of edges per multiplier. Those of a group leave one vertex, or else enter one. */
export function multipliersOf(graph: FlowGraph): Edge[][] {
  const vertices = [...graph.inputs, ...sumsOf(graph), ...graph.outputs];
  const groups = vertices.flatMap(({ incoming, outgoing }) => [
    ...likeFactors(outgoing),
    ...likeFactors(incoming),
  ]);
  const groupsOf = new Map<Edge, Edge[][]>();
  for (const group of groups) {
    for (const edge of group) groupsOf.set(edge, [...(groupsOf.get(edge) ?? []), group]);
  }
  // Each edge is in two groups, so this is a vertex cover. An edge that is alone in one takes the other.
  const covered = new Set<Edge>();
  const open = (group: Edge[]): Edge[] => group.filter((edge) => !covered.has(edge));
  const isForced = (group: Edge[]): boolean =>
    open(group).some((edge) =>
      groupsOf.get(edge)?.some((other) => other !== group && open(other).length < 2),
    );
  const multipliers: Edge[][] = [];
  for (const takes of [isForced, isForced, () => true]) {
    for (const group of groups) {
      const edges = open(group);
      if (edges.length === 0 || !takes(group)) continue;
      edges.forEach((edge) => covered.add(edge));
      multipliers.push(edges);
    }
  }
  return multipliers;
}

/** A shared multiplier becomes a stage of its own; the others stay in their stage's matrix. */
export function planOf(graph: FlowGraph): Plan {
  const sharing = new Map(multipliersOf(graph).flatMap((edges) => edges.map((edge) => [edge, edges])));
  const exact = (weight: number): number => (isShift(weight) ? nearestShift(weight) : weight);
  return buildPlan(graph.inputs.length, (builder, inputs) => {
    const signals = new Map(graph.inputs.map((input, lane) => [input, inputs[lane]]));
    const signalOf = ({ from }: Edge): Signal => signals.get(from) ?? ZERO;
    const products = new Map<Edge[], Signal>();

    const termsOf = (name: string, { incoming }: Vertex): [Signal, number][] =>
      incoming.flatMap((edge): [Signal, number][] => {
        const group = sharing.get(edge) ?? [edge];
        if (group.length === 1) return [[signalOf(edge), exact(edge.weight)]];
        const factor = Math.min(...group.map(({ weight }) => Math.abs(weight)));
        if (group[0].from === group[1].from) {
          const product = products.get(group) ?? builder.combine(`${name}_term`, [factor], [signalOf(edge)]);
          products.set(group, product);
          return [[product, exact(edge.weight / factor)]];
        }
        if (edge !== group[0]) return [];
        const weights = group.map(({ weight }) => exact(weight / factor));
        return [[builder.combine(`${name}_sum`, weights, group.map(signalOf)), factor]];
      });

    for (const { name, sums } of graph.stages) {
      const rows = sums.map((sum) => new Map(termsOf(name, sum)));
      const sources = [...new Set(rows.flatMap((row) => [...row.keys()]))];
      const matrix = rows.map((row) => sources.map((source) => row.get(source) ?? 0));
      builder.matrix(name, matrix, sources).forEach((signal, row) => signals.set(sums[row], signal));
    }
    return graph.outputs.map((output) => {
      const [[signal, weight] = [ZERO, 1]] = termsOf('scaled', output);
      return builder.scale('scaled', [weight], [signal])[0];
    });
  });
}
