import { dot, identity, largest, range, transpose } from '../../generator/math/matrix.js';
import { planRunner } from '../../generator/plan/run-plan.js';
import { savedDesign } from './saved-design.js';

export type Transform = (input: number[]) => number[];

/** The golden model of a 1-D request in one mode. */
export async function modelOf(request, mode = 0): Promise<Transform> {
  const run = planRunner((await savedDesign(request)).plan);
  return (input) => run(input.map(BigInt), mode).map(Number);
}

/** The true DST-VII or DCT-VIII from its definition, with a core's scale, zero-out and saturation. */
export function trueModel({ size, inverse, zeroOut, shift = 0, outputWidth = Infinity }, type): Transform {
  const period = 2 * size + 1;
  const wave = (k, n) =>
    type === 'dst7'
      ? Math.sin((Math.PI * (2 * k + 1) * (n + 1)) / period)
      : Math.cos((Math.PI * (2 * k + 1) * (2 * n + 1)) / (2 * period));
  const gain = (128 * Math.sqrt(size / period)) / 2 ** shift;
  const rows = range(size).map((k) =>
    range(size).map((n) => (zeroOut && k >= size / 2 ? 0 : gain * wave(k, n))),
  );
  const [matrix, limit] = [inverse ? transpose(rows) : rows, 2 ** (outputWidth - 1)];
  return (input) => matrix.map((row) => Math.max(-limit, Math.min(limit - 1, dot(row, input))));
}

export function distance(one: Transform, other: Transform, input: number[]): number {
  const wanted = other(input);
  return largest(one(input).map((value, lane) => Math.abs(value - wanted[lane])));
}

/** A linear transform's matrix, from its answers to impulses so large that rounding hardly shows. */
export function probed(transform: Transform, size: number, height = 2 ** 24): number[][] {
  return transpose(
    identity(size).map((unit) => transform(unit.map((one) => one * height)).map((y) => y / height)),
  );
}

/**
 * Inputs that part two outputs. The first follows the signs of their difference. The others give up its least
 * useful lanes in turn, to bring the outputs back from saturation to either end of their range.
 */
export function partingInputs(one: number[], other: number[], { low, high }, limit = Infinity): number[][] {
  return [1, -1].flatMap((sign) => {
    const [upper, lower] = sign > 0 ? [one, other] : [other, one];
    const gap = upper.map((weight, lane) => weight - lower[lane]);
    const input = gap.map((weight) => (weight > 0 ? high : low));
    const [over, under] = [dot(upper, input) - limit, dot(lower, input) + limit];
    const weights = over > 0 ? upper : lower;
    let excess = over > 0 ? over : Math.min(0, under);
    const eased = [...input];
    const price = (lane) => Math.abs(gap[lane]) / (Math.abs(weights[lane]) + 1e-9);
    for (const lane of range(input.length).sort((a, b) => price(a) - price(b))) {
      if (weights[lane] === 0) continue;
      eased[lane] = Math.max(low, Math.min(high, Math.round(input[lane] - excess / weights[lane])));
      excess += (eased[lane] - input[lane]) * weights[lane];
    }
    return [input, eased];
  });
}
