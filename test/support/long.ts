import { expect } from 'vitest';
import { simulate } from '../../generator/library/simulate.js';
import { dot, largest, range, tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { problemsOf } from '../../sim/transcript.js';
import { checkCModel } from './c-model.js';
import { lint, withBundle } from './cosimulate.js';
import { idealOf } from './sinusoid-checks.js';

export const LONG_SIZES = [16, 32, 64, 120, 128, 240, 256, 480, 512, 960, 1024, 2048, 4096];
export const LONG_KINDS = ['dct2', 'dct3', 'dct4', 'dst2', 'dst3', 'dst4'];

export const vorbisWindow = (size) =>
  range(2 * size).map((n) => Math.sin((Math.PI / 2) * Math.sin((Math.PI * (n + 0.5)) / (2 * size)) ** 2));

/** ISO/IEC 14496-3's window, with alpha 4. */
function kbdWindow(size) {
  const bessel = (x) => range(60).reduceRight((rest, k) => 1 + rest * (x / 2 / (k + 1)) ** 2, 1);
  let total = 0;
  const sums = range(size + 1).map(
    (n) => (total += bessel(4 * Math.PI * Math.sqrt(1 - ((2 * n) / size - 1) ** 2))),
  );
  const rising = sums.slice(0, size).map((sum) => Math.sqrt(sum / total));
  return [...rising, ...rising.toReversed()];
}

export function windowOf({ size, window = 'sine' }) {
  if (Array.isArray(window)) return window;
  return window === 'kbd'
    ? kbdWindow(size)
    : range(2 * size).map((n) => Math.sin((Math.PI * (n + 0.5)) / (2 * size)));
}

/** The map of a request by its definition. An MDCT's has the older vector's columns first. */
export function definitionOf(request) {
  if (request.transform !== 'mdct') return idealOf(request);
  const [{ size, inverse }, window] = [request, windowOf(request)];
  const entry = (k, n) =>
    Math.sqrt(2 / size) * window[n] * Math.cos((Math.PI / size) * (n + 0.5 + size / 2) * (k + 0.5));
  const overlapped = (n, column) => (column < size ? entry(column, n + size) : entry(column - size, n));
  return tabulate(size, 2 * size, inverse ? overlapped : entry);
}

/** Lints a sequenced core, runs its C model, and holds its RTL under stalls to the golden model and to the definition. */
export function checkLong(request, options = {}) {
  const { size, inputWidth = 16, shift = 0, maxError = 1, interval } = request;
  const map = definitionOf(request);
  const [random, top] = [new Random(size), 2n ** BigInt(inputWidth - 1)];
  const peak = map[size >> 2].map((entry) => (entry < 0 ? top - 1n : -top));
  const input = [
    ...range(2).map(() => range(size).map(() => random.signed(inputWidth))),
    ...range(peak.length / size).map((part) => peak.slice(part * size, (part + 1) * size)),
    range(size).map(() => -top),
  ];
  return withBundle({ lanes: 1, effort: 0, ...request }, async (dir, manifest) => {
    expect(manifest).toMatchObject({
      algorithm: 'fft',
      rate: { sequencers: [{ units: expect.any(Number) }] },
    });
    expect(manifest.rate.clocks).toBeLessThanOrEqual(interval * manifest.rate.input.beats);
    expect(manifest.errorBound).toBeLessThanOrEqual(maxError);
    await lint(dir, manifest);
    expect(await checkCModel(dir, manifest.top)).toMatch(/^PASS/);
    const report = await simulate(dir, { input, ...options });
    expect(problemsOf(report)).toEqual([]);
    expect(report.outputs).toHaveLength(input.length);

    const limit = 2 ** (manifest.output.width - 1);
    const samples = [...range(map[0].length - size).map(() => 0), ...input.flat().map(Number)];
    const errors = report.outputs.flatMap((outputs, vector) => {
      const seen = samples.slice(vector * size, vector * size + map[0].length);
      const ideal = map.map((row) => dot(row, seen) / 2 ** shift);
      const clipped = request.outputWidth
        ? ideal.map((value) => Math.max(-limit, Math.min(limit - 1, value)))
        : ideal;
      return clipped.map((value, k) => Math.abs(Number(outputs[k]) - value));
    });
    expect(largest(errors)).toBeLessThanOrEqual(manifest.errorBound);
    return manifest;
  });
}

/** Hardware options that vary from one case of a sweep to the next. */
export const variedHardware = (index) => ({
  interval: [64, 32, 128, 16, 48][index % 5],
  target: ['ice40', 'xilinx7', 'ecp5', 'ice40', 'gowin', 'gates', 'ice40'][index % 7],
  dsp: index % 3 === 1,
});
