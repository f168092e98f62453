import { z } from 'zod';
import { Refusal } from '../errors.js';
import { ROUNDINGS } from '../math/rounding.js';
import type { Kernel } from '../plan/design.js';
import { turnsOf, unrollLoops } from '../plan/loops.js';
import { integerPlan, modeCount, type Plan, resultCount, ZERO } from '../plan/plan.js';

const MOST_TURNS = 65_536;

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

const index = z.array(z.int()).min(1).max(16);
const counts = z
  .array(z.int().min(1))
  .max(15)
  .refine((loops) => turnsOf(loops) <= MOST_TURNS, 'it has too many turns');
const walks = z.array(z.strictObject({ loops: counts, places: z.array(index).min(1) })).min(1);
const term = z.strictObject({
  from: index,
  weight: z.int(),
  table: z.strictObject({ which: z.int().min(0), entry: index }).optional(),
});
const sum = z.strictObject({ to: index, terms: z.array(term).min(1), shift: z.int().min(0).max(512) });

/** The coefficients of a core that may be saved as loops in place of its plan. */
export const savedPlanOrLoops = z.strictObject({
  plan: planSchema.optional(),
  loops: z
    .strictObject({
      tables: z.array(z.array(z.int())),
      load: walks,
      passes: z.array(z.strictObject({ name: base.name, loops: counts, sums: z.array(sum).min(1) })),
      unload: walks,
    })
    .meta({ id: 'loops' })
    .optional(),
});

/** The plan of such coefficients, with its loops if it has some. */
export function kernelOf({ plan, loops }: z.output<typeof savedPlanOrLoops>): Pick<Kernel, 'plan' | 'loops'> {
  if (plan && !loops) return { plan };
  if (plan || !loops) refuseSaved('The coefficients must hold either a plan or loops');
  try {
    return { plan: integerPlan(unrollLoops(loops).plan), loops };
  } catch (error) {
    return refuseSaved(`The saved loops are damaged: ${(error as Error).message}`);
  }
}

/** Refuses saved coefficients that are not those of the request. */
export function refuseSaved(fault: string): never {
  throw new Refusal(`${fault}. Generate the core again without --spec.`);
}
