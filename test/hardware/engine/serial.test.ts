import { describe, expect, it } from 'vitest';
import { ENGINE_LANES } from '../../../generator/families/codec/engine-options.js';
import { beatsFor, passesOf } from '../../../generator/hardware/engine/pass.js';
import { serialCore, serialTaps, sortedInputs } from '../../../generator/hardware/engine/plans/serial.js';
import { buildCore } from '../../../generator/library/generate.js';
import { apply, dot, identity, range, scale } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { coveringShapes } from '../../../tb/engine-blocks.js';
import { cosimulateReport } from '../../support/cosimulate.js';
import { engineFor, noiseBlocks } from '../../support/engines.js';

const FORMS = [
  { maxSize: 64 },
  { maxSize: 16 },
  { standard: 'hevc' },
  { theta: 5 },
  { theta: 5, maxSize: 32 },
  { theta: 5, maxSize: 16 },
].flatMap((form) => [false, true].map((inverse) => ({ ...form, inverse })));
const passFor = (form) => passesOf(engineFor(form))[0];
const mts2d = (options) => ({ transform: 'mts2d', effort: 0, ...options });

/** One kernel's outputs, as the parts around the dot products are meant to make them. */
function outputsOf(core, kernel, lanes, vector) {
  const { halved, steps } = core.programs[kernel];
  const half = halved ? steps.length / 2 : steps.length;
  const sums = steps.flatMap((step, at) => {
    const isLate = at >= half;
    const held = core.sorted
      ? sortedInputs(lanes, core.taps, halved)[Number(isLate)].map((input) => vector[input])
      : vector;
    const beat = step.map(({ taps, weights }) =>
      dot(
        weights,
        taps.map(({ sample, mirror }) => held[sample] + (mirror ? mirror.sign * held[mirror.sample] : 0)),
      ),
    );
    return core.secondHalf === 'mirror' && !isLate ? beat.reverse() : beat;
  });
  if (!halved) return sums;
  const met = (sign) =>
    range(half * lanes).map((n) => sums[n] + (core.negatesLate ? -sign : sign) * sums[half * lanes + n]);
  return [...met(1), ...(core.secondHalf === 'mirror' ? met(-1).reverse() : met(0).map(() => 0))];
}

describe('the serial core', () => {
  it.each(FORMS)('equals each matrix, in a step a beat: %j', (form) => {
    const random = new Random(2);
    const passes = ENGINE_LANES.map((lanes) => passFor({ ...form, lanes }));
    for (const pass of passes.filter((each) => each.lanes < serialTaps(each))) {
      const core = serialCore(pass, random.pick([false, true]));
      pass.kernels.forEach(({ size, core: matrix }, kernel) => {
        const vector = range(64).map(() => random.integer(-32768, 32767));
        expect(outputsOf(core, kernel, pass.lanes, vector).slice(0, size)).toEqual(apply(matrix, vector));
        expect(core.programs[kernel].steps).toHaveLength(beatsFor(size, pass.lanes));
      });
    }
  });

  it.each([false, true])(
    'leaves the band the taps that a DCT-II of 16 does not need: inverse %s',
    (inverse) => {
      expect(serialTaps(passFor({ inverse, maxSize: 16 }))).toBe(16);
      expect(serialTaps(passFor({ inverse, maxSize: 16, theta: 5 }))).toBe(8);
    },
  );

  // Icarus shows an unknown sample that reaches a hard multiplier.
  it.each([
    { standard: 'hevc', maxSize: 8, lanes: 2, inverse: true, dsp: true, target: 'xilinx7' },
    { standard: 'hevc', maxSize: 8, lanes: 1, inverse: true, target: 'gates', pipeline: 0 },
    { standard: 'hevc', maxSize: 8, lanes: 2, dsp: true },
    { theta: 3, maxSize: 16, lanes: 4, inverse: true, dsp: true, target: 'ecp5' },
    { maxSize: 32, lanes: 4, dsp: true },
    { theta: 5, maxSize: 16, lanes: 2, adjustment: [scale(identity(16), 128)] },
  ])('matches the golden model on every kernel: %#', async ({ dsp, target, pipeline, ...form }) => {
    const shapes = new Random(3).shuffled(coveringShapes(engineFor(form).shapes));
    const input = noiseBlocks(shapes, form.lanes);
    const report = await cosimulateReport(mts2d({ ...form, dsp, target, pipeline }), { runs: [{ input }] });
    expect(report.vectors).toBe(input.length);
  });

  it('asks for 16 hard multipliers a lane and pass, and for none in a parallel core', async () => {
    const { manifest, files } = await buildCore(mts2d({ inverse: true, lanes: 2, dsp: true }));
    const products = manifest.files.flatMap((file) => files[file].match(/\) \*\s+\$signed\(/g) ?? []);
    expect([manifest.cost.multipliers, products.length]).toEqual([64, 64]);
    const wide = await buildCore(mts2d({ maxSize: 8, lanes: 8, dsp: true }));
    expect(wide.manifest.description.notes.join()).toMatch(/--dsp changes nothing/);
  });
});

describe('--theta', () => {
  const notesOf = async (options) =>
    (await buildCore(mts2d({ theta: 5, inverse: true, ...options }))).manifest.description.notes ?? [];

  it('names both sizes where it loses', async () => {
    const [note] = await notesOf({ maxSize: 32, lanes: 1 });
    const [band, exact] = [...note.matchAll(/([\d,]+) LUT4/g)].map(([, luts]) =>
      Number(luts.replace(',', '')),
    );
    expect(note).toMatch(/saves no area.*--standard vvc/);
    expect(band).toBeGreaterThan(exact);
    expect((await notesOf({ maxSize: 32, lanes: 1, dsp: true, target: 'xilinx7' }))[0]).toMatch(
      /42 multipliers.*32 multipliers/,
    );
  });

  it('says so where its samples are wider than a DSP block', async () => {
    const [note] = await notesOf({ maxSize: 16, lanes: 1, dsp: true, target: 'ecp5' });
    expect(note).toMatch(
      /^10 of the multipliers take samples of up to 22 bits, and a DSP block of ecp5 takes 18/,
    );
  });

  it('says nothing where it pays', async () => {
    expect(await notesOf({ maxSize: 32, lanes: 32 })).toEqual([]);
  });
});
