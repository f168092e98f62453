import { DEFAULT_EFFORT, type Estimate, estimateCost } from '../adders/estimate.js';
import type { Design } from '../plan/design.js';
import { provenWidth } from '../plan/error-bound.js';
import type { Separable } from '../plan/separable.js';

/** Both passes of a core that takes a row a clock, in which ⌈W/H⌉ column kernels keep up with the rows. */
export function blockCost({ rows, columns, columnsFirst }: Separable, inputWidth: number): Estimate {
  const inner = provenWidth(columnsFirst ? columns : rows, inputWidth, 0);
  const across = estimateCost(rows, columnsFirst ? inner : inputWidth, DEFAULT_EFFORT);
  const down = estimateCost(columns, columnsFirst ? inputWidth : inner, DEFAULT_EFFORT);
  const copies = Math.ceil(rows.inputs / columns.inputs);
  const total = (key: keyof Estimate): number => across[key] + copies * down[key];
  return { adders: total('adders'), luts: total('luts'), cells: total('cells') };
}

/** The arithmetic of a design in parallel form, whatever its hardware options. */
export function designCost(design: Design): Estimate {
  if (design.framing === 'tagged-blocks') throw new Error(`${design.name} has no parallel form`);
  return design.framing === 'blocks'
    ? blockCost(design, design.inputWidth)
    : estimateCost(design.plan, design.inputWidth, DEFAULT_EFFORT);
}
