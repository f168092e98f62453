import { range, tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { ROUNDINGS } from '../../generator/math/rounding.js';
import { buildPlan } from '../../generator/plan/builder.js';
import { type Plan, type Stage, ZERO } from '../../generator/plan/plan.js';

export const LINEAR_KINDS: Stage['kind'][] = ['matrix', 'matrix', 'delay', 'select'];
const ALL_KINDS: Stage['kind'][] = [...LINEAR_KINDS, 'matrix', 'round', 'round', 'saturate', 'product'];

/** A seeded tangle of stages, rich in awkward cases: zeros, negations, repeated operands, shifts past the width. */
export function randomPlan(seed: number, kinds = ALL_KINDS, stages = 14, mostInputs = 3): Plan {
  const random = new Random(seed);
  const modes = random.pick([1, 1, 2, 3, 6]);
  return buildPlan(
    random.integer(1, mostInputs),
    (builder, inputs) => {
      const signals = [...inputs];
      const some = (count: number) =>
        range(count).map(() => (random.next() < 0.05 ? ZERO : random.pick(signals.slice(-6))));
      const entry = () =>
        random.pick([0, 1, -1, -1, 2, -4, 64, random.integer(-90, 90), random.integer(-9, 9)]);
      let products = 0;
      for (const index of range(stages)) {
        const [kind, name] = [random.pick(kinds), `step${index % 3}`];
        const columns = random.integer(1, 3);
        if (kind === 'matrix')
          signals.push(
            ...builder.matrix(name, tabulate(random.integer(1, 3), columns, entry), some(columns)),
          );
        if (kind === 'round')
          signals.push(
            ...builder.round(name, random.pick([1, 1, 2, 3, 7, 12]), random.pick(ROUNDINGS), some(2)),
          );
        if (kind === 'round' && random.next() < 0.3) {
          const pair = builder.butterfly(name, builder.combine(name, [entry()], some(1)), some(1)[0]);
          signals.push(...builder.round(name, random.integer(1, 9), 'half-up', pair));
        }
        if (kind === 'saturate') signals.push(...builder.saturate(name, random.integer(2, 12), some(1)));
        if (kind === 'delay') signals.push(...builder.delay(name, some(1)));
        if (kind === 'select')
          signals.push(
            ...builder.select(
              name,
              range(modes).map(() => some(2)),
            ),
          );
        if (kind === 'product' && products++ === 0)
          signals.push(builder.product(name, some(1)[0], some(1)[0]));
      }
      return [...some(2), ...signals.filter((signal) => signal >= inputs.length && random.next() < 0.3)];
    },
    modes === 1 ? undefined : range(modes).map((mode) => `mode${mode}`),
  );
}
