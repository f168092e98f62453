import { BAND_SIZES } from '../../generator/families/codec/band/matrix.js';
import { KERNEL_SIZES } from '../../generator/families/codec/kernels.js';
import { buildCore } from '../../generator/library/generate.js';
import { formatCell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

const THETAS = [undefined, 4, 5, 6];

const titleOf = (theta?: number): string => (theta === undefined ? 'Exact' : `θ = ${theta}`);

async function cell(size: number, theta: number | undefined): Promise<string> {
  if (theta === undefined && !KERNEL_SIZES.vvc.dst7.includes(size)) return 'none in VVC';
  const { adders, luts } = (await buildCore({ transform: 'mts', size, theta, pipeline: 0 })).manifest.cost;
  return `${formatCell(adders)} / ${formatCell(luts)}`;
}

export async function run(): Promise<string> {
  const rows = await inTurn(BAND_SIZES, async (size) => [
    size,
    ...(await inTurn(THETAS, (theta) => cell(size, theta))),
  ]);
  // Yosys is slow on these cores, so it checks the model on the pair that matters most.
  const checked = await inTurn([undefined, 5], async (theta) => {
    const { manifest, synthesis } = await measureCore({ transform: 'mts', size: 32, theta, pipeline: 0 });
    return [titleOf(theta), manifest.cost.adders, synthesis.luts];
  });
  return [
    markdownTable(['N: adders / modelled LUTs', ...THETAS.map(titleOf)], rows),
    markdownTable(['N = 32, in Yosys', 'Adders', 'SB_LUT4'], checked),
  ].join('\n\n');
}
