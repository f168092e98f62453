import { evaluate, type EvaluatedCodec, evaluateOptions, type Evaluation } from '../../library/evaluate.js';
import { defineCommand } from '../command.js';
import { textTable } from '../text-table.js';

const percent = (value?: number): string =>
  value === undefined ? '' : `${value > 0 ? '+' : ''}${value.toFixed(2)}%`.padStart(7);

function imageTable({ images, codecs }: Evaluation, index: number): string {
  const { file, width, height, frames, bitDepth } = images[index];
  const curveOf = (codec: EvaluatedCodec): EvaluatedCodec['curves'][number] => codec.curves[index];
  const title = `${file}: ${width} × ${height}, ${bitDepth} bits${frames > 1 ? `, ${frames} frames` : ''}`;
  const table = textTable([
    ['Size', 'Transforms', ...curveOf(codecs[0]).points.map(({ qp }) => `QP ${qp}`), 'BD-rate'],
    ...codecs.map((codec) => [
      codec.size,
      codec.label,
      ...curveOf(codec).points.map(
        ({ psnr, rate }) => `${Number.isFinite(psnr) ? psnr.toFixed(2) : '∞'} / ${rate.toFixed(4)}`,
      ),
      codec.kind === 'dct2' ? '' : percent(curveOf(codec).bdRate) || 'none',
    ]),
  ]);
  return `${title}. Luma PSNR in dB / bits per pixel.\n${table}`;
}

function summary({ images, codecs }: Evaluation): string {
  const compared = codecs.filter((codec) => codec.kind !== 'dct2');
  const table = textTable([
    ['Size', 'Transforms', 'Digits', 'To DCT-II', 'To exact MTS'],
    ...compared.map((codec) => [
      codec.size,
      codec.label,
      codec.digits ?? '',
      percent(codec.bdRate) || 'none',
      percent(codec.bdRateToExact),
    ]),
  ]);
  const gaps = compared.some((codec) => codec.curves.some((curve) => curve.bdRate === undefined));
  return [
    `BD-rate${images.length > 1 ? `, mean of ${images.length} images` : ''}; negative is a saving.`,
    table,
    ...(gaps
      ? [
          '"none" is left out of the mean: a BD-rate needs two or more QPs, and a PSNR that rises with the rate.',
        ]
      : []),
    'This is a small intra model, not a VTM result.',
  ].join('\n');
}

export const command = defineCommand({
  usage: 'eval <images..>',
  summary: 'Code your images with DCT-II alone, exact MTS and each θ, and report PSNR, rate and BD-rate',
  examples: [
    ['eval photo.png', 'Compare θ = 3, 5 and 7 with exact MTS at sizes 16 and 32'],
    ['eval clip.y4m --frames 4 --size 32 --theta 4,5,6', 'Four frames of a video'],
    ['eval a.png b.pgm --theta 5 --adjustment band.csv', 'Your own band matrix beside the default'],
  ],
  options: evaluateOptions,
  async run(options, progress) {
    const evaluation = await evaluate(options, progress);
    const tables = evaluation.images.map((_, index) => imageTable(evaluation, index));
    return { json: evaluation, text: [...tables, summary(evaluation)].join('\n\n') };
  },
});
