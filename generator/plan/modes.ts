import { largest, range } from '../math/matrix.js';
import { buildPlan, type PlanBuilder } from './builder.js';
import { integerPlan, type IntegerPlan, type Signal, ZERO } from './plan.js';

/** A lane that is absent or undefined does not matter in that mode. */
export type Wanted = (Signal | undefined)[];

/** A select from what each mode wants. Where a mode does not care, it takes a source that another needs. */
export function choose(builder: PlanBuilder, name: string, cases: Wanted[]): Signal[] {
  const sources = range(largest(cases.map((lanes) => lanes.length))).map((lane) => [
    ...new Set(cases.flatMap((lanes) => lanes[lane] ?? [])),
  ]);
  const contested = range(sources.length).filter((lane) => sources[lane].length > 1);
  const selected =
    contested.length === 0
      ? []
      : builder.select(
          name,
          cases.map((lanes) => contested.map((lane) => lanes[lane] ?? sources[lane][0])),
        );
  return sources.map(([only = ZERO], lane) => selected[contested.indexOf(lane)] ?? only);
}

/** Signals times constants, each product made once. */
export function scaler(builder: PlanBuilder, name: string): (signal: Signal, factor: number) => Signal {
  const products = new Map<string, Signal>();
  return (signal, factor) => {
    if (factor === 1 || signal === ZERO) return signal;
    const product = products.get(`${signal} ${factor}`) ?? builder.combine(name, [factor], [signal]);
    products.set(`${signal} ${factor}`, product);
    return product;
  };
}

/** a + sign · b, with no stage if b is zero. */
export function addSigned(builder: PlanBuilder, name: string, a: Signal, sign: 1 | -1, b: Signal): Signal {
  return b === ZERO ? a : builder.combine(name, [1, sign], [a, b]);
}

/** An integer plan, with no `in_type` if there is only one mode. */
export function modalPlan(
  inputs: number,
  modes: string[],
  body: (builder: PlanBuilder, inputs: Signal[]) => Signal[],
): IntegerPlan {
  return integerPlan(buildPlan(inputs, body, modes.length > 1 ? modes : undefined));
}

/** Numbers the distinct values of a list, which must be plain data. */
export function numbered<T>(values: T[]): { distinct: T[]; numbers: number[] } {
  const texts = values.map((value) => JSON.stringify(value));
  const distinct = [...new Set(texts)];
  return {
    distinct: distinct.map((text) => values[texts.indexOf(text)]),
    numbers: texts.map((text) => distinct.indexOf(text)),
  };
}
