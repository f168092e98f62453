import { describe, expect, it } from 'vitest';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { range, scale } from '../../generator/math/matrix.js';
import { ROUNDINGS } from '../../generator/math/rounding.js';
import { buildPlan, matrixPlan, withOutputStages } from '../../generator/plan/builder.js';
import {
  boundAcrossModes,
  errorBound,
  outputErrors,
  worstCaseInputs,
} from '../../generator/plan/error-bound.js';
import { mapOf } from '../../generator/plan/flow.js';
import { ZERO } from '../../generator/plan/plan.js';
import { lastBeatError } from '../quantise/plans.js';

const everyPair = range(256).map((index) => [BigInt((index >> 4) - 8), BigInt((index & 15) - 8)]);

describe('errorBound', () => {
  const dct = codecMatrix('dct2', 32);

  it('is exactly 0 for an exact plan and exactly 0.5 for one rounding', () => {
    const plan = matrixPlan('dct', dct);
    expect(errorBound(plan, dct, { inputWidth: 32, shift: 0 })).toBe(0);
    expect(errorBound(withOutputStages(plan, 11, 16), dct, { inputWidth: 32, shift: 11 })).toBe(0.5);
  });

  it('loses nothing in rounding bits that are always zero', () => {
    const plan = withOutputStages(matrixPlan('dct', scale(dct, 4)), 2);
    expect(errorBound(plan, scale(dct, 4), { inputWidth: 16, shift: 2 })).toBe(0);
  });

  it('is reached by the worst-case inputs when only coefficients are wrong', () => {
    const ideal = dct.map((row, k) => row.map((entry, n) => entry + Math.sin(k * n + 1) / 3));
    const [plan, options] = [matrixPlan('dct', dct), { inputWidth: 10, shift: 0 }];
    const reached = worstCaseInputs(plan, ideal, options).map((beats) => lastBeatError(plan, ideal, beats));
    expect(Math.max(...reached)).toBeCloseTo(errorBound(plan, ideal, options), 4);
  });

  it.each(ROUNDINGS)('holds for every input of two stages that round %s', (rounding) => {
    const plan = buildPlan(2, (builder, inputs) => {
      const matrix = [
        [11, -5],
        [3, 7],
      ];
      const inner = builder.round('inner', 2, rounding, builder.matrix('first', matrix, inputs));
      return builder.round('outer', 1, rounding, builder.matrix('second', [[1, -3]], inner));
    });
    const ideal = [[0.26, -3.24]];
    const errors = everyPair.map((lanes) => lastBeatError(plan, ideal, [lanes]));
    const bound = errorBound(plan, ideal, { inputWidth: 4, shift: 0 });
    expect(Math.max(...errors)).toBeLessThanOrEqual(bound);
    expect(Math.max(...errors)).toBeGreaterThan(0.5 * bound);
  });

  it.each(ROUNDINGS)('predicts the mean square error of rounding %s', (rounding) => {
    const plan = buildPlan(2, (builder, inputs) =>
      builder.round('rounded', 3, rounding, builder.matrix('sum', [[1, 3]], inputs)),
    );
    const squares = everyPair.map((lanes) => lastBeatError(plan, [[1, 3]], [lanes], 3) ** 2);
    const [{ noise }] = outputErrors(plan, [[1, 3]], { inputWidth: 4, shift: 3 });
    expect(noise).toBeCloseTo(squares.reduce((a, b) => a + b) / squares.length, 12);
  });

  it('counts a rounding once on each beat that it reaches an output, and only in its own mode', () => {
    const plan = buildPlan(
      1,
      (builder, inputs) => {
        const [half] = builder.round('half', 1, 'half-even', inputs);
        const difference = builder.combine('tap', [1, -2], [half, ...builder.delay('held', [half])]);
        return builder.select('chosen', [[difference], inputs, [ZERO]]);
      },
      ['filter', 'copy', 'mute'],
    );
    const bound = (ideal: number[], mode: number) =>
      errorBound(plan, [ideal], { inputWidth: 8, shift: 0, mode });
    expect(bound([-1, 0.5], 0)).toBeCloseTo(1.5, 6);
    expect(bound([1], 1)).toBe(0);
    expect(bound([1, 0, 0], 2)).toBeCloseTo(128, 5);
  });

  it('sees an error that double precision hides', () => {
    // (2^27 + 1)² is 1 more than the nearest double.
    const factor = 2 ** 27 + 1;
    const plan = buildPlan(1, (builder, inputs) =>
      builder.scale('second', [factor], builder.scale('first', [factor], inputs)),
    );
    expect(errorBound(plan, [[factor * factor]], { inputWidth: 8, shift: 0 })).toBeGreaterThanOrEqual(128);
  });
});

it('mapOf has a block of columns for each beat, oldest first', () => {
  const plan = buildPlan(2, (builder, [a, b]) =>
    builder.matrix(
      'mix',
      [
        [2, 3, 5],
        [0, 0, -7],
      ],
      [a, b, ...builder.delay('held', [b])],
    ),
  );
  expect(mapOf(plan)).toEqual([
    [0, 5, 2, 3],
    [0, -7, 0, 0],
  ]);
});

it('the errors of two modes add up where their beats overlap', () => {
  // The ideal is 2·older + 2·newer. Mode 0 is off by one on the older beat, and mode 1 on the newer.
  const plan = buildPlan(
    1,
    (builder, inputs) => {
      const cases = [
        [[3], [2]],
        [[2], [3]],
      ].map((matrix) => builder.matrix('parts', matrix, inputs));
      const [kept, used] = builder.select('chosen', cases);
      return builder.matrix('sum', [[1, 1]], [...builder.delay('held', [kept]), used]);
    },
    ['first', 'second'],
  );
  const [ideal, options] = [[[2, 2]], { inputWidth: 4, shift: 0 }];
  for (const mode of [0, 1]) expect(errorBound(plan, ideal, { ...options, mode })).toBeCloseTo(8);
  expect(boundAcrossModes(plan, [ideal, ideal], options)).toBeCloseTo(16);
});
