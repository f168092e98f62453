import { family as mts2d } from '../../generator/families/codec/mts2d.js';
import { range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import type { Beat } from '../../generator/plan/beat.js';
import type { BlockShape } from '../../generator/plan/engine/shape.js';
import { type Engine, packBlock } from '../../generator/plan/engine/stream.js';
import { withDefaults } from '../../generator/spec/spec.js';

/** The engine of an `mts2d` request, without its RTL. */
export function engineFor(options: object): Engine {
  const request = withDefaults(mts2d, { transform: 'mts2d', ...options }).options;
  return mts2d.build(
    request,
    mts2d.search(request, () => undefined),
  );
}

export const dctShape = (width: number, height = width): BlockShape => ({
  width,
  height,
  horizontal: 'dct2',
  vertical: 'dct2',
});

/** Blocks of 9-bit noise, which suits every engine, back to back. */
export function noiseBlocks(shapes: BlockShape[], lanes: number): Beat[] {
  const random = new Random(7);
  return shapes.flatMap((shape) =>
    packBlock(
      shape,
      range(shape.width * shape.height).map(() => random.integer(-256, 255)),
      lanes,
      'rows',
    ),
  );
}
