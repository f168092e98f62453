import { describe, expect, it } from 'vitest';
import { blockArithmetic } from '../../../generator/families/codec/block-arithmetic.js';
import { codecPlan } from '../../../generator/families/codec/codec-plan.js';
import { codecMatrix, KERNEL_SIZES } from '../../../generator/families/codec/kernels.js';
import { legalShapes } from '../../../generator/families/codec/legal-shapes.js';
import { roundTripError } from '../../../generator/families/codec/round-trip.js';
import { range, sum, transpose } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { withOutputStages } from '../../../generator/plan/builder.js';
import { KERNEL_TYPES } from '../../../generator/plan/engine/factors.js';
import { shapeCode } from '../../../generator/plan/engine/shape.js';
import { engineReference, packBlock } from '../../../generator/plan/engine/stream.js';
import { blockTransform } from '../../../generator/plan/engine/transform.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { dctShape, engineFor } from '../../support/engines.js';

describe('block shapes', () => {
  it('counts the legal blocks', () => {
    expect(legalShapes({ standard: 'vvc', maxSize: 64 })).toHaveLength(124);
    expect(legalShapes({ standard: 'vvc', maxSize: 64, approximate: true })).toHaveLength(160);
    expect(legalShapes({ standard: 'hevc', maxSize: 32 })).toHaveLength(5);
  });

  it('packs tuser as {vertical, horizontal, log2H, log2W}', () => {
    expect(shapeCode({ width: 32, height: 8, horizontal: 'dst7', vertical: 'dct8' })).toBe(0b10_01_011_101);
  });
});

describe('the block transform', () => {
  it('takes a flat block to one coefficient of 2^(15 − depth) times its level, and back', () => {
    for (const shape of [dctShape(2), dctShape(64, 4), dctShape(1, 16), dctShape(32, 1)]) {
      const flat = range(shape.width * shape.height).map(() => -100);
      const [forward, inverse] = [false, true].map((inverse) =>
        blockTransform(blockArithmetic([shape], { inverse, bitDepth: 10 })),
      );
      const coefficients = forward(shape, flat);
      expect(coefficients).toEqual(flat.map((_, at) => (at === 0 ? -3200 : 0)));
      expect(inverse(shape, coefficients)).toEqual(flat);
    }
  });

  it('never needs its saturation in the exact forward direction, so the RTL may leave it out', () => {
    const reach = ([low, high], extraShift) => {
      const ends = KERNEL_TYPES.flatMap((type) =>
        KERNEL_SIZES.vvc[type].flatMap((size) =>
          codecMatrix(type, size).flatMap((row) =>
            [
              [low, high],
              [high, low],
            ].map(([a, b]) =>
              Math.round(sum(row.map((weight) => weight * (weight < 0 ? a : b))) / size / 2 ** extraShift),
            ),
          ),
        ),
      );
      return [Math.min(...ends), Math.max(...ends)];
    };
    for (const depth of [8, 9, 10, 11, 12]) {
      const first = reach([-(2 ** depth), 2 ** depth - 1], depth - 9);
      for (const end of [...first, ...reach(first, 6)]) expect(end >= -32768 && end <= 32767).toBe(true);
    }
  });

  it.each([
    [false, 0],
    [false, 3],
    [true, 0],
    [true, 7],
  ])('with θ is two 1-D cores (inverse %s, %i guard bits)', (inverse, guardBits) => {
    const { arithmetic } = engineFor({ theta: 4, maxSize: 32, inverse, guardBits });
    const pass = (type, shift, rows) => {
      const size = rows[0].length;
      const band = { adjustment: arithmetic.adjustments.find(({ length }) => length === size), guardBits };
      const run = planRunner(
        withOutputStages(codecPlan({ type, size, inverse, zeroOut: true, shift, band }), 0, 16),
      );
      return rows.map((row) => run(row.map(BigInt)).map(Number));
    };
    const random = new Random(3);
    const rows = range(16).map(() => range(32).map(() => random.integer(-1024, 1023)));
    const expected = inverse
      ? pass('dct8', 10, transpose(pass('dst7', 7, transpose(rows))))
      : transpose(pass('dst7', 10, transpose(pass('dct8', 6, rows))));
    const shape = { width: 32, height: 16, horizontal: 'dct8', vertical: 'dst7' } as const;
    expect(blockTransform(arithmetic)(shape, rows.flat())).toEqual(expected.flat());
  });

  it('reports a round-trip error that sees a band matrix that is not orthogonal', () => {
    const { adjustments } = engineFor({ theta: 5, maxSize: 16 }).arithmetic;
    const shape = { width: 16, height: 16, horizontal: 'dst7', vertical: 'dst7' } as const;
    const shrunk = adjustments[0].map((row) => row.map((entry) => Math.round(0.9 * entry)));
    expect(roundTripError({ bitDepth: 10, adjustments }, shape).rms).toBeLessThan(5);
    expect(roundTripError({ bitDepth: 10, adjustments: [shrunk] }, shape).rms).toBeGreaterThan(50);
  });
});

describe('the stream of blocks', () => {
  const reference = engineReference(engineFor({ maxSize: 4, lanes: 2 }));
  const shape = dctShape(4, 2);
  const good = packBlock(shape, [1, 2, 3, 4, 5, 6, 0, 0], 2, 'rows');
  const { beats } = reference(good);

  it('sends coefficients column by column, and zeros after the last', () => {
    expect(packBlock(dctShape(2), [1, 2, 3, 4], 8, 'columns')).toEqual([
      { lanes: [1n, 3n, 2n, 4n, 0n, 0n, 0n, 0n], user: 0b001_001, last: true },
    ]);
  });

  it('counts the samples after an early tlast as zero', () => {
    expect(reference([good[0], good[1], { ...good[2], last: true }])).toEqual({ beats, errors: 1 });
  });

  it('drops the beats before a late tlast', () => {
    expect(reference([...good.slice(0, 3), { ...good[3], last: false }, ...good])).toEqual({
      beats,
      errors: 1,
    });
  });

  it('drops an illegal block and keeps the next', () => {
    expect(reference([{ ...good[0], user: 0 }, ...good.slice(1), ...good])).toEqual({ beats, errors: 1 });
  });
});
