import { expect } from 'vitest';
import { DEFAULT_EFFORT, estimateCost } from '../../generator/adders/estimate.js';
import { Refusal } from '../../generator/errors.js';
import { mapEntries, type Matrix } from '../../generator/math/matrix.js';
import { buildPlan } from '../../generator/plan/builder.js';
import type { Design } from '../../generator/plan/design.js';
import { designCost } from '../../generator/quantise/design-cost.js';
import { quantise } from '../../generator/quantise/quantise.js';
import type { Fields } from '../../generator/spec/hardware-options.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';

export const designFor = async (request: Fields): Promise<Design> => designOf(await resolveRequest(request));

/** matrix.csv as one stage, on the beats that it spans. It shares no code with the families' own dense plans. */
function plainCells(ideal: Matrix, lanes: number, { inputWidth = 16, maxError = 1 }: Fields): number {
  const plan = buildPlan(lanes, (builder, inputs) => {
    let window = inputs;
    while (window.length < ideal[0].length)
      window = [...builder.delay('held', window.slice(0, lanes)), ...window];
    return builder.matrix(
      'plain',
      mapEntries(ideal, (entry) => (Math.abs(entry) < 1e-13 ? 0 : entry)),
      window,
    );
  });
  const options = { inputWidth: Number(inputWidth), maxError: Number(maxError), shift: 0 };
  return estimateCost(quantise(plan, options), options.inputWidth, DEFAULT_EFFORT).cells;
}

/** The logic cells of the request with each algorithm that applies to it. */
export async function cellsByAlgorithm(
  request: Fields,
  algorithms: readonly string[],
): Promise<Record<string, number>> {
  const found: Record<string, number> = {};
  for (const algorithm of algorithms) {
    try {
      found[algorithm] = designCost(await designFor({ ...request, algorithm })).cells;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return found;
}

/** Fails if one of the algorithms, or the plain matrix, is more than 3% smaller than the default. */
export async function expectSmallDefault(request: Fields, algorithms: readonly string[] = []): Promise<void> {
  const design = await designFor(request);
  const others = await cellsByAlgorithm(request, algorithms);
  if (design.framing === 'vectors' && design.ideal && !('direct' in others) && design.plan.inputs <= 32)
    others.plain = plainCells(design.ideal, design.plan.inputs, request);
  expect(Object.keys(others)).not.toEqual([]);
  const { cells } = designCost(design);
  expect(
    Object.entries(others).filter(([, other]) => cells > 1.03 * other),
    `the default has ${cells} cells`,
  ).toEqual([]);
}
