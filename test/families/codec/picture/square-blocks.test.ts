import { expect, it } from 'vitest';
import { defaultAdjustment } from '../../../../generator/families/codec/band/default.js';
import { BAND_SIZES } from '../../../../generator/families/codec/band/matrix.js';
import { blockArithmetic } from '../../../../generator/families/codec/block-arithmetic.js';
import { MTS_PAIRS, squareTransform } from '../../../../generator/families/codec/picture/square-blocks.js';
import { range } from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';
import { blockTransform } from '../../../../generator/plan/engine/transform.js';

const cases = BAND_SIZES.flatMap((size) => [
  ...(size < 64 ? [{ size, bitDepth: 8 }] : []),
  { size, bitDepth: 8, theta: 5, guardBits: 0 },
  { size, bitDepth: 12, theta: 8, guardBits: 2 },
]);

it.each(cases)("gives the 2-D engine's results for %o", ({ size, bitDepth, theta, guardBits }) => {
  const random = new Random(size);
  const adjustment = theta && defaultAdjustment(size, theta);
  for (const inverse of [false, true]) {
    const settings = { inverse, bitDepth, adjustments: theta && [adjustment], guardBits };
    const limit = inverse ? 2 ** 15 : 2 ** bitDepth;
    for (const [horizontal, vertical] of MTS_PAIRS) {
      const ours = squareTransform([horizontal, vertical], {
        size,
        bitDepth,
        zeroOut: true,
        band: theta && { adjustment, guardBits },
      });
      const shape = { width: size, height: size, horizontal, vertical };
      const golden = blockTransform(blockArithmetic([shape], settings));
      for (const amplitude of [60, limit - 1]) {
        const samples = range(size * size).map(() => random.integer(-amplitude, amplitude));
        const block = Int32Array.from(samples);
        ours[inverse ? 'inverse' : 'forward'](block);
        expect([...block].join()).toBe(golden(shape, samples).join());
      }
    }
  }
});
