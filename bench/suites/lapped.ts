import type { Manifest } from '../../generator/bundle/manifest.js';
import { prototypeOf } from '../../generator/families/lapped/maths/banks.js';
import { bankAttenuation, filterAttenuation } from '../../generator/families/lapped/maths/stop-band.js';
import { buildHardware } from '../../generator/hardware/build.js';
import { buildCore } from '../../generator/library/generate.js';
import { codingGain } from '../../generator/math/coding-gain.js';
import { mapOf } from '../../generator/plan/flow.js';
import { quantise } from '../../generator/quantise/quantise.js';
import { hardwareOptions } from '../../generator/spec/hardware-options.js';
import { type Cell, formatCell, inTurn, markdownTable, pair } from '../markdown.js';
import { PUBLISHED_EDGE, publishedBank } from '../published-cmfb.js';

/** Table 3 of Chan and Yiu (2001): channels, terms a coefficient and coding gain. */
const PUBLISHED_LOTS = [
  [8, 2.81, 9.2135],
  [16, 2.86, 9.7556],
  [32, 3.02, 9.9408],
  [64, 2.95, 10.0501],
  [128, 2.91, 10.0819],
];

type Figures = Manifest & {
  codingGain: number;
  stopBandAttenuation: number;
  prototypeAttenuation: number;
  reconstructionBound: number;
  sopot: { coefficients: number; terms: number };
  seconds: number;
};

async function measure(transform: string, size: number, options: object = {}): Promise<Figures> {
  console.error(`${transform} ${size} ${JSON.stringify(options)}`);
  const start = process.cpuUsage();
  const { manifest } = await buildCore({ transform, size, ...options } as Parameters<typeof buildCore>[0]);
  return { ...manifest, seconds: Math.ceil(process.cpuUsage(start).user / 1e6) } as Figures;
}

async function lotTable(): Promise<string> {
  const rows = await inTurn(PUBLISHED_LOTS, async ([size, budget, published]) => {
    const [coarse, fine] = await inTurn([{ terms: budget }, {}], (options) => measure('lot', size, options));
    const gains = [published, coarse.codingGain, fine.codingGain].map((gain) => gain.toFixed(4));
    const used = `${formatCell(coarse.sopot.terms)} in ${formatCell(coarse.sopot.coefficients)}`;
    return [size, String(budget), ...gains, used, pair([coarse.cost.adders, fine.cost.adders])];
  });
  const gains = ['Chan and Yiu, dB', '`--terms T`, dB', 'Default, dB'];
  return markdownTable(
    ['Channels', 'T', ...gains, 'Terms in coefficients', 'Adders, `--terms T` / default'],
    rows,
  );
}

/** The published bank goes through the same quantiser, optimiser and measures as ours. */
async function publishedRow(): Promise<Cell[]> {
  const { design } = await buildCore({ transform: 'cmfb', size: 16 });
  if (design.framing !== 'vectors') throw new Error('a cmfb is a datapath');
  const settings = { ...hardwareOptions.parse({}), top: 'published', header: '' };
  const [whole, unscaled] = [true, false].map((scaled) => {
    const plan = quantise(publishedBank({ scaled }), { inputWidth: 16, maxError: 1, shift: 0 });
    return buildHardware({ ...design, plan }, settings).hardware.cost.adders;
  });
  const filters = mapOf(publishedBank({ scaled: true }));
  return [
    'Chan, Liu and Ho, rebuilt',
    bankAttenuation(filters, PUBLISHED_EDGE).toFixed(2),
    filterAttenuation(prototypeOf(filters), 0, PUBLISHED_EDGE).toFixed(2),
    codingGain(filters).toFixed(2),
    `${whole} (${unscaled} without scale factors)`,
    '',
  ];
}

async function cmfbTable(): Promise<string> {
  const requests = [
    [16, {}],
    [16, { adders: 260 }],
    [16, { adders: 220 }],
    [8, { overlap: 3 }],
    [8, { overlap: 4 }],
    [32, {}],
    [64, {}],
  ] as const;
  const rows = await inTurn(requests, async ([size, options]) => {
    const core = await measure('cmfb', size, options);
    const flags = Object.entries({ size, ...options }).map(([key, value]) => `--${key} ${value}`);
    const decibels = [core.stopBandAttenuation, core.prototypeAttenuation, core.codingGain];
    return [
      `\`${flags.join(' ')}\``,
      ...decibels.map((value) => value.toFixed(2)),
      core.cost.adders,
      core.seconds,
    ];
  });
  const header = ['Bank', 'Worst channel, dB', 'Prototype, dB', 'Coding gain, dB', 'Adders', 'CPU seconds'];
  return markdownTable(header, [await publishedRow(), ...rows]);
}

async function mdctTable(): Promise<string> {
  const rows = await inTurn([6, 18, 32, 128, 1024], async (size) => {
    const variants = size > 128 ? [{}] : [{}, { terms: 3 }, { reversible: true }];
    const cores = await inTurn(variants, (options) => measure('mdct', size, options));
    const [{ output, reconstructionBound, seconds }] = cores;
    return [
      size,
      ...[0, 1, 2].map((index) => cores[index]?.cost.adders),
      output.width,
      reconstructionBound,
      seconds,
    ];
  });
  const adders = ['Adders', 'With `--terms 3`', 'With `--reversible`'];
  return markdownTable(['MDCT size', ...adders, 'Output bits', 'Reconstruction bound', 'CPU seconds'], rows);
}

export async function run(): Promise<string> {
  return (await inTurn([lotTable, cmfbTable, mdctTable], (table) => table())).join('\n\n');
}
