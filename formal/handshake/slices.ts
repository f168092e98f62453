import { createHash } from 'node:crypto';
import type { Bit, Cone, Logic } from './logic.js';

/** The same for two cones only if they are the same circuit, but for the numbers of their nodes. */
function shapeOf(logic: Logic, roots: Bit[], { inputs, registers, next, gates }: Cone): string {
  const numbers = new Map([0, ...inputs, ...registers, ...gates].map((node, index) => [node, index]));
  const wires = [...roots, ...next, ...gates.flatMap((node) => [logic.left[node], logic.right[node]])];
  const renumbered = wires.map((bit) => 2 * (numbers.get(bit >> 1) as number) + (bit & 1));
  return createHash('sha256')
    .update(Int32Array.from([inputs.length, registers.length, ...renumbered]))
    .digest('base64');
}

/**
 * The faults as one bit, with its cone. Of faults whose circuits are alike, as those of a beat's bits mostly are, one
 * stands for all. Registers further than `reach` from every fault are left free.
 */
export function sliced(
  logic: Logic,
  reset: Bit,
  faults: Bit[],
  reach = Infinity,
): { broken: Bit; cone: Cone } {
  const kept = new Set(logic.cone(faults, (_, distance) => distance < reach).registers);
  const coneOf = (roots: Bit[]): Cone => logic.cone(roots, (node) => kept.has(node));
  const unlike = new Map(
    [...new Set(faults)].map((fault) => [shapeOf(logic, [reset, fault], coneOf([reset, fault])), fault]),
  );
  const broken = logic.any([...unlike.values()]);
  return { broken, cone: coneOf([reset, broken]) };
}
