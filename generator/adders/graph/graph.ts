import { type Interval, signedWidth } from '../../math/integers.js';
import type { Rounding } from '../../math/rounding.js';

/** ±node · 2^shift. A negative shift drops bits that are provably zero. */
export interface Term {
  node: number;
  shift: number;
  negative: boolean;
}

/** ±2^shift */
export type Scale = Pick<Term, 'shift' | 'negative'>;

export type Operation =
  | { op: 'zero' }
  | { op: 'input'; lane: number }
  /**
   * The sum of two terms, or of more after `mergeSums`. A negation is zero plus a negative term. `carries` further
   * terms are each a sign bit, and enter as a carry. So does a `constant`, which has the sign of the second term.
   */
  | { op: 'add'; carries?: number; constant?: Scale }
  /** operand ± 2^shift */
  | { op: 'offset'; shift: number; negative: boolean }
  /** ±round(operand / 2^shift) */
  | { op: 'round'; shift: number; rounding: Rounding; negated: boolean }
  /** Minus what a rounding adds to the bits that it keeps: floor(x / 2^shift) ∓ round(±x / 2^shift), for the operand ±x. */
  | { op: 'increment'; shift: number; rounding: Rounding }
  | { op: 'saturate'; width: number }
  | { op: 'delay' }
  /** One operand per mode. */
  | { op: 'select' }
  | { op: 'product' }
  /** A constant for each mode, from a ROM. */
  | { op: 'table'; values: number[]; meaning?: string }
  /** The first operand is a table of codes, and the rest are the cases from code `lowest` up. Below 0 a case is complemented. */
  | { op: 'pick'; lowest: number };

export interface Origin {
  /** The plan's stage. */
  stage: string;
  /** The stem of the wire's name. */
  label: string;
  /** The matrix optimiser would have this sum work on complements. It is where the choice of polarity starts. */
  complemented?: boolean;
}

export type GraphNode = Operation & Origin & { operands: Term[] };
export type RoundNode = Extract<GraphNode, { op: 'round' }>;
export type RoundingNode = Extract<GraphNode, { op: 'round' | 'increment' }>;
export type PickNode = Extract<GraphNode, { op: 'pick' }>;

/** An adder graph. Node 0 is zero, the input lanes follow, and every node reads only earlier ones. */
export interface AdderGraph {
  inputs: number;
  modes: number;
  nodes: GraphNode[];
  outputs: Term[];
}

/** A graph with the proven range of every node. */
export interface RangedGraph extends AdderGraph {
  ranges: Interval[];
}

export const ZERO_TERM: Term = { node: 0, shift: 0, negative: false };

export function termOf(node: number): Term {
  return { node, shift: 0, negative: false };
}

/** The term times ±2^shift. */
export function scaled(term: Term, shift: number, negate = false): Term {
  return term.node === 0
    ? ZERO_TERM
    : { node: term.node, shift: term.shift + shift, negative: term.negative !== negate };
}

export function weightOf({ shift, negative }: Scale): bigint {
  return (negative ? -1n : 1n) << BigInt(shift);
}

/** The origin of a node that holds minus the value, if `negated`: its operands then arrive the other way up. */
export function turnedOver<Node extends Origin>(node: Node, negated: boolean): Node {
  return negated && node.complemented !== undefined ? { ...node, complemented: !node.complemented } : node;
}

export function termKey({ node, shift, negative }: Term): string {
  return `${negative ? '-' : '+'}${node}<${shift}`;
}

export function termInterval({ low, high }: Interval, { shift, negative }: Scale): Interval {
  const bits = BigInt(shift);
  const [least, most] = [-(-low << bits), high << bits];
  return negative ? { low: -most, high: -least } : { low: least, high: most };
}

export function termWidth({ ranges }: RangedGraph, term: Term): number {
  return signedWidth(termInterval(ranges[term.node], term));
}

/** Whether rounding adds a carry to the bits that it keeps. */
export function roundsWithCarry(rounding: Rounding): boolean {
  return rounding === 'half-up' || rounding === 'half-even';
}

/** Whether round(−x) = −round(x). */
export function roundsSymmetrically(rounding: Rounding): boolean {
  return rounding === 'odd' || rounding === 'half-even';
}

/** Whether the node needs a carry chain. A select that negates in some mode needs one. */
export function isAdder(node: GraphNode): boolean {
  if (node.op === 'round') return roundsWithCarry(node.rounding);
  if (node.op === 'select') return node.operands.some((term) => term.negative);
  return node.op === 'add' || node.op === 'offset';
}

/** The case that a pick passes on in a mode, and whether as its complement, −case − 1. */
export function pickedCase(
  { nodes }: AdderGraph,
  { operands: [code, ...cases], lowest }: PickNode,
  mode: number,
): { term: Term; complemented: boolean } {
  const table = nodes[code.node];
  if (table.op !== 'table') throw new Error('the code of a pick is no table');
  return { term: cases[table.values[mode] - lowest], complemented: table.values[mode] < 0 };
}

/** Every add, subtract and negate of the nodes. */
export function adderCount(nodes: readonly GraphNode[]): number {
  return nodes.reduce(
    (total, node) =>
      total + (node.op === 'add' ? node.operands.length - 1 - (node.carries ?? 0) : Number(isAdder(node))),
    0,
  );
}

/** Adders on the longest path. */
export function adderDepth(graph: AdderGraph): number {
  const depths: number[] = [];
  for (const node of graph.nodes) {
    depths.push(
      node.operands.reduce((deepest, term) => Math.max(deepest, depths[term.node]), 0) +
        Number(isAdder(node)),
    );
  }
  return graph.outputs.reduce((deepest, term) => Math.max(deepest, depths[term.node]), 0);
}

/** In place of a reader: the core's outputs. */
export const OUTPUT = -1;

/** For each node, the reader of each term that names it. */
export function readersOf({ nodes, outputs }: AdderGraph): number[][] {
  const readers: number[][] = nodes.map(() => []);
  nodes.forEach((node, index) => node.operands.forEach((term) => readers[term.node].push(index)));
  for (const term of outputs) readers[term.node].push(OUTPUT);
  return readers;
}

/** The graph of these nodes alone, which must read no others. */
export function keepNodes(graph: RangedGraph, kept: number[]): RangedGraph {
  const position = new Map(kept.map((index, at) => [index, at]));
  const moved = (term: Term): Term => ({ ...term, node: position.get(term.node) as number });
  return {
    ...graph,
    nodes: kept.map((index) => ({ ...graph.nodes[index], operands: graph.nodes[index].operands.map(moved) })),
    ranges: kept.map((index) => graph.ranges[index]),
    outputs: graph.outputs.map(moved),
  };
}

/** For each node, a bit mask of the modes in which an output depends on it. */
export function liveModes(graph: AdderGraph): bigint[] {
  const all = (1n << BigInt(graph.modes)) - 1n;
  const live = graph.nodes.map(() => 0n);
  for (const term of graph.outputs) live[term.node] = all;
  for (let index = graph.nodes.length - 1; index > 0; index--) {
    if (live[index] === 0n) continue;
    const { op, operands } = graph.nodes[index];
    operands.forEach((term, position) => {
      // The next beat may be in any mode.
      live[term.node] |=
        op === 'delay' ? all : op === 'select' ? live[index] & (1n << BigInt(position)) : live[index];
    });
  }
  return live;
}

export function hasMode(mask: bigint, mode: number): boolean {
  return ((mask >> BigInt(mode)) & 1n) === 1n;
}
