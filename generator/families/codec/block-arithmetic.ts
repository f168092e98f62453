import { largest, type Matrix } from '../../math/matrix.js';
import { type BlockShape, SIDES } from '../../plan/engine/shape.js';
import { type BlockArithmetic, SAMPLE_BITS, sideOf, type SideRule } from '../../plan/engine/transform.js';
import { numbered } from '../../plan/modes.js';
import { DEFAULT_GUARD_BITS } from './band/options.js';
import { codecMatrix, keptCoefficients } from './kernels.js';
import { bandRescalings, sideShift } from './shifts.js';

export interface BlockSettings {
  inverse: boolean;
  bitDepth: number;
  /** DST-VII and DCT-VIII of these sizes come from a DCT-II and that band matrix. */
  adjustments?: Matrix[];
  guardBits?: number;
}

/** The codec's matrices, shifts and zero-out for these blocks. */
export function blockArithmetic(shapes: BlockShape[], settings: BlockSettings): BlockArithmetic {
  const { inverse, bitDepth, adjustments, guardBits = DEFAULT_GUARD_BITS } = settings;
  const [rows, columns] = (['rows', 'columns'] as const).map((along) =>
    numbered(shapes.map((shape) => sideOf(shape, along))).distinct.map((side): SideRule => {
      const shift = sideShift(settings, along, side);
      const rule = { ...side, kept: keptCoefficients(side.type, side.size) };
      return side.type !== 'dct2' && adjustments?.some(({ length }) => length === side.size)
        ? { ...rule, ...bandRescalings(shift, guardBits, inverse) }
        : { ...rule, core: { shift, rounding: 'half-up' } };
    }),
  );
  const rules = [...rows, ...columns];
  const sines = SIDES.filter((side) =>
    rules.some(({ type, size, band }) => size === side && type !== 'dct2' && !band),
  );
  return {
    inverse,
    inputWidth: inverse ? SAMPLE_BITS : bitDepth + 1,
    dct2: codecMatrix('dct2', largest(rules.map(({ size }) => size))),
    dst7: sines.map((size) => codecMatrix('dst7', size)),
    adjustments,
    rows,
    columns,
  };
}
