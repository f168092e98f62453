import { BAND_SIZES, inBand, MAX_THETA } from '../../families/codec/band/matrix.js';
import { type BandDesign, designBand, designBandOptions } from '../../library/design-band.js';
import { range } from '../../math/matrix.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

/** A row of the matrix a line, with each diagonal in a column. */
function diagonals({ size, theta, adjustment }: BandDesign): string {
  const offsets = range(2 * size - 1)
    .map((index) => index + 1 - size)
    .filter((offset) => inBand(theta, 0, offset));
  return textTable([
    ['row i', ...offsets.map((offset) => `i${offset > 0 ? '+' : ''}${offset || ''}`)],
    ...adjustment.map((entries, row) => [row, ...offsets.map((offset) => entries[row + offset] ?? '')]),
  ]);
}

function summary({ size, theta, measures, relativeRms, codingGains, search }: BandDesign): string {
  const decibels = (value: number, digits: number): string =>
    `${Number.isFinite(value) ? value.toFixed(digits) : '-∞'} dB`;
  const settings =
    search && (['lambda', 'mu', 'gamma', 'seed', 'moves'] as const).map((key) => `--${key} ${search[key]}`);
  return textTable([
    ['Band matrix', `N = ${size}, θ = ${theta}, unit 128`],
    ...(settings ? [['Search', settings.join(' ')]] : []),
    ['Error', `${decibels(measures.error, 2)} from the true DST-VII, weighted, for each entry`],
    ['On white noise', `${Number((100 * relativeRms).toPrecision(2))}% RMS from the true DST-VII's outputs`],
    ['Orthogonality', `${decibels(measures.orthogonality, 2)} from an orthogonal matrix, for each entry`],
    [
      'Coding gain',
      `${decibels(measures.codingGain, 4)} (DST-VII ${codingGains.dst7.toFixed(4)}, DCT-II ${codingGains.dct2.toFixed(4)})`,
    ],
    ['Digits', String(measures.digits)],
  ]);
}

export const command = defineCommand({
  usage: 'design band',
  summary: 'Search for the band matrix that turns a DCT-II into nearly a DST-VII, or measure your own',
  examples: [
    ['design band --size 32 --theta 5', 'Show the matrix that --theta 5 uses, and its measures'],
    ['design band --size 16 --theta 7 --lambda 400 --out band.csv', 'Search for a more orthogonal matrix'],
    ['design band --adjustment band.csv', 'Measure a matrix of your own'],
  ],
  options: designBandOptions,
  run(options, progress) {
    const design = designBand(options, progress);
    const paragraphs = [diagonals(design), summary(design)];
    if (!design.buildable) {
      paragraphs.push(`Cores are built only for sizes ${BAND_SIZES.join(', ')} and θ up to ${MAX_THETA}.`);
    }
    if (options.out !== undefined) paragraphs.push(`Wrote ${options.out}; --adjustment takes it.`);
    return { json: design, text: paragraphs.join('\n\n') };
  },
});
