import { describe, expect, it } from 'vitest';
import { signedDigits } from '../../../generator/math/integers.js';
import { identity, type Matrix, maxDifference, range } from '../../../generator/math/matrix.js';
import { buildPlan, chain, matrixPlan } from '../../../generator/plan/builder.js';
import { errorBound, worstCaseInputs } from '../../../generator/plan/error-bound.js';
import { mapOf } from '../../../generator/plan/flow.js';
import type { Plan } from '../../../generator/plan/plan.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { ladderOf } from '../../../generator/quantise/lifting/factor.js';
import { invertPlan } from '../../../generator/quantise/lifting/invert.js';
import { ladderPlan } from '../../../generator/quantise/lifting/ladder.js';
import { integerLifting, liftedHalf, sopotSteps } from '../../../generator/quantise/lifting/pairs.js';
import { nearestSopot, sopotNeighbours, termCount } from '../../../generator/quantise/sopot.js';
import { lastBeatError, randomBeats, randomRotations } from '../plans.js';

const entries = (plan: Plan) =>
  plan.stages.flatMap((stage) => (stage.kind === 'matrix' ? stage.matrix.flat() : []));

const liftRotations = (plan: Plan) => ladderPlan(ladderOf([plan]), { fused: false });

describe('SOPOT numbers', () => {
  it('counts canonical signed digits', () => {
    const samples = randomBeats(1, 500, 1, 53).map(([value], index) => Number(value >> BigInt(index % 50)));
    for (const value of samples) expect(termCount(value / 1024)).toBe(signedDigits(value).length);
  });

  it('finds the numbers that an exhaustive search finds', () => {
    for (const terms of [1, 2, 3]) {
      const all = range(2049)
        .map((index) => (index - 1024) / 256)
        .filter((value) => termCount(value) <= terms);
      for (const value of range(100).map((index) => Math.sin(index + 0.5))) {
        const near = [
          ...all.filter((other) => other <= value).slice(-2),
          ...all.filter((other) => other > value).slice(0, 2),
        ];
        const found = sopotNeighbours(value, terms, 8, 2);
        expect(found.toSorted((a, b) => a - b)).toEqual(near);
        expect(Math.abs(nearestSopot(value, terms, 8) - value)).toBe(Math.abs(found[0] - value));
      }
    }
  });
});

describe('lifting', () => {
  it('is well conditioned for a rotation or reflection by any angle', () => {
    for (const angle of [...range(49).map((step) => (step * Math.PI) / 24), Math.PI - 1e-9]) {
      for (const sign of [1, -1]) {
        const matrix = [
          [Math.cos(angle), -sign * Math.sin(angle)],
          [Math.sin(angle), sign * Math.cos(angle)],
        ];
        const lifted = liftRotations(matrixPlan('turn', matrix));
        expect(maxDifference(mapOf(lifted), matrix)).toBeLessThan(1e-14);
        for (const entry of entries(lifted).map(Math.abs)) expect(entry === 1 || entry < 0.71).toBe(true);
      }
    }
  });

  it('searches for SOPOT steps that beat the nearest, and inverts them exactly', () => {
    const real = randomRotations(4, 4, 2);
    const distance = (map: Matrix) =>
      Math.hypot(...map.flat().map((entry, at) => entry - mapOf(real).flat()[at]));
    const nearest = structuredClone(liftRotations(real));
    for (const stage of nearest.stages) {
      if (stage.kind === 'matrix')
        stage.matrix = stage.matrix.map((row) => row.map((c) => nearestSopot(c, 2, 9)));
    }
    const lifted = sopotSteps(liftRotations(real), { terms: 2 });
    expect(Math.max(...entries(lifted).map(termCount))).toBe(2);
    expect(distance(mapOf(lifted))).toBeLessThan(distance(mapOf(nearest)));
    expect(maxDifference(mapOf(chain(lifted, invertPlan(lifted).plan)), identity(4))).toBeLessThan(1e-14);
  });

  it('holds fused lifting steps to `terms` too', () => {
    const lifted = liftedHalf(randomRotations(4, 4, 1), { terms: 2 });
    expect(Math.max(...entries(lifted).map(termCount))).toBe(2);
  });

  it('inverts butterflies and scaling exactly', () => {
    const plan = buildPlan(2, (builder, [a, b]) =>
      builder.scale('half', [0.5, -4], builder.butterfly('fold', a, b)),
    );
    expect(mapOf(chain(plan, invertPlan(plan).plan))).toEqual(identity(2));
  });

  it.each([false, true])('gives back every input exactly (delays: %s)', (delays) => {
    const step = [
      [0, -1, 0, 0],
      [-1, 0.3, 0, Math.PI],
      [0, 2, 1, 0],
      [0, 0, 0, 1],
    ];
    const real = chain(randomRotations(7, 4, 3, delays), matrixPlan('step', step));
    const steps = sopotSteps(
      chain(liftRotations(randomRotations(7, 4, 3, delays)), matrixPlan('step', step)),
    );
    const { plan: undone, delay } = invertPlan(steps);
    const [forward, inverse] = [steps, undone].map(integerLifting);
    expect(delay).toBe(delays ? 2 : 0);
    for (const width of [2, 16, 32]) {
      const [encode, decode] = [planRunner(forward), planRunner(inverse)];
      const input = randomBeats(width, 100, 4, width);
      const late = [...range(delay).map(() => [0n, 0n, 0n, 0n]), ...input].slice(0, input.length);
      expect(input.map((lanes) => decode(encode(lanes)))).toEqual(late);
    }
    const [ideal, options] = [mapOf(real), { inputWidth: 12, shift: 0 }];
    const bound = errorBound(forward, ideal, options);
    expect(maxDifference(mapOf(forward), ideal)).toBeLessThan(2 ** -11);
    for (const beats of worstCaseInputs(forward, ideal, options)) {
      expect(lastBeatError(forward, ideal, beats)).toBeLessThanOrEqual(bound);
    }
  });
});
