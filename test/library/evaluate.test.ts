import { expect, it } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { defaultAdjustment } from '../../generator/families/codec/band/default.js';
import { evaluate } from '../../generator/library/evaluate.js';
import { identity, scale } from '../../generator/math/matrix.js';
import { markovPicture, pgmOf } from '../support/pictures.js';
import { scratchFiles } from '../support/scratch-files.js';

const save = scratchFiles();
const picture = save(pgmOf(markovPicture(100, 90)));
const small = markovPicture(20, 12);

it('finds that MTS saves rate, and that a band matrix keeps the saving only if it is a good one', async () => {
  const [same, useless] = [save(defaultAdjustment(8, 5)), save(scale(identity(8), 64))];
  const { codecs } = await evaluate({ images: [picture], theta: [5], adjustment: [same, useless] });
  expect(codecs.map(({ size, label }) => [size, label])).toEqual(
    ['DCT-II alone', 'exact MTS', 'θ = 5', same, useless].map((label) => [8, label]),
  );
  const [anchor, exact, band, copy, poor] = codecs;
  expect(anchor.curves[0].points.map(({ qp, switched }) => [qp, switched])).toEqual(
    [22, 27, 32, 37].map((qp) => [qp, 0]),
  );
  expect(exact.bdRate).toBeLessThan(-1);
  expect(Math.abs(band.bdRateToExact)).toBeLessThan(2);
  expect(copy.curves[0].points).toEqual(band.curves[0].points);
  expect(poor.bdRate).toBeGreaterThan(-1);
});

it('averages over frames, and leaves a flat image out of the mean', async () => {
  const other = markovPicture(20, 12, 2);
  const frames = [small, other].flatMap(({ samples }) => [Buffer.from('FRAME\n'), Buffer.from([...samples])]);
  const video = save(Buffer.concat([Buffer.from('YUV4MPEG2 W20 H12 Cmono\n'), ...frames]));
  const images = [save(pgmOf(small)), save(pgmOf(other)), video, save('P2 1 1 255 128')];
  const { codecs } = await evaluate({ images, size: [4], theta: [], frames: 5 });
  const [first, second, both, flat] = codecs[1].curves;
  expect(both.points[0].rate).toBeCloseTo((first.points[0].rate + second.points[0].rate) / 2, 10);
  expect(flat.bdRate).toBeUndefined();
  expect(codecs[1].bdRate).toBeCloseTo((first.bdRate + second.bdRate + both.bdRate) / 3, 10);
});

it('codes a 16-bit image at 12 bits, and has no exact MTS at size 64', async () => {
  const deep = save(pgmOf({ ...small, peak: 65535, samples: small.samples.map((sample) => 257 * sample) }));
  const { images, codecs } = await evaluate({ images: [deep], size: [64], theta: [3], qp: [22] });
  expect(images[0].bitDepth).toBe(12);
  expect(codecs.map(({ kind }) => kind)).toEqual(['dct2', 'band']);
  expect(codecs[1].curves[0].points[0].psnr).toBeGreaterThan(30);
});

it.each([
  [{ size: [12] }, /Try --size 8/],
  [{ theta: [17] }, /at most 16/],
  [{ size: [16], adjustment: [save(defaultAdjustment(8, 3))] }, /size 8. Add that to --size/],
  [{ adjustment: [save(identity(5))] }, /cores have 4, 8/],
  [{ images: [picture, `${picture}.missing`] }, /no such file/],
])('refuses bad request %# before coding anything', async (request, message) => {
  const steps = [];
  const failure = await evaluate({ images: [picture], ...request }, (step) => steps.push(step)).catch(
    (error) => error,
  );
  expect(failure).toBeInstanceOf(Refusal);
  expect(failure.message).toMatch(message);
  expect(steps.filter((step) => !step.startsWith('Read '))).toEqual([]);
});
