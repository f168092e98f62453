import { buildPlan } from '../plan/builder.js';
import type { Plan } from '../plan/plan.js';

/** Each lane times its own factor: a link for `chain`. */
export function scalingPlan(name: string, factors: number[]): Plan {
  return buildPlan(factors.length, (builder, inputs) => builder.scale(name, factors, inputs));
}
