import { buildPlan } from '../../../plan/builder.js';
import { mapOf } from '../../../plan/flow.js';
import type { Plan } from '../../../plan/plan.js';

/** How one transform of several is computed. */
export interface Route {
  name: string;
  plan: Plan;
  /** It starts from the shared plan's outputs, or in an inverse core ends at its inputs. */
  shares: boolean;
  /** Its matrix joins the others that say so in one stage, where they share adders. */
  stacks?: boolean;
}

/** The routes after the shared plan, or before it in an inverse: all their outputs in turn, or one chosen by `modes`. */
export function routedPlan(
  shared: Plan,
  routes: Omit<Route, 'name'>[],
  inverse: boolean,
  modes?: string[],
): Plan {
  const sharing = routes.filter(({ shares }) => shares);
  const stacking = routes.filter(({ stacks }) => stacks);
  return buildPlan(
    shared.inputs,
    (builder, inputs) => {
      const common = sharing.length > 0 && !inverse ? builder.embed(shared, inputs) : inputs;
      const rows = stacking.length > 1 ? stacking.flatMap(({ plan }) => mapOf(plan)) : [];
      const stack = rows.length > 0 ? builder.matrix('product', rows, inputs) : [];
      let results = routes.map((route) =>
        route.stacks && rows.length > 0
          ? stack.splice(0, shared.inputs)
          : builder.embed(route.plan, route.shares ? common : inputs),
      );
      if (inverse && sharing.length > 0) {
        const first = results[routes.indexOf(sharing[0])];
        const cases = results.map((lanes, index) => (routes[index].shares ? lanes : first));
        const last = builder.embed(shared, sharing.length > 1 ? builder.select('chosen', cases) : first);
        if (sharing.length === routes.length) return last;
        results = results.map((lanes, index) => (routes[index].shares ? last : lanes));
      }
      return modes ? builder.select('chosen', results) : results.flat();
    },
    modes,
  );
}
