import { describe, expect, it } from 'vitest';
import { codePicture } from '../../../../generator/families/codec/picture/code-picture.js';
import { EntropyModel } from '../../../../generator/families/codec/picture/entropy.js';
import { predictBlock } from '../../../../generator/families/codec/picture/intra.js';
import { squareTransform } from '../../../../generator/families/codec/picture/square-blocks.js';
import { atBitDepth, padded, psnr } from '../../../../generator/formats/images/plane.js';
import { range, sum } from '../../../../generator/math/matrix.js';
import { Random } from '../../../../generator/math/random.js';

const planeOf = (width, height, sample) => ({
  width,
  height,
  peak: 255,
  samples: Uint16Array.from(range(width * height), (at) => sample(at % width, Math.floor(at / width))),
});

it('leaves the padding out of the PSNR', () => {
  const [original, other] = [planeOf(3, 2, () => 100), planeOf(3, 2, () => 102)];
  expect(psnr(original, padded(other, 4))).toBeCloseTo(20 * Math.log10(255 / 2), 10);
  expect([
    ...padded(
      planeOf(1, 2, (_, y) => y),
      2,
    ).samples,
  ]).toEqual([0, 0, 1, 1]);
});

it.each([
  ['rows', (_, y) => y * y],
  ['columns', (x) => x * x],
  ['falling diagonals', (x, y) => (x - y + 3) ** 2],
  ['rising diagonals', (x, y) => (x + y - 5) ** 2],
])('predicts constant %s exactly', (_, sample) => {
  const source = Int32Array.from(planeOf(4, 4, (x, y) => sample(x + 4, y + 4)).samples);
  const prediction = new Int32Array(16);
  predictBlock(
    planeOf(12, 8, (x, y) => (x >= 4 && y >= 4 ? 0 : sample(x, y))),
    4,
    4,
    source,
    prediction,
  );
  expect(prediction).toEqual(source);
});

describe('the entropy model', () => {
  it('comes close to the entropy of a memoryless source, and not below it', () => {
    const random = new Random(2);
    const model = new EntropyModel(16, 1, 1);
    // Magnitude m has probability 2^−(m+1): 2 bits, and half of them have a sign.
    const block = () => ({
      intraMode: 0,
      transform: 0,
      levels: new Int32Array(256).map(() => -Math.log2(1 - random.next())),
    });
    const rate = sum(range(200).map(() => model.send(block()))) / (200 * 256);
    expect(rate).toBeGreaterThan(2.49);
    expect(rate).toBeLessThan(2.6);
  });

  it('learns only from what is sent', () => {
    const model = new EntropyModel(4, 6, 5);
    const block = { intraMode: 3, transform: 2, levels: new Int32Array(16).fill(9, 0, 3) };
    const first = model.price(block);
    expect(model.price(block)).toBe(first);
    model.send(block);
    expect(model.price(block)).toBeLessThan(first);
  });
});

it.each([
  [4, 8],
  [16, 8],
  [32, 10],
  [8, 12],
])('codes noise as quantiser theory says at size %i, %i bits', (size, bitDepth) => {
  const random = new Random(4);
  const noise = atBitDepth(
    planeOf(64, 64, () => random.integer(30, 225)),
    bitDepth,
  );
  const dct = squareTransform(['dct2', 'dct2'], { size, bitDepth, zeroOut: true });
  const [fine, coarse] = [22, 28].map((qp) => codePicture(noise, size, qp, [dct]));
  // QP 22 is a step of 8, and an error uniform from −1/3 to 2/3 of a step has a mean square of 1/9.
  expect(Math.abs(fine.psnr - 10 * Math.log10((9 * 255 ** 2) / 64))).toBeLessThan(0.4);
  // Six QPs double the step: 6 dB, and a bit a pixel.
  expect(fine.psnr - coarse.psnr).toBeCloseTo(6, 0);
  expect(fine.rate - coarse.rate).toBeCloseTo(1, 0);
});
