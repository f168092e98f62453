import { describe, expect, it } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { signedInterval } from '../../generator/math/integers.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan, matrixPlan, withOutputStages } from '../../generator/plan/builder.js';
import type { Plan } from '../../generator/plan/plan.js';
import { planReference } from '../../generator/plan/run-plan.js';
import { builtInRuns } from '../../tb/stimulus.js';
import { roundingTies } from '../../tb/ties.js';

/** Such as "0+" and "0-" for each output lane that reaches a tie above and below zero. */
function tiesReached(unrounded: Plan, shift: number, inputWidth: number): string[] {
  const sequences = roundingTies(
    withOutputStages(unrounded, shift),
    signedInterval(inputWidth),
    new Random(1),
  );
  const reached = sequences.flatMap((beats) => {
    for (const lane of beats.flatMap(({ lanes }) => lanes))
      expect(BigInt.asIntN(inputWidth, lane)).toBe(lane);
    return planReference(unrounded)(beats)
      .beats[beats.length - 1].lanes.map((value, lane) => ({ value, lane }))
      .filter(({ value }) => BigInt.asUintN(shift, value) === 2n ** BigInt(shift - 1))
      .map(({ value, lane }) => `${lane}${value < 0n ? '-' : '+'}`);
  });
  return [...new Set(reached)].sort();
}

describe('rounding ties', () => {
  const dst = matrixPlan('dst', [
    [29, 55, 74, 84],
    [74, 74, 0, -74],
  ]);

  it.each([2, 7, 17])('are found on each lane, with both signs, for a shift of %i', (shift) => {
    expect(tiesReached(dst, shift, 16)).toEqual(['0+', '0-', '1+', '1-']);
  });

  it('are not claimed where there are none', () => {
    expect(tiesReached(dst, 1, 16)).toEqual(['0+', '0-']);
    expect(roundingTies(withOutputStages(dst, 40), signedInterval(16), new Random(1))).toEqual([]);
  });

  it('are found through a delay', () => {
    const lapped = buildPlan(1, (plan, [x]) => [
      plan.combine('taps', [4096, 37], [x, ...plan.delay('old', [x])]),
    ]);
    expect(tiesReached(lapped, 12, 16)).toEqual(['0+', '0-']);
  });
});

describe('the built-in stimulus', () => {
  it('changes in_type on every beat, and takes the unused value for 0', async () => {
    const core = await buildCore({ transform: 'mts', standard: 'vvc', size: 4 });
    const [random] = builtInRuns({ ...core, extremes: [] }).filter(({ name }) => name === 'random');
    const types = random.input.map(({ user }) => user);
    expect(new Set(types)).toEqual(new Set([0, 1, 2, 3]));
    expect(types.filter((type, beat) => type === types[beat - 1])).toEqual([]);
    const unused = types.indexOf(3);
    const sum = random.input[unused].lanes.reduce((total, lane) => total + lane);
    expect(random.expected.beats[unused].lanes[0]).toBe(64n * sum);
  });
});
