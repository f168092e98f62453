import { describe, expect, it } from 'vitest';
import { rotationPlan } from '../../generator/algorithms/index.js';
import { Refusal } from '../../generator/errors.js';
import { realDesign } from '../../generator/families/real-core.js';
import { apply, dot, range, sum, transpose } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { chain, matrixPlan } from '../../generator/plan/builder.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { cheapestPlan } from '../../generator/quantise/cheapest.js';
import { liftedHalf } from '../../generator/quantise/lifting/pairs.js';
import { quantise } from '../../generator/quantise/quantise.js';
import { randomBeats } from '../quantise/plans.js';

const OPTIONS = { inputWidth: 12, shift: 0, maxError: 1 };
const ideal = sinusoidMatrix('dct4', 4);
const direct = { name: 'direct', plan: matrixPlan('dct', ideal) };
const description = { title: '', formula: '', scale: '', order: '' };
const core = { name: 'core', description, ideal, plan: cheapestPlan([direct], ideal, OPTIONS).plan };

describe('a family with a real plan', () => {
  it('keeps the candidate with the least hardware', () => {
    // The DCT-IV is its own inverse.
    const thrice = { name: 'thrice', plan: chain(direct.plan, direct.plan, direct.plan) };
    expect(cheapestPlan([thrice, direct], ideal, OPTIONS).candidate).toBe(direct);
  });

  it('states the SNR that random inputs measure', () => {
    const run = planRunner(core.plan);
    let [signal, noise] = [0, 0];
    for (const lanes of randomBeats(1, 4000, 4, 12)) {
      const exact = apply(ideal, lanes.map(Number));
      signal += dot(exact, exact);
      noise += sum(run(lanes).map((value, lane) => (Number(value) - exact[lane]) ** 2));
    }
    expect(
      Math.abs(Number(realDesign(core, OPTIONS).details?.snr) - 10 * Math.log10(signal / noise)),
    ).toBeLessThan(0.2);
  });

  it('saturates the outputs', () => {
    const { plan } = realDesign(core, { ...OPTIONS, outputWidth: 8 });
    expect(planRunner(plan)(range(4).map(() => 2047n))).toEqual([127n, -128n, 127n, -128n]);
  });

  it('gives a SOPOT core and its inverse one coding gain', () => {
    const dct = sinusoidMatrix('dct2', 8);
    const [forward, inverse] = [false, true].map((inverse) => {
      const options = { ...OPTIONS, terms: 1, inverse };
      const steps = liftedHalf(rotationPlan('dct2', 8), options);
      const plan = quantise(steps, { ...OPTIONS, keepCoefficients: true });
      const design = realDesign(
        { ...core, ideal: inverse ? transpose(dct) : dct, plan, orthonormal: true },
        options,
      );
      return Number(design.details?.codingGain);
    });
    expect(forward).toBeLessThan(8.8259);
    expect(inverse).toBeCloseTo(forward, 3);
  });

  it('refuses a saved plan of another shape, and doubts one of another accuracy', () => {
    expect(() => realDesign({ ...core, ideal: sinusoidMatrix('dct4', 8) }, OPTIONS)).toThrow(Refusal);
    expect(realDesign({ ...core, ideal: sinusoidMatrix('dct2', 4) }, OPTIONS).doubt).toContain(
      '--max-error 1',
    );
    expect(realDesign(core, OPTIONS).doubt).toBeUndefined();
  });
});
