import { Refusal } from '../../errors.js';

/** The luma of one picture, row by row. */
export interface Plane {
  width: number;
  height: number;
  /** The sample value of full white. */
  peak: number;
  samples: Uint16Array;
}

/** A little over one 8K frame. */
const MAX_PIXELS = 2 ** 26;

/** Checks the size that a header claims, before anything is allocated for it. */
export function checkPictureSize(source: string, width: number, height: number): void {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new Refusal(`${source} gives no valid width and height in its header.`);
  }
  if (width * height > MAX_PIXELS) {
    throw new Refusal(`${source} is ${width} × ${height}. Crop it to 8192 × 8192 pixels or the same area.`);
  }
}

/** The same picture with white at 2^bitDepth − 1. */
export function atBitDepth(plane: Plane, bitDepth: number): Plane {
  const peak = 2 ** bitDepth - 1;
  return { ...plane, peak, samples: plane.samples.map((sample) => Math.round((sample * peak) / plane.peak)) };
}

/** The picture filled out to whole blocks by repeating its last row and column. */
export function padded(plane: Plane, blockSize: number): Plane {
  const [width, height] = [plane.width, plane.height].map((side) => Math.ceil(side / blockSize) * blockSize);
  const samples = new Uint16Array(width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    return plane.samples[Math.min(y, plane.height - 1) * plane.width + Math.min(x, plane.width - 1)];
  });
  return { ...plane, width, height, samples };
}

/** In dB, over the original's area; infinite if nothing was lost. */
export function psnr(original: Plane, decoded: Plane): number {
  let squares = 0;
  original.samples.forEach((sample, at) => {
    const [x, y] = [at % original.width, Math.floor(at / original.width)];
    squares += (sample - decoded.samples[y * decoded.width + x]) ** 2;
  });
  return 10 * Math.log10((original.peak ** 2 * original.samples.length) / squares);
}
