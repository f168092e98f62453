import { type Matrix, range } from '../math/matrix.js';
import type { Rounding } from '../math/rounding.js';
import {
  integerPlan,
  type IntegerPlan,
  interpret,
  modeCount,
  type Plan,
  resultCount,
  type Signal,
  type Stage,
  ZERO,
} from './plan.js';

/** Collects stages into a plan. Reordering lanes needs no stage: reorder the array of signals. */
export class PlanBuilder {
  readonly inputs: Signal[];
  private readonly stages: Stage[] = [];
  private signals: number;

  constructor(
    inputs: number,
    readonly modes?: string[],
  ) {
    this.inputs = range(inputs);
    this.signals = inputs;
  }

  add(stage: Stage): Signal[] {
    this.stages.push(stage);
    return range(resultCount(stage, modeCount(this))).map(() => this.signals++);
  }

  matrix(name: string, matrix: Matrix, inputs: Signal[]): Signal[] {
    if (matrix.some((row) => row.length !== inputs.length)) {
      throw new Error(`stage ${name}: the matrix does not have ${inputs.length} columns`);
    }
    return this.add({ kind: 'matrix', name, matrix, inputs });
  }

  /** Σ weights[i] · inputs[i] */
  combine(name: string, weights: number[], inputs: Signal[]): Signal {
    return this.matrix(name, [weights], inputs)[0];
  }

  /** Each input times its own factor. */
  scale(name: string, factors: number[], inputs: Signal[]): Signal[] {
    return inputs.map((input, lane) =>
      factors[lane] === 1 ? input : this.combine(name, [factors[lane]], [input]),
    );
  }

  /** [a + b, a − b] */
  butterfly(name: string, a: Signal, b: Signal): Signal[] {
    return this.matrix(
      name,
      [
        [1, 1],
        [1, -1],
      ],
      [a, b],
    );
  }

  /** [a·cos − b·sin, a·sin + b·cos] */
  rotate(name: string, angle: number, a: Signal, b: Signal): Signal[] {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return this.matrix(
      name,
      [
        [cos, -sin],
        [sin, cos],
      ],
      [a, b],
    );
  }

  round(name: string, shift: number, rounding: Rounding, inputs: Signal[]): Signal[] {
    return shift === 0 ? inputs : this.add({ kind: 'round', name, shift, rounding, inputs });
  }

  saturate(name: string, width: number, inputs: Signal[]): Signal[] {
    return this.add({ kind: 'saturate', name, width, inputs });
  }

  delay(name: string, inputs: Signal[]): Signal[] {
    return this.add({ kind: 'delay', name, inputs });
  }

  /** Passes on cases[mode]. There is one case per mode, all of one length. */
  select(name: string, cases: Signal[][]): Signal[] {
    if (cases.length !== modeCount(this) || cases.some((lanes) => lanes.length !== cases[0].length)) {
      throw new Error(`stage ${name}: a select needs ${modeCount(this)} cases of one length`);
    }
    return this.add({ kind: 'select', name, inputs: cases.flat() });
  }

  product(name: string, a: Signal, b: Signal): Signal {
    return this.add({ kind: 'product', name, inputs: [a, b] })[0];
  }

  /** Copies a whole plan in, fed by `inputs`. If it has modes, they must be this builder's. */
  embed(plan: Plan, inputs: Signal[]): Signal[] {
    if (inputs.length !== plan.inputs)
      throw new Error(`a plan of ${plan.inputs} inputs was given ${inputs.length}`);
    return interpret(plan, inputs, ZERO, (stage, operands) => this.add({ ...stage, inputs: operands }));
  }

  finish(outputs: Signal[]): Plan {
    return {
      inputs: this.inputs.length,
      ...(this.modes && { modes: this.modes }),
      stages: [...this.stages],
      outputs,
    };
  }
}

export function buildPlan(
  inputs: number,
  body: (builder: PlanBuilder, inputs: Signal[]) => Signal[],
  modes?: string[],
): Plan {
  const builder = new PlanBuilder(inputs, modes);
  return builder.finish(body(builder, builder.inputs));
}

export function matrixPlan(name: string, matrix: Matrix): Plan {
  return buildPlan(matrix[0].length, (builder, inputs) => builder.matrix(name, matrix, inputs));
}

/** The plans one after another, the first nearest the input. */
export function chain(...plans: Plan[]): Plan {
  return buildPlan(
    plans[0].inputs,
    (builder, inputs) => plans.reduce((signals, plan) => builder.embed(plan, signals), inputs),
    plans.find((plan) => plan.modes)?.modes,
  );
}

/** The name of the stage that saturates to `--output-width`. */
export const OUTPUT_CLIP = 'clipped';

/** What every core ends with: the rounding of `--shift`, then the saturation of `--output-width`. */
export function withOutputStages(plan: Plan, shift: number, outputWidth?: number): IntegerPlan {
  const builder = new PlanBuilder(plan.inputs, plan.modes);
  const rounded = builder.round('rounded', shift, 'half-up', builder.embed(plan, builder.inputs));
  return integerPlan(
    builder.finish(outputWidth === undefined ? rounded : builder.saturate(OUTPUT_CLIP, outputWidth, rounded)),
  );
}
