import { expect } from 'vitest';
import { dot, largest, tabulate, transpose } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { worstCaseInputs } from '../../generator/plan/error-bound.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';

/** Wang and Hunt's table, written out apart from the generator's: the length and the two offsets. */
const TEXTBOOK = {
  dct: (N) => [
    [N - 1, 0, 0],
    [N, 0, 0.5],
    [N, 0.5, 0],
    [N, 0.5, 0.5],
    [N - 0.5, 0, 0],
    [N - 0.5, 0, 0.5],
    [N - 0.5, 0.5, 0],
    [N + 0.5, 0.5, 0.5],
  ],
  dst: (N) => [
    [N + 1, 1, 1],
    [N, 1, 0.5],
    [N, 0.5, 1],
    [N, 0.5, 0.5],
    [N + 0.5, 1, 1],
    [N + 0.5, 1, 0.5],
    [N + 0.5, 0.5, 1],
    [N - 0.5, 0.5, 0.5],
  ],
};

export function textbookMatrix(kind, size) {
  if (kind === 'dht') {
    return tabulate(
      size,
      size,
      (k, n) => Math.sqrt(2 / size) * Math.cos((2 * Math.PI * k * n) / size - Math.PI / 4),
    );
  }
  const [length, row, column] = TEXTBOOK[kind.slice(0, 3)](size)[kind[3] - 1];
  const wave = kind.startsWith('dct') ? Math.cos : Math.sin;
  const edge = (position) => (position % length === 0 ? Math.SQRT1_2 : 1);
  return tabulate(
    size,
    size,
    (k, n) =>
      Math.sqrt(2 / length) *
      edge(k + row) *
      edge(n + column) *
      wave((Math.PI * (k + row) * (n + column)) / length),
  );
}

export function idealOf({ transform, size, inverse }) {
  const matrix = textbookMatrix(transform, size);
  return inverse ? transpose(matrix) : matrix;
}

export async function designFor(request) {
  return designOf(await resolveRequest(request));
}

/** Full-scale inputs along and against each output's coefficient error and its row, and random ones. */
export function attackInputs(plan, ideal, { inputWidth = 16, shift = 0 }, mode = 0) {
  const top = 2n ** BigInt(inputWidth - 1);
  const random = new Random(5);
  const corners = worstCaseInputs(plan, ideal, { inputWidth, shift, mode }).map(([beat]) => beat);
  // Stepping a little way in from a corner keeps the coefficient error and redraws the roundings.
  const inward = (lane) => lane - (lane > 0n ? 1n : -1n) * (BigInt(random.integer(0, 63)) % top);
  return [
    ...corners.flatMap((corner) => [corner, corner.map(inward), corner.map(inward)]),
    ...ideal.map((row) => row.map((entry) => (entry < 0 ? top - 1n : -top))),
    ...ideal.map((row) => row.map(() => random.signed(inputWidth))),
  ];
}

/** The largest distance of the outputs from ideal · x / 2^shift. */
export function worstError(ideal, inputs, outputs, shift = 0) {
  expect(outputs).toHaveLength(inputs.length);
  return largest(
    inputs.map((lanes, at) => {
      const x = lanes.map(Number);
      return largest(ideal.map((row, k) => Math.abs(Number(outputs[at][k]) - dot(row, x) / 2 ** shift)));
    }),
  );
}

/** Attacks the golden model of a request, and returns its design with the worst error found. */
export async function attack(request) {
  const design = await designFor(request);
  const ideal = idealOf(request);
  const inputs = attackInputs(design.plan, ideal, request);
  const run = planRunner(design.plan);
  const found = worstError(
    ideal,
    inputs,
    inputs.map((lanes) => run(lanes)),
    request.shift,
  );
  expect(found, JSON.stringify(request)).toBeLessThanOrEqual(design.errorBound);
  if (!request.terms && !request.reversible)
    expect(design.errorBound).toBeLessThanOrEqual(request.maxError ?? 1);
  return { design, found };
}
