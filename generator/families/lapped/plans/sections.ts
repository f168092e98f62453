import { range } from '../../../math/matrix.js';
import { buildPlan, chain, type PlanBuilder } from '../../../plan/builder.js';
import type { Plan, Signal } from '../../../plan/plan.js';
import { transposePlan } from '../../../plan/transpose.js';

/** An orthonormal bank is a row of sections: a plan without delays, or the beats that the upper lanes wait. */
export type Section = Plan | number;

/** The lanes as they were `beats` beats ago. */
export function delayedBy(builder: PlanBuilder, beats: number, lanes: Signal[]): Signal[] {
  return range(beats).reduce((early) => builder.delay('overlap', early), lanes);
}

function halfDelay(size: number, half: 'lower' | 'upper', beats: number): Plan {
  return buildPlan(size, (builder, inputs) => {
    const [lower, upper] = [inputs.slice(0, size / 2), inputs.slice(size / 2)];
    const late = delayedBy(builder, beats, half === 'lower' ? lower : upper);
    return half === 'lower' ? [...late, ...upper] : [...lower, ...late];
  });
}

export function analysisPlan(size: number, sections: Section[]): Plan {
  return chain(...sections.map((part) => (typeof part === 'number' ? halfDelay(size, 'upper', part) : part)));
}

/** The analysis backwards, with the lower lanes waiting instead. That is overlap-add. */
export function synthesisPlan(size: number, sections: Section[]): Plan {
  const undo = (part: Section): Plan =>
    typeof part === 'number' ? halfDelay(size, 'lower', part) : transposePlan(part);
  return chain(...sections.map(undo).reverse());
}
