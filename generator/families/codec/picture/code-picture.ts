import { padded, type Plane, psnr } from '../../../formats/images/plane.js';
import { minBy } from '../../../math/matrix.js';
import { EntropyModel } from './entropy.js';
import { INTRA_MODES, predictBlock } from './intra.js';

/** A 2-D transform of a square block in place, at VVC's scale: 2^(15 − bit depth) / N times orthonormal. */
export interface SquareTransform {
  forward(block: Int32Array): void;
  inverse(block: Int32Array): void;
}

export interface CodedPicture {
  /** Bits per pixel. */
  rate: number;
  /** In dB. */
  psnr: number;
  /** The share of blocks that took another transform than the first. */
  switched: number;
}

/** The intra quantiser of the HEVC and VVC reference encoders rounds up from two thirds of a step. */
const ROUNDING = 1 / 3;
const COEFFICIENT_LIMIT = 2 ** 15;

/**
 * Codes a picture in square blocks: intra prediction from decoded samples, then whichever of the
 * transforms gives the least distortion + λ·rate. The picture's peak is 2^bitDepth − 1.
 */
export function codePicture(
  picture: Plane,
  size: number,
  qp: number,
  transforms: SquareTransform[],
): CodedPicture {
  const source = padded(picture, size);
  const { width, height, peak } = source;
  const decoded = { ...source, samples: new Uint16Array(width * height) };
  const entropy = new EntropyModel(size, INTRA_MODES, transforms.length);
  // A QP means the same quality at every bit depth, which cancels out of the step.
  const step = (2 ** ((qp - 4) / 6) * 2 ** (15 - 8)) / size;
  const lambda = 0.57 * 2 ** ((qp - 12) / 3) * ((peak + 1) / 256) ** 2;
  const area = size * size;
  const [original, prediction] = [new Int32Array(area), new Int32Array(area)];
  const trials = transforms.map((_, transform) => ({
    transform,
    intraMode: 0,
    levels: new Int32Array(area),
    samples: new Int32Array(area),
    cost: 0,
  }));

  /** Codes and decodes the current block with one transform. */
  function attempt(trial: (typeof trials)[number]): void {
    const { levels, samples: block } = trial;
    for (let at = 0; at < area; at++) block[at] = original[at] - prediction[at];
    transforms[trial.transform].forward(block);
    for (let at = 0; at < area; at++) {
      const level = Math.floor(Math.abs(block[at]) / step + ROUNDING);
      const magnitude = Math.min(COEFFICIENT_LIMIT - 1, Math.floor(level * step + 0.5));
      levels[at] = level;
      block[at] = block[at] < 0 ? -magnitude : magnitude;
    }
    transforms[trial.transform].inverse(block);
    let distortion = 0;
    for (let at = 0; at < area; at++) {
      block[at] = Math.min(peak, Math.max(0, block[at] + prediction[at]));
      distortion += (block[at] - original[at]) * (block[at] - original[at]);
    }
    trial.cost = distortion + lambda * entropy.price(trial);
  }

  let [bits, switched] = [0, 0];
  for (let top = 0; top < height; top += size) {
    for (let left = 0; left < width; left += size) {
      const corner = top * width + left;
      for (let y = 0; y < size; y++) {
        for (let x = 0; x < size; x++) original[y * size + x] = source.samples[corner + y * width + x];
      }
      const intraMode = predictBlock(decoded, left, top, original, prediction);
      for (const trial of trials) {
        trial.intraMode = intraMode;
        attempt(trial);
      }
      const best = minBy(trials, ({ cost }) => cost);
      bits += entropy.send(best);
      if (best.transform > 0 && best.levels.some((level) => level > 0)) switched++;
      for (let y = 0; y < size; y++) {
        for (let x = 0; x < size; x++) decoded.samples[corner + y * width + x] = best.samples[y * size + x];
      }
    }
  }
  return {
    rate: bits / picture.samples.length,
    psnr: psnr(picture, decoded),
    switched: (switched * area) / (width * height),
  };
}
