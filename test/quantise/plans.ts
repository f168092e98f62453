import { apply, type Matrix, range } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { buildPlan } from '../../generator/plan/builder.js';
import type { Plan } from '../../generator/plan/plan.js';
import { planRunner } from '../../generator/plan/run-plan.js';

/** Layers of rotations and reflections on random pairs; with `delays`, half the lanes wait a beat after each. */
export function randomRotations(seed: number, lanes: number, layers: number, delays = false): Plan {
  const random = new Random(seed);
  return buildPlan(lanes, (builder, inputs) =>
    range(layers).reduce((signals, layer) => {
      const order = random.shuffled(signals);
      return range(lanes / 2).flatMap((pair) => {
        const angle = 2 * Math.PI * random.next();
        const [a, b] = builder.rotate('turn', angle, order[2 * pair], order[2 * pair + 1]);
        const [flipped] = builder.scale('flip', [random.pick([1, -1])], [b]);
        return [delays && layer < layers - 1 ? builder.delay('held', [a])[0] : a, flipped];
      });
    }, inputs),
  );
}

export function randomBeats(seed: number, count: number, lanes: number, width: number): bigint[][] {
  const random = new Random(seed);
  return range(count).map(() => range(lanes).map(() => random.signed(width)));
}

/** The largest distance from the ideal on the last of the beats, which are as many as the ideal spans. */
export function lastBeatError(plan: Plan, ideal: Matrix, beats: bigint[][], shift = 0, mode = 0): number {
  const run = planRunner(plan);
  const outputs = beats.map((lanes) => run(lanes, mode))[beats.length - 1];
  const expected = apply(ideal, beats.flat().map(Number));
  return Math.max(...outputs.map((value, lane) => Math.abs(Number(value) - expected[lane] / 2 ** shift)));
}
