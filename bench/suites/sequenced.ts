import type { Device } from '../../fpga/place.js';
import type { Manifest } from '../../generator/bundle/manifest.js';
import type { Request } from '../../generator/spec/request-types.js';
import { argumentsOf, generateAlone } from '../generate-alone.js';
import { type Cell, formatCell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

const mdct = (size: number, interval: number, more = {}): Request => ({
  transform: 'mdct',
  size,
  interval,
  ...more,
});
const SYNTHESIS = { inverse: true, outputWidth: 16 };

const ON_HX8K: Request[] = [
  mdct(1024, 32),
  mdct(1024, 64),
  mdct(1024, 32, { window: 'kbd' }),
  mdct(1024, 32, SYNTHESIS),
  mdct(1024, 32, { ...SYNTHESIS, inputWidth: 22 }),
  mdct(960, 32),
  mdct(480, 32),
  mdct(120, 32),
  mdct(18, 64),
  { transform: 'dct2', size: 1024, interval: 32 },
  { transform: 'cmfb', size: 16, interval: 64 },
  { transform: 'gft', graph: 'grid:8x8', interval: 64 },
];
/** 1,080 is the next size that has an FFT. */
const ON_UP5K = [mdct(1024, 32), mdct(1024, 32, { dsp: true }), mdct(1080, 48, { dsp: true })];
const ON_XILINX = [
  mdct(1024, 32),
  mdct(1024, 32, { dsp: true }),
  mdct(1024, 8, { dsp: true }),
  mdct(4096, 32, { dsp: true }),
];
const INTERVALS = [2, 4, 8, 16, 32, 64];

const title = (request: Request): string => `\`${argumentsOf(request).join(' ')}\``;

function formOf({ rate }: Manifest): string {
  const [own] = rate?.sequencers ?? [];
  return own ? `${own.units} of ${own.wordBits} × ${own.weightBits}` : 'digit-serial';
}

async function placed(request: Request, device?: Device): Promise<Cell[]> {
  const { manifest, synthesis } = await measureCore({ ...request, lanes: 1 }, { place: true, device });
  const { luts, flipFlops, rams, dsps, placement } = synthesis;
  const own = [title(request), manifest.rate?.clocks, formOf(manifest), luts, flipFlops, rams];
  return [...own, ...(device ? [dsps] : []), placement?.fmax ?? 'does not fit'];
}

async function onXilinx(request: Request): Promise<Cell[]> {
  const { manifest, synthesis } = await measureCore({ ...request, lanes: 1, target: 'xilinx7' });
  const { luts, flipFlops, lutRams, cells, dsps } = synthesis;
  const halves = (cells.RAMB18E1 ?? 0) + 2 * (cells.RAMB36E1 ?? 0);
  return [title(request), manifest.rate?.clocks, formOf(manifest), luts, flipFlops, lutRams, halves, dsps];
}

async function byRate(interval: number): Promise<Cell[]> {
  const requests = [
    mdct(18, interval),
    ...['recursive', 'fft'].map((algorithm) => mdct(64, interval, { algorithm })),
  ];
  const cells = await inTurn(requests, async (request) => {
    const { manifest, synthesis } = await measureCore({ ...request, lanes: 1 });
    return `${[synthesis.luts, synthesis.flipFlops, synthesis.rams].map(formatCell).join(' / ')}, ${formOf(manifest)}`;
  });
  return [interval, ...cells];
}

/** Sequenced cores on three devices, the forms that each rate gets, and how long a long transform takes to generate. */
export async function run(): Promise<string> {
  const times = await inTurn([mdct(1024, 32), mdct(4096, 32)], async (request) => {
    const { seconds, megabytes } = await generateAlone(argumentsOf({ ...request, lanes: 1 }));
    return [title(request), seconds, megabytes];
  });
  const head = ['Clocks a vector', 'Units'];
  const ice40 = [...head, 'SB_LUT4', 'Flip-flops', 'Block RAMs'];
  return [
    markdownTable(['iCE40 HX8K', ...ice40, 'MHz'], await inTurn(ON_HX8K, (request) => placed(request))),
    markdownTable(
      ['iCE40 UP5K', ...ice40, 'DSPs', 'MHz'],
      await inTurn(ON_UP5K, (request) => placed(request, 'up5k')),
    ),
    markdownTable(
      ['AMD 7 series', ...head, 'LUTs', 'Flip-flops', 'LUT RAMs', '18-kbit RAMs', 'DSPs'],
      await inTurn(ON_XILINX, onXilinx),
    ),
    markdownTable(
      ['`--interval`', '`mdct` 18', '`mdct` 64, `recursive`', '`mdct` 64, `fft`'],
      await inTurn(INTERVALS, byRate),
    ),
    markdownTable(['To generate', 'Seconds', 'Peak MB'], times),
  ].join('\n\n');
}
