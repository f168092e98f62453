import type { Edge } from '../../../math/graph.js';

/** The transforms of a unit path, by the self-loops on its first and its last node. */
export const END_LOOPS = {
  dct2: [0, 0],
  dct8: [0, 1],
  dct4: [0, 2],
  dst7: [1, 0],
  dst1: [1, 1],
  dst5: [1, 2],
  dst4: [2, 0],
  dst6: [2, 1],
  dst2: [2, 2],
} as const;

export type Base = keyof typeof END_LOOPS;
export const BASES = Object.keys(END_LOOPS) as Base[];

/** The weight of an edge or self-loop in the base's graph. */
export function baseWeight(base: Base, size: number, [from, to]: Edge): number {
  if (from !== to) return Number(Math.abs(from - to) === 1);
  return from === 0 ? END_LOOPS[base][0] : from === size - 1 ? END_LOOPS[base][1] : 0;
}

/** The base's self-loops, on its first node and its last. */
export function baseLoops(base: Base, size: number): Edge[] {
  return END_LOOPS[base]
    .map((weight, end): Edge => [end * (size - 1), end * (size - 1), weight])
    .filter(([, , weight]) => weight > 0);
}

/** The same graph as changes to the plain path. */
export function changesFromPath(base: Base, size: number, changes: Edge[]): Edge[] {
  const isKept = ([node]: Edge): boolean => !changes.some(([from, to]) => from === node && to === node);
  return [...baseLoops(base, size).filter(isKept), ...changes];
}
