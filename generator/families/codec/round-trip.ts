import { largest, range, sum, tabulate } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import type { BlockShape } from '../../plan/engine/shape.js';
import { blockTransform } from '../../plan/engine/transform.js';
import { blockArithmetic, type BlockSettings } from './block-arithmetic.js';
import { keptCoefficients } from './kernels.js';

/** In LSBs of the residual. */
export interface RoundTripError {
  rms: number;
  max: number;
}

const SAMPLES = 2 ** 14;

/**
 * How far the inverse of the forward transform is from the residual. The residuals are seeded noise that
 * peaks at full scale and has nothing at the frequencies that are zeroed out.
 */
export function roundTripError(settings: Omit<BlockSettings, 'inverse'>, shape: BlockShape): RoundTripError {
  const { width, height, horizontal, vertical } = shape;
  const [forward, inverse, fine] = [
    { inverse: false },
    { inverse: true },
    { inverse: true, bitDepth: 12 },
  ].map((way) => blockTransform(blockArithmetic([shape], { ...settings, ...way })));
  const random = new Random(1);
  const isKept = (row: number, column: number): boolean =>
    row < keptCoefficients(vertical, height) && column < keptCoefficients(horizontal, width);
  const errors = range(Math.ceil(SAMPLES / (width * height))).flatMap(() => {
    const spectrum = tabulate(height, width, (row, column) =>
      isKept(row, column) ? random.integer(-2048, 2048) : 0,
    );
    const noise = fine(shape, spectrum.flat());
    const gain = (2 ** settings.bitDepth - 1) / largest(noise.map(Math.abs));
    const residual = noise.map((sample) => Math.round(sample * gain));
    return inverse(shape, forward(shape, residual)).map((sample, at) => Math.abs(sample - residual[at]));
  });
  return { rms: Math.sqrt(sum(errors.map((error) => error ** 2)) / errors.length), max: largest(errors) };
}
