import { wrap } from '../../hardware/verilog/layout.js';
import { KERNEL_TYPES } from '../../plan/engine/factors.js';
import { shapeCode } from '../../plan/engine/shape.js';
import type { Engine } from '../../plan/engine/stream.js';
import { productsOf } from '../../plan/engine/transform.js';

const initialiser = (values: number[]): string => wrap(values.join(', '), 110).join('\n  ');

/** The fields of the engine's templates. Like the golden model, they hold plain matrix products. */
export function engineFields({ arithmetic, shapes, lanes }: Engine): object {
  // Both passes meet the same matrices.
  const matrices = new Map<string, string>();
  const passes = (['rows', 'columns'] as const).map((name) => ({
    name,
    rules: arithmetic[name].map((rule) => ({
      ...rule,
      type: KERNEL_TYPES.indexOf(rule.type),
      alone: Number(rule.alone),
      products: productsOf(arithmetic, rule).map(({ factor, matrix, shift, rounding }) => {
        const table = `${factor}_${rule.type}_${rule.size}`;
        matrices.set(table, initialiser(matrix.flat()));
        return { table, shift, toEven: Number(rounding === 'half-even') };
      }),
    })),
  }));
  return {
    ...arithmetic,
    lanes,
    maxSize: arithmetic.dct2.length,
    shapes: initialiser(shapes.map(shapeCode)),
    matrices: Object.fromEntries(matrices),
    passes,
  };
}
