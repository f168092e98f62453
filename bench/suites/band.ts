import { defaultAdjustment } from '../../generator/families/codec/band/default.js';
import {
  BAND_SIZES,
  bandMeasures,
  intraCodingGain,
  MAX_THETA,
} from '../../generator/families/codec/band/matrix.js';
import { range } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { markdownTable } from '../markdown.js';

/** The four measures of every default band matrix. */
export async function run(): Promise<string> {
  const cell = (size: number, theta: number): string => {
    const { error, orthogonality, codingGain, digits } = bandMeasures(defaultAdjustment(size, theta));
    const loss = intraCodingGain(sinusoidMatrix('dst7', size)) - codingGain;
    return [error.toFixed(1), orthogonality.toFixed(1), loss.toFixed(3), digits]
      .join(' / ')
      .replace('-0.000', '0.000')
      .replace('Infinity', '∞')
      .replaceAll('-', '−');
  };
  return markdownTable(
    ['θ', ...BAND_SIZES.map((size) => `N = ${size}`)],
    range(MAX_THETA).map((index) => [index + 1, ...BAND_SIZES.map((size) => cell(size, index + 1))]),
  );
}
