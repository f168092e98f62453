import { expect, it } from 'vitest';
import { simulate } from '../../../generator/library/simulate.js';
import { tabulate, transpose } from '../../../generator/math/matrix.js';
import { cosimulate, cosimulateReport, withBundle } from '../../support/cosimulate.js';
import {
  attackInputs,
  designFor,
  idealOf,
  textbookMatrix,
  worstError,
} from '../../support/sinusoid-checks.js';

it.each([
  { transform: 'dct3', size: 8, algorithm: 'lee' },
  { transform: 'dht', size: 8, algorithm: 'wang', pipeline: 0 },
  { transform: 'dct4', size: 9, algorithm: 'radix', inputWidth: 10 },
  { transform: 'dst2', size: 6, algorithm: 'prime-factor', inverse: true },
  { transform: 'dst7', size: 4, algorithm: 'winograd', shift: 2 },
  { transform: 'dct5', size: 4, algorithm: 'rader', inputWidth: 24 },
  { transform: 'dst4', size: 4, algorithm: 'lifting' },
  { transform: 'dct1', size: 4, algorithm: 'direct' },
])('RTL is within 1 LSB of the definition on worst-case inputs: %o', async (request) => {
  const ideal = idealOf(request);
  const input = attackInputs((await designFor(request)).plan, ideal, request);
  const outputs = await cosimulate({ ...request, effort: 0 }, { input, runs: [] });
  expect(worstError(ideal, input, outputs, request.shift)).toBeLessThanOrEqual(1);
});

it.each([false, true])(
  'a joint core switches among its three transforms on every clock, inverse %s',
  async (inverse) => {
    const request = { transform: 'dct2', size: 9, joint: true, inverse, algorithm: 'winograd', effort: 0 };
    const { plan, details } = await designFor(request);
    // Reznik's 8 multiplications, 3 for the normalisation, and the 4 that scale the shorter transforms.
    expect(details.operations.multiplications).toBe(8);
    expect(details.normalisedOperations.multiplications).toBeLessThanOrEqual(15);
    const ideals = [textbookMatrix('dct2', 9), textbookMatrix('dst7', 4), textbookMatrix('dct6', 5)].map(
      (matrix) => tabulate(9, 9, (k, n) => (inverse ? transpose(matrix) : matrix)[k]?.[n] ?? 0),
    );
    const inputs = ideals.map((ideal, mode) => attackInputs(plan, ideal, request, mode));
    const input = inputs[0].flatMap((_, at) => inputs.map((vectors, user) => ({ lanes: vectors[at], user })));
    const { outputs } = await cosimulateReport(request, { runs: [{ input }] });
    ideals.forEach((ideal, mode) => {
      const own = outputs.filter((_, at) => at % 3 === mode);
      expect(worstError(ideal, inputs[mode], own)).toBeLessThanOrEqual(1);
    });
  },
);

it.each([
  { transform: 'dct2', size: 8, terms: 3 },
  { transform: 'dst3', size: 4 },
  { transform: 'dct4', size: 4, terms: 1 },
])('the reversible inverse RTL gives back every input of the forward RTL: %o', async (options) => {
  const request = { ...options, reversible: true, effort: 0 };
  const { plan, errorBound } = await designFor(request);
  const ideal = idealOf(request);
  const input = attackInputs(plan, ideal, request);
  const { coefficients, inputWidth } = await withBundle(request, async (dir, manifest) => ({
    coefficients: (await simulate(dir, { simulator: 'icarus', input, runs: [] })).outputs,
    inputWidth: manifest.output.width,
  }));
  expect(worstError(ideal, input, coefficients)).toBeLessThanOrEqual(errorBound);
  const inverse = { ...request, inverse: true, inputWidth, pipeline: 5 };
  expect(await cosimulate(inverse, { input: coefficients, runs: [] })).toEqual(input);
});
