import { largest, range } from '../../../math/matrix.js';
import type { PlanBuilder } from '../../../plan/builder.js';
import { shorterDct2 } from '../../../plan/engine/dct2-nest.js';
import { choose, modalPlan, scaler, type Wanted } from '../../../plan/modes.js';
import { interpret, modeCount, type Plan, selected, type Signal, ZERO } from '../../../plan/plan.js';
import { abreastOf, firstLane, goesAbreast } from '../abreast.js';
import type { Pass, PassKernel } from '../pass.js';
import { isRuleOf } from './parallel-modes.js';
import { parallelCore, type ParallelCore } from './parallel.js';

/** The pass as it is for vector number `vector` of a beat. */
function sidePass(pass: Pass, vector: number): Pass {
  const kernels = pass.kernels.filter((_, index) => abreastOf(pass)[index] > vector);
  const maxSize = kernels[0].size;
  return {
    along: pass.along,
    arithmetic: { ...pass.arithmetic, dct2: shorterDct2(pass.arithmetic.dct2, maxSize) },
    lanes: maxSize,
    maxSize,
    mostKept: maxSize,
    kernels,
    rules: pass.rules.filter((rule) => kernels.some((kernel) => isRuleOf(kernel, rule))),
  };
}

/** Copies in a plan that has modes of its own: one for each of the builder's, or −1 where it is idle. */
function embedded(
  builder: PlanBuilder,
  prefix: string,
  plan: Plan,
  ownModes: number[],
  inputs: Signal[],
): Signal[] {
  return interpret(plan, inputs, ZERO, (stage, operands) => {
    const name = `${prefix}_${stage.name}`;
    if (stage.kind !== 'select') return builder.add({ ...stage, name, inputs: operands });
    const cases = ownModes.map((mode) => (mode < 0 ? [] : selected(operands, mode, modeCount(plan))));
    return choose(builder, name, cases);
  });
}

/** The shift that a core leaves to be done after a kernel's first rule. */
function shiftLeft({ rules }: Pass, { rescalings }: ParallelCore, kernel: PassKernel): number {
  return rescalings[rules.findIndex((rule) => isRuleOf(kernel, rule))].shift;
}

/** Each mode's result for one further vector of the beat, scaled as the main core's is. */
function sideResults(builder: PlanBuilder, pass: Pass, main: ParallelCore, vector: number): Signal[][] {
  const own = sidePass(pass, vector);
  const side = parallelCore(own);
  const name = `side${vector}`;
  const ownModes = main.modes.map(({ kernel }) => side.modes.findIndex((mode) => mode.kernel === kernel));
  const inputs = builder.inputs.slice(firstLane(vector, pass)).slice(0, side.plan.inputs);
  const results = embedded(builder, name, side.plan, ownModes, inputs);
  const times = scaler(builder, `${name}_lifted`);
  return main.modes.map(({ kernel }, mode) => {
    if (ownModes[mode] < 0) return [];
    const gain = 2 ** (shiftLeft(pass, main, kernel) - shiftLeft(own, side, kernel));
    return results.slice(0, kernel.size).map((result) => times(result, gain));
  });
}

/** The parallel core, with a side core for each further vector of a beat. */
export function coresAbreast(pass: Pass): ParallelCore {
  const main = parallelCore(pass);
  if (!goesAbreast(pass)) return main;
  const names = main.modes.map(({ name }) => name);
  const plan = modalPlan(main.plan.inputs, names, (builder, inputs) => {
    const results = builder.embed(main.plan, inputs);
    const beats = main.modes.map(({ kernel }): Wanted => results.slice(0, kernel.size));
    for (const vector of range(largest(abreastOf(pass))).slice(1)) {
      sideResults(builder, pass, main, vector).forEach((lanes, mode) =>
        lanes.forEach((result, lane) => (beats[mode][firstLane(vector, pass) + lane] = result)),
      );
    }
    return choose(builder, 'abreast', beats);
  });
  return { ...main, plan };
}
