import { prototypeLattice } from '../generator/families/lapped/maths/lattice.js';
import { mirror } from '../generator/families/lapped/maths/windows.js';
import { cosineSections } from '../generator/families/lapped/plans/modulated.js';
import { analysisPlan } from '../generator/families/lapped/plans/sections.js';
import { range } from '../generator/math/matrix.js';
import { buildPlan, PlanBuilder } from '../generator/plan/builder.js';
import type { Plan, Signal } from '../generator/plan/plan.js';

// The 16-channel, 64-tap bank of Chan, Liu and Ho (2001), from their Tables I and II.

const SIZE = 16;
export const PUBLISHED_EDGE = 0.075;

/** Each lattice's two coefficients, in 64ths. */
const LATTICES = [
  [224, -252],
  [162, -336],
  [160, -360],
  [128, -576],
  [100, -1280],
  [95, -1920],
  [80, -1152],
  [68, -3072],
].map((pair) => pair.map((value) => value / 64));

/** α ≈ sin θ and β ≈ tan(θ/2), in 256ths, by θ in 64ths of π. */
const SHEARS: Record<number, number[]> = {
  1: [16, 8],
  5: [58, 30],
  9: [112, 58],
  13: [150, 84],
  17: [198, 114],
  21: [222, 142],
  25: [240, 184],
  29: [254, 220],
  4: [54, 28],
  20: [208, 136],
  8: [96, 51],
  16: [180, 106],
};

/** The permutation H of their equation 7. */
const INPUT_ORDER = [0, 15, 7, 8, 3, 12, 4, 11, 1, 14, 6, 9, 2, 13, 5, 10];

/** The prototype, whose squares sum to 16. */
export function publishedPrototype(): number[] {
  const half = new Array<number>(2 * SIZE);
  LATTICES.forEach(([first, second], q) => {
    const norm = Math.hypot(1, first) * Math.hypot(1, second);
    [half[q], half[15 - q], half[16 + q], half[31 - q]] = [-1, first, -second, -first * second].map(
      (tap) => tap / norm,
    );
  });
  return mirror(half);
}

/** The reflection [[cos θ, sin θ], [sin θ, −cos θ]] as three lifting steps. */
function reflect(builder: PlanBuilder, angle: number, [a, b]: Signal[]): Signal[] {
  if (angle > 32) return reflect(builder, angle - 32, builder.scale('sign', [1, -1], [b, a]));
  const [alpha, beta] = SHEARS[angle].map((value) => value / 256);
  const first = builder.combine('rotate', [1, beta], [a, b]);
  const second = builder.combine('rotate', [alpha, -1], [first, b]);
  return [builder.combine('rotate', [1, -beta], [first, second]), second];
}

/** Their SOPOT DCT-IV, times 2^1.5: its butterflies are plain sums and differences. */
function modulation(): Plan {
  return buildPlan(SIZE, (builder, inputs) => {
    const lanes = INPUT_ORDER.map((lane) => inputs[lane]);
    const turn = (start: number, length: number, unit: number): void =>
      range(length / 2).forEach((pair) => {
        const at = start + 2 * pair;
        lanes.splice(at, 2, ...reflect(builder, (4 * pair + 1) * unit, lanes.slice(at, at + 2)));
      });
    for (const span of [2, 4, 8]) {
      for (let start = 0; start < SIZE; start += 2 * span) {
        turn(start + span, span, 32 / span);
        for (const at of range(span).map((offset) => start + offset))
          [lanes[at], lanes[at + span]] = builder.butterfly('merge', lanes[at], lanes[at + span]);
      }
    }
    turn(0, SIZE, 1);
    return range(SIZE).map((k) => lanes[k % 2 === 0 ? k : SIZE - k]);
  });
}

/**
 * The analysis side as a real plan. Each lattice stage has entries ±1 and ±α, so a lattice needs an irrational factor
 * that the tables do not give. Without `scaled` those factors are left out: the plan is then no filter bank, but
 * its adders are the least that the tables need.
 */
export function publishedBank({ scaled }: { scaled: boolean }): Plan {
  const factors = LATTICES.map(([a, b]) => (scaled ? 2 ** -1.5 / (Math.hypot(1, a) * Math.hypot(1, b)) : 1));
  const dct4 = buildPlan(SIZE, (builder, inputs) => {
    // Lattice q feeds inputs 7 − q and 8 + q.
    const gains = inputs.map((lane) => factors[Math.floor(Math.abs(lane - 7.5))]);
    return builder.embed(modulation(), builder.scale('scaled', gains, inputs));
  });
  const plan = analysisPlan(SIZE, cosineSections(prototypeLattice(publishedPrototype(), SIZE), dct4));
  const stages = plan.stages.map((stage) => {
    if (stage.kind !== 'matrix' || stage.name !== 'window') return stage;
    // Every |α| is above 1.
    const least = Math.min(...stage.matrix[0].map(Math.abs));
    return {
      ...stage,
      matrix: stage.matrix.map((row) => row.map((entry) => Math.round((64 * entry) / least) / 64)),
    };
  });
  return { ...plan, stages };
}
