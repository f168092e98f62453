import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { evaluate, type EvaluatedCodec, type EvaluateRequest } from '../../generator/library/evaluate.js';
import { inTurn, markdownTable } from '../markdown.js';

const CONDITIONS: (Partial<EvaluateRequest> & { size: [number] })[] = [
  { size: [8] },
  { size: [16], guardBits: [0, 2] },
  { size: [32] },
  { size: [32], zeroOut: false },
  { size: [64] },
];

const percent = (value?: number): string =>
  value === undefined ? '' : `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(2)}`;

function label({ label: text, adjustment }: EvaluatedCodec): string {
  return adjustment === undefined ? text : text.replace(adjustment, 'published');
}

/** BD-rates on the images in DCTGEN_IMAGES, beside the published matrices if DCTGEN_VECTORS holds them. */
export async function run(): Promise<string> {
  const { DCTGEN_IMAGES: folder, DCTGEN_VECTORS: vectors } = process.env;
  if (!folder) return 'Set DCTGEN_IMAGES to a folder of images.';
  const images = readdirSync(folder)
    .filter((file) => /\.(png|pgm|y4m)$/.test(file))
    .map((file) => join(folder, file));
  const rows = await inTurn(CONDITIONS, async (condition) => {
    const [size] = condition.size;
    const adjustment =
      vectors && [16, 32].includes(size) ? [join(vectors, `published-band-${size}.csv`)] : [];
    const { codecs } = await evaluate({ images, theta: [3, 5, 8], adjustment, ...condition }, console.error);
    return codecs
      .slice(1)
      .map((codec) => [
        `${size}${condition.zeroOut === false ? ', no zero-out' : ''}`,
        label(codec),
        codec.digits,
        ...[...codec.curves, codec].map(({ bdRate }) => percent(bdRate)),
        percent(codec.bdRateToExact),
      ]);
  });
  const names = images.map((image) => basename(image));
  return markdownTable(['Size', 'Transforms', 'Digits', ...names, 'Mean', 'To exact MTS'], rows.flat());
}
