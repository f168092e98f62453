import { describe, expect, test } from 'vitest';
import { latticePrototype } from '../../../generator/families/lapped/maths/lattice.js';
import { bankAttenuation } from '../../../generator/families/lapped/maths/stop-band.js';
import { buildCore } from '../../../generator/library/generate.js';
import { largest, maxDifference, tabulate } from '../../../generator/math/matrix.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { openSpec } from '../../../generator/spec/open.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { anyLattice, delayedError, filtered, hardInput } from '../../support/lapped.js';
import { asVersion1, savedDesign } from '../../support/saved-design.js';
import { designFor } from '../../support/sinusoid-checks.js';

const through = ({ plan }, beats) => {
  const run = planRunner(plan);
  return beats.map((lanes) => run(lanes));
};
const numbers = (beats) => beats.map((lanes) => lanes.map(Number));
const prototype = latticePrototype(anyLattice(4, 3));

describe('analysis into synthesis, in the golden model', () => {
  test.each([
    { transform: 'lot', size: 8 },
    { transform: 'lot', size: 6, terms: 2, inputWidth: 8, maxError: 3 },
    { transform: 'lot', size: 16, reversible: true, inputWidth: 32 },
    { transform: 'mdct', size: 2, inputWidth: 2 },
    { transform: 'mdct', size: 6, window: 'kbd', inputWidth: 24 },
    { transform: 'mdct', size: 18, reversible: true },
    { transform: 'mdct', size: 4, window: [0, 0, 1, 1], terms: 1 },
    { transform: 'mdct', size: 4, window: [1, 1, 0, 0], reversible: true },
    { transform: 'cmfb', size: 16 },
    { transform: 'cmfb', size: 6, overlap: 3, rounds: 10, reversible: true },
    { transform: 'cmfb', size: 4, prototype },
    { transform: 'cmfb', size: 4, prototype, adders: 40 },
    { transform: 'cmfb', size: 2, prototype: [0, 0, 0, 1, 1, 0, 0, 0], reversible: true },
  ])('$transform $size, case %#', async (request) => {
    const width = request.inputWidth ?? 16;
    const analysis = await savedDesign(request);
    const synthesis = await savedDesign({ ...request, inverse: true, inputWidth: width + 5 });
    const input = hardInput(request.size, width);
    const coefficients = through(analysis, input);
    const output = through(synthesis, coefficients);

    for (const [core, from, to] of [
      [analysis, input, coefficients],
      [synthesis, coefficients, output],
    ])
      expect(maxDifference(numbers(to), filtered(core.ideal, numbers(from)))).toBeLessThanOrEqual(
        core.errorBound,
      );
    const { delay, reconstructionBound, codingGain } = analysis.details;
    expect(synthesis.details).toMatchObject({ delay, reconstructionBound, codingGain });
    expect(delay.samples).toBe(analysis.ideal[0].length - request.size);
    expect(reconstructionBound).toBeLessThanOrEqual(request.reversible ? 0 : 8 * (request.maxError ?? 1));
    expect(delayedError(input, output, delay.beats)).toBeLessThanOrEqual(reconstructionBound);
  });

  test('shifts divide the result, within the stated noise gain', async () => {
    const request = { transform: 'mdct', size: 4, terms: 3 };
    const analysis = await savedDesign({ ...request, shift: 2 });
    const synthesis = await savedDesign({ ...request, shift: 1, inverse: true });
    const input = hardInput(4, 16);
    const eighths = numbers(input).map((lanes) => lanes.map((value) => value / 8));
    const error = delayedError(eighths, through(synthesis, through(analysis, input)), 1);
    expect(error).toBeLessThanOrEqual(synthesis.details.noiseGain / 2 + 1);
  });
});

test("mdct of 18 is MP3's long block, made orthonormal", async () => {
  const { ideal, errorBound } = await savedDesign({ transform: 'mdct', size: 18 });
  const standard = tabulate(
    18,
    36,
    (i, k) =>
      (Math.sin((Math.PI / 36) * (k + 0.5)) * Math.cos((Math.PI / 72) * (2 * k + 19) * (2 * i + 1))) / 3,
  );
  expect(maxDifference(ideal, standard)).toBeLessThan(1e-13);
  expect(errorBound).toBeLessThanOrEqual(1);
});

test('the default cmfb of 16 channels has 35 dB in 300 adders, and even gains', async () => {
  const { manifest, design: core } = await buildCore({ transform: 'cmfb', size: 16 });
  expect(core.ideal[0]).toHaveLength(64);
  expect(bankAttenuation(core.ideal, 0.075)).toBeGreaterThan(35);
  expect(manifest.stopBandAttenuation).toBeCloseTo(bankAttenuation(core.ideal, 0.075), 2);
  expect(manifest.cost.adders).toBeLessThanOrEqual(300);
  expect(largest(core.ideal.map((row) => Math.abs(Math.hypot(...row) - 1)))).toBeLessThan(0.02);
});

test('a version 1 spec whose steps were changed is refused', async () => {
  const spec = await resolveRequest({ transform: 'lot', size: 4, terms: 2 });
  const { ladder, plan } = spec.coefficients;
  const edited = (coefficients) => () => openSpec({ ...asVersion1(spec), coefficients });
  const steps = (change) => ({
    plan,
    ladder: { ...ladder, steps: ladder.steps.with(0, { ...ladder.steps[0], ...change }) },
  });
  expect(edited({ plan })).toThrow(/do not fit the request/);
  expect(edited(steps({ target: 4 }))).toThrow(/lane/);
  expect(edited(steps({ coefficient: 0.75 }))).toThrow(/LSB off/);
});

test.each([
  [{ transform: 'mdct', size: 7 }, /even.*\n.*--size 6 or 8/],
  [{ transform: 'mdct', size: 8192 }, /--size 4096/],
  [{ transform: 'lot', size: 256 }, /--size 128/],
  [{ transform: 'mdct', size: 8, kbdAlpha: 5 }, /--window kbd/],
  [{ transform: 'mdct', size: 8, window: 'hann' }, /sine, kbd or a file/],
  [{ transform: 'lot', size: 8, reversible: true, shift: 1 }, /--shift 1 drops bits/],
  [{ transform: 'cmfb', size: 128, overlap: 5 }, /--overlap 4/],
  [{ transform: 'cmfb', size: 16, stopBand: 0.03 }, /above 0.03125.*\n.*0.075/],
  [{ transform: 'cmfb', size: 16, adders: 100 }, /--adders 147 or more/],
  [{ transform: 'cmfb', size: 16, adders: 300, terms: 3 }, /Leave one/],
  [{ transform: 'cmfb', size: 4, prototype, rounds: 5 }, /--rounds steers a search/],
])('refusal %#', async (request, message) => {
  await expect(resolveRequest(request)).rejects.toMatchObject({
    name: 'Refusal',
    message: expect.stringMatching(message),
  });
});

test.each(['sine', 'kbd'])(
  'the outermost channels of a long MDCT are its worst, with the %s window',
  async (window) => {
    const request = { transform: 'mdct', size: 120, window, algorithm: 'fft' };
    const { details, ideal } = await designFor(request);
    expect(details.stopBandAttenuation).toBeCloseTo(bankAttenuation(ideal, details.stopBandEdge), 1);
  },
);
