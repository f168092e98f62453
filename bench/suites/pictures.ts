import { basename, join } from 'node:path';
import { evaluate, type EvaluatedCodec, type EvaluateRequest } from '../../generator/library/evaluate.js';
import { benchImages, NO_IMAGES } from '../block-coding.js';
import { inTurn, markdownTable, signed } from '../markdown.js';

const CONDITIONS: (Partial<EvaluateRequest> & { size: [number] })[] = [
  { size: [8] },
  { size: [16], guardBits: [0, 2] },
  { size: [32] },
  { size: [32], zeroOut: false },
  { size: [64] },
];

function label({ label: text, adjustment }: EvaluatedCodec): string {
  return adjustment === undefined ? text : text.replace(adjustment, 'published');
}

/** BD-rates on the images in DCTGEN_IMAGES, beside the published matrices if DCTGEN_VECTORS holds them. */
export async function run(): Promise<string> {
  const vectors = process.env.DCTGEN_VECTORS;
  const images = benchImages();
  if (images.length === 0) return NO_IMAGES;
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
        ...[...codec.curves, codec].map(({ bdRate }) => signed(bdRate)),
        signed(codec.bdRateToExact),
      ]);
  });
  const names = images.map((image) => basename(image));
  return markdownTable(['Size', 'Transforms', 'Digits', ...names, 'Mean', 'To exact MTS'], rows.flat());
}
