import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { EntropyModel } from '../generator/families/codec/picture/entropy.js';
import { localMeans } from '../generator/families/graph/search/ssim-weights.js';
import { apply, type Matrix, range } from '../generator/math/matrix.js';

// A small coder of 8 × 8 blocks in real arithmetic, to set a graph transform beside the DCT.

export const SIDE = 8;
export const NO_IMAGES = 'Set DCTGEN_IMAGES to a folder of images.';

export function benchImages(): string[] {
  const folder = process.env.DCTGEN_IMAGES;
  const files = folder ? readdirSync(folder).filter((file) => /\.(png|pgm|y4m)$/.test(file)) : [];
  return files.map((file) => join(String(folder), file));
}

/** The coefficients are laid out as a block, the low frequencies at the top left. */
export interface BlockTransform {
  forward: Matrix;
  inverse: Matrix;
}

/** Quantises uniformly, and counts the bits of `eval`'s adaptive coder, those of the choice of transform included. */
export function blockCoder(
  transforms: BlockTransform[],
  step: number,
): (block: number[], type?: number) => { decoded: number[]; bits: number } {
  const model = new EntropyModel(SIDE, transforms.length, 1);
  return (block, type = 0) => {
    const levels = apply(transforms[type].forward, block).map((value) => Math.round(value / step));
    const bits = model.send({ intraMode: type, transform: 0, levels: Int32Array.from(levels, Math.abs) });
    return { decoded: apply(transforms[type].inverse, levels).map((value) => value * step), bits };
  };
}

export interface Picture {
  width: number;
  /** From 0 to 255. */
  samples: Float64Array;
}

const meanOf = (values: Float64Array): number => values.reduce((a, b) => a + b, 0) / values.length;

/** SSIM, and its factor for contrast and structure (Wang et al., 2004). */
export function ssimOf(
  { width, samples: a }: Picture,
  { samples: b }: Picture,
): { ssim: number; contrast: number } {
  const [c1, c2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2];
  const local = (value: (at: number) => number): Float64Array =>
    localMeans(
      a.map((_, at) => value(at)),
      width,
    );
  const [x, y] = [local((at) => a[at]), local((at) => b[at])];
  const [squares, products] = [local((at) => a[at] ** 2 + b[at] ** 2), local((at) => a[at] * b[at])];
  const contrasts = x.map(
    (_, at) => (2 * (products[at] - x[at] * y[at]) + c2) / (squares[at] - x[at] ** 2 - y[at] ** 2 + c2),
  );
  const whole = contrasts.map(
    (contrast, at) => (contrast * (2 * x[at] * y[at] + c1)) / (x[at] ** 2 + y[at] ** 2 + c1),
  );
  return { ssim: meanOf(whole), contrast: meanOf(contrasts) };
}

function halved({ width, samples }: Picture): Picture {
  const [columns, rows] = [width >> 1, (samples.length / width) >> 1];
  const means = range(columns * rows).map((at) => {
    const corner = 2 * (Math.floor(at / columns) * width + (at % columns));
    return (
      (samples[corner] + samples[corner + 1] + samples[corner + width] + samples[corner + width + 1]) / 4
    );
  });
  return { width: columns, samples: Float64Array.from(means) };
}

/** The exponents of the five scales (Wang, Simoncelli and Bovik, 2003). */
const SCALES = [0.0448, 0.2856, 0.3001, 0.2363, 0.1333];

export function multiScaleSsim(a: Picture, b: Picture, scale = 0): number {
  const { ssim, contrast } = ssimOf(a, b);
  if (scale === SCALES.length - 1) return ssim ** SCALES[scale];
  return contrast ** SCALES[scale] * multiScaleSsim(halved(a), halved(b), scale + 1);
}
