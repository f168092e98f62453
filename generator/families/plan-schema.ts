import { z } from 'zod';
import { Refusal } from '../errors.js';
import { ROUNDINGS } from '../math/rounding.js';
import { integerPlan, modeCount, type Plan, resultCount, ZERO } from '../plan/plan.js';

const signals = z.array(z.int().min(ZERO));
const base = { name: z.string().regex(/^[a-z][a-z0-9_]{0,39}$/), inputs: signals };

const stage = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('matrix'), ...base, matrix: z.array(z.array(z.int())) }),
  z.strictObject({
    kind: z.literal('round'),
    ...base,
    shift: z.int().min(0).max(512),
    rounding: z.enum(ROUNDINGS),
  }),
  z.strictObject({ kind: z.literal('saturate'), ...base, width: z.int().min(2).max(512) }),
  z.strictObject({ kind: z.enum(['delay', 'select', 'product']), ...base }),
]);

function wiringFault(plan: Plan): string | undefined {
  let defined = plan.inputs;
  for (const [index, current] of plan.stages.entries()) {
    const results = resultCount(current, modeCount(plan));
    const ragged =
      current.kind === 'matrix' && current.matrix.some((row) => row.length !== current.inputs.length);
    if (ragged || !Number.isInteger(results)) return `stage ${index} has the wrong number of inputs`;
    if (current.inputs.some((signal) => signal >= defined))
      return `stage ${index} reads a signal that is not yet defined`;
    defined += results;
  }
  return plan.outputs.some((signal) => signal >= defined) ? 'an output is not a defined signal' : undefined;
}

/** An integer plan as spec.json saves it. */
const planSchema = z
  .strictObject({
    inputs: z.int().min(1).max(65536),
    modes: z.array(z.string()).min(1).optional(),
    stages: z.array(stage),
    outputs: signals.min(1),
  })
  .superRefine((plan, context) => {
    const message = wiringFault(plan);
    if (message) context.addIssue({ code: 'custom', message });
  })
  .meta({ id: 'plan' })
  .transform(integerPlan);

/** The coefficients of a core that is one plan: shifted, not yet saturated. Extend it with a family's own fields. */
export const savedPlan = z.strictObject({ plan: planSchema });

/** Refuses saved coefficients that are not those of the request. */
export function refuseSaved(fault: string): never {
  throw new Refusal(`${fault}. Generate the core again without --spec.`);
}
