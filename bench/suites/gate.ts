import { basename } from 'node:path';
import type { Manifest } from '../../generator/bundle/manifest.js';
import { designGate, type DesignGateRequest } from '../../generator/library/design-gate.js';
import { buildCore } from '../../generator/library/generate.js';
import type { Request } from '../../generator/spec/request-types.js';
import { benchImages, NO_IMAGES } from '../block-coding.js';
import { type Cell, inTurn, markdownTable } from '../markdown.js';

// The experiment of section 5 of "Fast DCT+": the DCT, the ADST and a self-loop of 1.5, on rows of 32.
const CORE = { size: 32, update: ['none', 'loop:0:2', 'loop:0:1.5'] };
const KEEP = 16;

async function qualityRow(image: string, options: Partial<DesignGateRequest>): Promise<Cell[]> {
  const { keep = KEEP, predict = 'none', gateForm = 'changed' } = options;
  const { points, chosen } = await designGate({ image, ...CORE, keep, predict, gateForm });
  const at = (share: number): string =>
    points.find(({ pruned }) => Math.abs(pruned - share) < 0.02)?.psnr.toFixed(1) ?? '';
  const rows = predict === 'left' ? 'Residuals' : 'Pixels';
  return [
    rows,
    keep,
    `\`${gateForm}\``,
    ...[0.25, 0.5, 0.75, 1].map(at),
    `${(100 * (chosen?.pruned ?? 0)).toFixed(0)}%`,
  ];
}

const manifestOf = async (options: object): Promise<Manifest> =>
  (await buildCore({ transform: 'dctplus', ...CORE, inputWidth: 9, ...options } as Request)).manifest;

/** The clocks of a vector on one sequenced unit, times the bits that its multiplier takes a clock, are about fixed. */
async function costRow([label, options]: [string, object]): Promise<Cell[]> {
  const { cost } = await manifestOf({ ...options, pipeline: 0 });
  const { rate } = await manifestOf({ ...options, lanes: 1, interval: 1024, dsp: true });
  return [label, cost.adders, cost.multipliers, rate?.clocks, JSON.stringify(rate?.sequencers)];
}

export async function run(): Promise<string> {
  const image = benchImages().find((file) => basename(file).startsWith('camera')) ?? benchImages()[0];
  if (!image) return NO_IMAGES;
  const cases: Partial<DesignGateRequest>[] = [
    { gateForm: 'path' },
    {},
    { predict: 'left', gateForm: 'path' },
    { predict: 'left' },
    { predict: 'left', keep: 8 },
    { predict: 'left', keep: 24 },
  ];
  const gateAt = async (keep: number): Promise<number | undefined> =>
    (await designGate({ image, ...CORE, keep, predict: 'left' })).chosen?.threshold;
  const cores: [string, object][] = [['Exact', {}]];
  for (const keep of [KEEP, 8]) {
    const gate = await gateAt(keep);
    cores.push([`\`--keep ${keep}\``, { keep }], [`\`--keep ${keep} --gate ${gate}\``, { keep, gate }]);
  }
  return [
    `On ${basename(image)}.`,
    markdownTable(
      ['Vectors', '`--keep`', '`--gate-form`', '25% pruned', '50%', '75%', 'All', 'Pruned at 40 dB'],
      await inTurn(cases, (options) => qualityRow(image, options)),
    ),
    markdownTable(['Core', 'Adders', 'Squarers', 'Clocks', 'Unit'], await inTurn(cores, costRow)),
  ].join('\n\n');
}
