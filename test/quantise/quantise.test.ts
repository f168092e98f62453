import { describe, expect, it } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { savedPlan } from '../../generator/families/plan-schema.js';
import { type Matrix, range, scale, sum, tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { buildPlan, matrixPlan } from '../../generator/plan/builder.js';
import { errorBound, worstCaseInputs } from '../../generator/plan/error-bound.js';
import { mapOf } from '../../generator/plan/flow.js';
import { type Plan, ZERO } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { boundOverModes, quantise, type QuantiseOptions } from '../../generator/quantise/quantise.js';
import { termCount } from '../../generator/quantise/sopot.js';
import { lastBeatError, randomBeats, randomRotations } from './plans.js';

const DEFAULTS = { inputWidth: 16, maxError: 1, shift: 0 };
const entries = (plan: Plan) =>
  plan.stages.flatMap((stage) => (stage.kind === 'matrix' ? stage.matrix.flat() : []));
const terms = (plan: Plan) => sum(entries(plan).map(termCount));

/** Quantises, then attacks the promise with worst-case and random inputs. */
function attacked(real: Plan, changes: Partial<QuantiseOptions> = {}): Plan {
  const options = { ...DEFAULTS, ...changes };
  const plan = savedPlan.shape.plan.parse(quantise(real, options));
  for (const mode of range(real.modes?.length ?? 1)) {
    const ideal = mapOf(real, mode);
    const bound = errorBound(plan, ideal, { ...options, mode });
    expect(bound).toBeLessThanOrEqual(options.maxError);
    const beats = ideal[0].length / real.inputs;
    const random = range(20).map((seed) => randomBeats(seed, beats, real.inputs, options.inputWidth));
    for (const input of [...worstCaseInputs(plan, ideal, { ...options, mode }), ...random]) {
      expect(lastBeatError(plan, ideal, input, options.shift, mode)).toBeLessThanOrEqual(bound + 1e-5);
    }
  }
  return plan;
}

describe('quantise', () => {
  const dct = matrixPlan('dct', sinusoidMatrix('dct2', 8));

  it('keeps its promise over widths, shifts and errors', () => {
    const random = new Random(5);
    for (const seed of range(24)) {
      attacked(randomRotations(seed, 4, 3, seed % 2 === 0), {
        inputWidth: random.pick([2, 3, 8, 16, 24, 32]),
        shift: random.pick([0, 0, 1, 7, 20, 62]),
        maxError: random.pick([0.51, 0.75, 1, 1.5, 4, 1000]),
      });
    }
  });

  it('takes entries of any size, zero rows and unused inputs', () => {
    const matrix: Matrix = [
      [1e5 * Math.PI, 1, 0, 1e-9],
      [0, 0, 0, 0],
      [0.001, -0.002, 0, 4],
    ];
    for (const shift of [0, 12]) attacked(matrixPlan('user', matrix), { shift });
    attacked(matrixPlan('tiny', [[1e-300, 1e-200]]));
  });

  it('serves every mode', () => {
    const real = buildPlan(
      2,
      (builder, [a, b]) => {
        const chosen = builder.select('chosen', [builder.rotate('turn', 1, a, b), [b, ZERO]]);
        return builder.rotate('again', 0.3, chosen[0], chosen[1]);
      },
      ['both', 'one'],
    );
    const plan = attacked(real);
    expect(boundOverModes(plan, [mapOf(real, 0), mapOf(real, 1)], DEFAULTS)).toBeGreaterThan(0.5);
  });

  it('has no bias: negating the input negates the output', () => {
    for (const maxError of [1, 8]) {
      const run = planRunner(quantise(randomRotations(2, 4, 3), { ...DEFAULTS, maxError }));
      for (const lanes of randomBeats(3, 200, 4, 15)) {
        expect(run(lanes.map((value) => -value))).toEqual(run(lanes).map((value) => -value));
      }
    }
  });

  it('rounds equal magnitudes equally', () => {
    const magnitudes = mapOf(attacked(dct)).flat().map(Math.abs);
    expect(new Set(magnitudes).size).toBe(7);
  });

  it('spends fewer terms on a looser bound', () => {
    const [tight, usual, loose] = [0.51, 1, 64].map((maxError) => terms(attacked(dct, { maxError })));
    expect(tight).toBeGreaterThan(usual);
    expect(usual).toBeGreaterThan(loose);
  });

  it('leaves integer and dyadic stages exact', () => {
    const integers = codecMatrix('dst7', 4);
    const exact = quantise(matrixPlan('dst', integers), { ...DEFAULTS, maxError: 0.001 });
    expect(errorBound(exact, integers, DEFAULTS)).toBe(0);
    const dyadic = scale(integers, 1 / 128);
    for (const maxError of [0.5, 1000]) {
      expect(mapOf(attacked(matrixPlan('dst', dyadic), { maxError }))).toEqual(dyadic);
    }
  });

  it('rounds an integer plan as --shift promises', () => {
    const run = planRunner(quantise(matrixPlan('copy', [[1]]), { ...DEFAULTS, shift: 1 }));
    expect([-3n, -1n, 1n, 3n].map((value) => run([value])[0])).toEqual([-1n, 0n, 1n, 2n]);
  });

  it('refuses what is impossible, and names a bound that works', () => {
    const huge = matrixPlan('huge', [[1e9 * Math.PI, Math.E]]);
    const requests: [Plan, Partial<QuantiseOptions>][] = [
      [dct, { maxError: 0.5 }],
      [dct, { maxError: 0.1, inputWidth: 32 }],
      [huge, { inputWidth: 32 }],
      [matrixPlan('copy', [[1]]), { maxError: 0.25, shift: 3 }],
    ];
    for (const [real, changes] of requests) {
      const options = { ...DEFAULTS, ...changes };
      let message = '';
      try {
        quantise(real, options);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
        message = String(error);
      }
      const maxError = Number(/here is --max-error (\S+)\.$/.exec(message)?.[1]);
      expect(maxError).toBeGreaterThan(options.maxError);
      expect(errorBound(quantise(real, { ...options, maxError }), mapOf(real), options)).toBeLessThanOrEqual(
        maxError,
      );
    }
  });

  it('holds each coefficient to `terms`', () => {
    const random = new Random(1);
    const real = matrixPlan(
      'user',
      tabulate(4, 4, () => random.next() - 0.5),
    );
    const bounds = [1, 2, 3, 4].map((count) => {
      const plan = quantise(real, { ...DEFAULTS, terms: count });
      expect(Math.max(...entries(plan).map(termCount))).toBe(count);
      return errorBound(plan, mapOf(real), DEFAULTS);
    });
    expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
  });
});
