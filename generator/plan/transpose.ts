import { range, transpose } from '../math/matrix.js';
import { buildPlan } from './builder.js';
import { modeCount, type Plan, type Signal, signalOffsets, ZERO } from './plan.js';

/**
 * The plan of the transposed map: every arrow reversed, with sums where the original fans out.
 * A delay stays a delay, so H(z) becomes H(z)ᵀ. Only matrix, delay and select stages have a transpose.
 */
export function transposePlan(plan: Plan): Plan {
  const offsets = signalOffsets(plan);
  const modes = modeCount(plan);
  return buildPlan(
    plan.outputs.length,
    (builder, inputs) => {
      const arriving: Signal[][] = range(offsets[plan.stages.length]).map(() => []);
      const send = (targets: Signal[], sources: Signal[]): void =>
        targets.forEach((target, lane) => {
          if (target !== ZERO && sources[lane] !== ZERO) arriving[target].push(sources[lane]);
        });
      const gather = (name: string, signal: Signal): Signal => {
        const terms = arriving[signal];
        return terms.length <= 1
          ? (terms[0] ?? ZERO)
          : builder.combine(
              name,
              terms.map(() => 1),
              terms,
            );
      };

      send(plan.outputs, inputs);
      for (let index = plan.stages.length - 1; index >= 0; index--) {
        const stage = plan.stages[index];
        const results = range(offsets[index + 1] - offsets[index]).map((lane) =>
          gather(stage.name, offsets[index] + lane),
        );
        if (stage.kind === 'matrix') {
          // A matrix of no rows feeds nothing, and its transpose would lose its columns.
          if (results.length > 0)
            send(stage.inputs, builder.matrix(stage.name, transpose(stage.matrix), results));
        } else if (stage.kind === 'delay') {
          send(stage.inputs, builder.delay(stage.name, results));
        } else if (stage.kind === 'select') {
          // Each distinct input collects, in each mode, the results that it fed.
          for (const source of new Set(stage.inputs.filter((input) => input !== ZERO))) {
            const fed = range(modes).map((mode) =>
              results.filter((_, lane) => stage.inputs[mode * results.length + lane] === source),
            );
            for (let rank = 0; fed.some((lanes) => lanes.length > rank); rank++) {
              send(
                [source],
                builder.select(
                  stage.name,
                  fed.map((lanes) => [lanes[rank] ?? ZERO]),
                ),
              );
            }
          }
        } else {
          throw new Error(`stage ${stage.name}: a ${stage.kind} stage has no transpose`);
        }
      }
      return range(plan.inputs).map((lane) => gather('sum', lane));
    },
    plan.modes,
  );
}
