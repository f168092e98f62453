import { buildPlan, chain } from '../../../plan/builder.js';
import type { Plan } from '../../../plan/plan.js';

/** One plan for each transform, fed by one shared plan: all their outputs in turn, or one chosen by `modes`. */
export function sharedFront(shared: Plan, branches: Plan[], modes?: string[]): Plan {
  return buildPlan(
    shared.inputs,
    (builder, inputs) => {
      const common = builder.embed(shared, inputs);
      const results = branches.map((branch) => builder.embed(branch, common));
      return modes ? builder.select('chosen', results) : results.flat();
    },
    modes,
  );
}

/** The mirror of `sharedFront` with modes: the chosen branch feeds the shared plan. */
export function sharedBack(shared: Plan, branches: Plan[], modes?: string[]): Plan {
  const fanOut = buildPlan(shared.inputs, (_, inputs) => inputs);
  return chain(sharedFront(fanOut, branches, modes), shared);
}
