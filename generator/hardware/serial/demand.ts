import {
  type GraphNode,
  type RangedGraph,
  type RoundNode,
  roundsWithCarry,
  scaled,
  type Term,
  termInterval,
  termOf,
  termWidth,
} from '../../adders/graph/graph.js';
import { signedWidth } from '../../math/integers.js';
import { largest } from '../../math/matrix.js';
import type { Circuit } from './circuit.js';

// What of a graph must pass through the serial datapath, and how many bits of it.

/** The words that leave the datapath, and what is done to them once a lane, after the corner turn. */
export interface Results {
  terms: Term[];
  width: number;
  /** They are saturated to this many bits. */
  clip?: number;
}

/** One saturation serves all outputs if it is each one's last step or leaves it as it is. */
export function resultsOf(graph: RangedGraph, outputWidth: number): Results {
  const widest = (terms: Term[]): number =>
    largest(
      terms.map((term) => termWidth(graph, term)),
      2,
    );
  const clips = graph.outputs.map(({ node, shift }) => {
    const last = graph.nodes[node];
    return last.op === 'saturate' && shift === 0 ? last.width : 0;
  });
  const clip = largest(clips);
  if (widest(graph.outputs) > clip)
    return { terms: graph.outputs, width: Math.min(widest(graph.outputs), outputWidth) };
  const terms = graph.outputs.map((term, lane) =>
    clips[lane] === clip ? graph.nodes[term.node].operands[0] : term,
  );
  return { terms, width: widest(terms), clip };
}

/**
 * A rounding takes the upper bits of `operand` + `addend`. To nearest, it adds a half; −round(x) is round(−x) with
 * its ties going down, which adds one less.
 */
export function roundingSum(node: RoundNode): { operand: Term; addend: bigint } {
  const { operands, shift, rounding, negated } = node;
  const half = roundsWithCarry(rounding) ? 1n << BigInt(shift - 1) : 0n;
  return {
    operand: scaled(operands[0], 0, negated),
    addend: half - BigInt(negated && rounding === 'half-up'),
  };
}

/** A product's narrower factor, whose bits gate the other. */
export function factorsInOrder(graph: RangedGraph, { operands }: GraphNode): Term[] {
  return operands.toSorted((a, b) => termWidth(graph, a) - termWidth(graph, b));
}

/** The shortest word that will do. A sum may wrap; only what is shifted right, clipped or sent out must fit. */
export function wordBits(graph: RangedGraph, results: Results): number {
  const ofTerm = ({ node, shift }: Term): number =>
    shift < 0 ? Math.max(termWidth(graph, termOf(node)), 1 - shift) : 0;
  const ofNode = (node: GraphNode): number => {
    if (node.op === 'saturate') return termWidth(graph, node.operands[0]);
    if (node.op === 'product') return termWidth(graph, factorsInOrder(graph, node)[0]);
    if (node.op !== 'round') return 0;
    const { operand, addend } = roundingSum(node);
    const { low, high } = termInterval(graph.ranges[operand.node], operand);
    return Math.max(signedWidth({ low: low + addend, high: high + addend }), node.shift + 2);
  };
  const terms = [...graph.nodes.flatMap((node) => node.operands), ...results.terms];
  return largest([...graph.nodes.map(ofNode), ...terms.map(ofTerm)], results.width);
}

/** For each node, how many of its low bits are read. An adder reads whole digits. */
export function demandedBits(graph: RangedGraph, results: Results, { digit, bits }: Circuit): number[] {
  const demanded = graph.nodes.map(() => 0);
  const demand = ({ node, shift }: Term, count: number): void => {
    demanded[node] = Math.min(bits, Math.max(demanded[node], 1, count - shift));
  };
  const whole = (count: number): number => digit * Math.ceil(count / digit);
  for (const term of results.terms) demand(term, results.width);
  for (let index = graph.nodes.length - 1; index > 0; index--) {
    const node = graph.nodes[index];
    if (demanded[index] === 0) continue;
    const count = whole(demanded[index] + (node.op === 'round' ? node.shift : 0));
    for (const term of node.operands)
      demand(term, node.op === 'saturate' || node.op === 'product' ? bits : count);
  }
  return demanded;
}
