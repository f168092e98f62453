import { range } from '../math/matrix.js';
import type { AdderGraph } from './graph/graph.js';
import { rebuild } from './prune.js';

/** A node's weight in the operand of each half-up rounding that it reaches; undefined if it reaches anything else. */
type Reach = Map<number, number> | undefined;

/** Weights past this may not be exact in floating point. */
const HEAVIEST = 2 ** 50;

function reaches(graph: AdderGraph): Reach[] {
  const reach: Reach[] = graph.nodes.map(() => new Map());
  for (const term of graph.outputs) reach[term.node] = undefined;
  for (let index = graph.nodes.length - 1; index > 0; index--) {
    const node = graph.nodes[index];
    const onward =
      node.op === 'round' && node.rounding === 'half-up'
        ? new Map([[index, 1]])
        : node.op === 'add'
          ? reach[index]
          : undefined;
    for (const { node: operand, shift, negative } of node.operands) {
      // A right shift relies on low bits being zero, which a constant could spoil.
      if (!onward || shift < 0) reach[operand] = undefined;
      for (const [rounding, weight] of onward ?? []) {
        const total = (reach[operand]?.get(rounding) ?? 0) + (negative ? -weight : weight) * 2 ** shift;
        if (Math.abs(total) > HEAVIEST) reach[operand] = undefined;
        else if (total === 0) reach[operand]?.delete(rounding);
        else reach[operand]?.set(rounding, total);
      }
    }
  }
  return reach;
}

/**
 * Rounding half up is adding a half and dropping bits. Where one node feeds several roundings with equal
 * weight, as the DC term of an inverse DCT does, one constant added there serves them all. Returns undefined
 * if there is no such node.
 */
export function shareRoundingOffsets(graph: AdderGraph): AdderGraph | undefined {
  const reach = reaches(graph);
  const halfOf = (index: number): number => {
    const node = graph.nodes[index];
    return node.op === 'round' ? 2 ** (node.shift - 1) : NaN;
  };
  const offsets = new Map<number, { shift: number; negative: boolean }>();
  const served = new Set<number>();
  const candidates = range(graph.nodes.length).filter((index) => index > 0 && (reach[index]?.size ?? 0) > 1);
  for (const index of candidates.sort((a, b) => (reach[b]?.size ?? 0) - (reach[a]?.size ?? 0) || b - a)) {
    const roundings = [...(reach[index] ?? [])];
    const amount = halfOf(roundings[0][0]) / roundings[0][1];
    const shift = Math.round(Math.log2(Math.abs(amount)));
    const fits = roundings.every(
      ([rounding, weight]) => !served.has(rounding) && weight * amount === halfOf(rounding),
    );
    if (!fits || shift < 0 || 2 ** shift !== Math.abs(amount)) continue;
    offsets.set(index, { shift, negative: amount < 0 });
    for (const [rounding] of roundings) served.add(rounding);
  }
  if (offsets.size === 0) return undefined;

  return rebuild(graph, (builder, node, operands, index) => {
    const copy = builder.copy(
      node.op === 'round' && served.has(index) ? { ...node, rounding: 'floor' } : node,
      operands,
    );
    const offset = offsets.get(index);
    return offset
      ? builder.offset({ stage: 'offset', label: 'offset' }, copy, offset.shift, offset.negative)
      : copy;
  });
}
