import type { Rescaling } from '../../../plan/engine/factors.js';
import { choose, modalPlan, scaler } from '../../../plan/modes.js';
import type { IntegerPlan } from '../../../plan/plan.js';

/** Rescales each lane as its mode says, then saturates it if asked. */
export function rescalePlan(lanes: number, modes: Rescaling[], saturatedWidth?: number): IntegerPlan {
  const longest = Math.max(0, ...modes.map(({ shift }) => shift));
  const names = modes.map(({ shift, rounding }) => `shift ${shift}, ${rounding}`);
  return modalPlan(lanes, names, (builder, inputs) => {
    const times = scaler(builder, 'lifted');
    const aligned = choose(
      builder,
      'aligned',
      modes.map(({ shift }) => inputs.map((input) => times(input, 2 ** (longest - shift)))),
    );
    const rules = [...new Set(modes.map(({ rounding }) => rounding))];
    const rounded = rules.map((rounding) => builder.round('rounded', longest, rounding, aligned));
    const results = choose(
      builder,
      'by_rule',
      modes.map(({ rounding }) => rounded[rules.indexOf(rounding)]),
    );
    return saturatedWidth ? builder.saturate('clipped', saturatedWidth, results) : results;
  });
}
