import { KERNEL_TYPES } from '../../families/codec/kernels.js';
import { passesOf } from '../../hardware/engine/assemble.js';
import { wrap } from '../../hardware/verilog/layout.js';
import type { Matrix } from '../../math/matrix.js';
import { shapeCode } from '../../plan/engine/shape.js';
import type { Engine } from '../../plan/engine/stream.js';
import { render } from '../../template.js';

const initialiser = (values: number[]): string => wrap(values.join(', '), 110).join('\n  ');

/** The engine in C99: plain matrix products, like the golden model. */
export function engineCModel(top: string, engine: Engine): { declarations: string; definitions: string } {
  const { inverse, bitDepth, band } = engine.arithmetic;
  // Both passes meet the same kernels.
  const [{ kernels, maxSize }] = passesOf(engine);
  const table = (matrix?: Matrix): string | false => matrix !== undefined && initialiser(matrix.flat());
  const fields = {
    top,
    inverse,
    bitDepth,
    guardBits: band?.guardBits ?? 0,
    lanes: engine.lanes,
    maxSize,
    shapes: initialiser(engine.shapes.map(shapeCode)),
    kernels: kernels
      .filter(({ size }) => size > 1)
      .map((kernel) => ({
        name: `${kernel.type}_${kernel.size}`,
        type: KERNEL_TYPES.indexOf(kernel.type),
        size: kernel.size,
        core: table(kernel.core),
        band: table(kernel.band),
      })),
  };
  return { declarations: render('engine/model.h', fields), definitions: render('engine/model.c', fields) };
}
