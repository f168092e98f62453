import { scalingPlan } from '../../../algorithms/scaling.js';
import { columnOf, range } from '../../../math/matrix.js';
import { buildPlan } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';
import { foldedTap, type Lattice, latticeTaps } from '../maths/lattice.js';
import type { Section } from './sections.js';

// A modulated bank is a window, folded to N lanes by its lattices, and a DCT-IV.

/** One rotation of every lattice. Lanes 0…N/2 − 1 are the lattices' first lanes, mirrored by their second. */
function rotations(lattice: Lattice, stage: number): Plan {
  const size = 2 * lattice.length;
  return buildPlan(size, (builder, inputs) => {
    const pairs = lattice.map((angles, i) =>
      builder.rotate('window', angles[stage], inputs[i], inputs[size - 1 - i]),
    );
    return [...columnOf(pairs, 0), ...columnOf(pairs, 1).reverse()];
  });
}

/** From the lattices' lanes to the DCT-IV's: a signed permutation. */
function folding(size: number, overlap: number): Plan {
  const fold = (tap: number): { lane: number; sign: number } => foldedTap(tap, size, overlap);
  return buildPlan(size, (builder, inputs) => {
    const outputs = [...inputs];
    for (let pair = 0; pair < size / 2; pair++) {
      // The second lane weighs the window's mirror image as the first lane weighs the window.
      const [newest] = latticeTaps(pair, size, overlap)[0];
      const [first, second] = [fold(newest), fold(size - 1 - pair)];
      outputs[first.lane] = inputs[pair];
      [outputs[second.lane]] = builder.scale('fold', [first.sign * second.sign], [inputs[size - 1 - pair]]);
    }
    return outputs;
  });
}

/** With one angle a lattice, this is the MDCT of `mdctBank`. */
export function modulatedSections(lattice: Lattice, dct4: Plan): Section[] {
  const overlap = lattice[0].length;
  const window = range(overlap).flatMap((stage) => [rotations(lattice, stage), stage < overlap - 1 ? 2 : 1]);
  return [...window, folding(dct4.inputs, overlap), dct4];
}

/** The bank of `cosineBank`, whose channels have the signs −, +, +, − and so on. */
export function cosineSections(lattice: Lattice, dct4: Plan): Section[] {
  const signs = range(dct4.inputs).map((k) => (k % 4 === 0 || k % 4 === 3 ? -1 : 1));
  return [...modulatedSections(lattice, dct4), scalingPlan('sign', signs)];
}
