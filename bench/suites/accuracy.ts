import { buildCore } from '../../generator/library/generate.js';
import { largest, range } from '../../generator/math/matrix.js';
import { type Design, referenceOf } from '../../generator/plan/design.js';
import { ieee1180Blocks, ieee1180Errors, IEEE_1180_CASES, IEEE_1180_LIMITS } from '../../tb/ieee1180.js';
import { inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

const TRADES: [string, { maxError?: number; terms?: number; reversible?: boolean }][] = [
  ['`--max-error 0.55`', { maxError: 0.55 }],
  ['default', {}],
  ['`--max-error 4`', { maxError: 4 }],
  ['`--max-error 64`', { maxError: 64 }],
  ['`--terms 3`', { terms: 3 }],
  ['`--reversible`', { reversible: true }],
  ['`--reversible --terms 3`', { reversible: true, terms: 3 }],
];

async function trades(): Promise<string> {
  const rows = await inTurn(TRADES, async ([flags, request]) => {
    const { manifest } = await buildCore({ transform: 'dct2', size: 8, ...request });
    return [
      flags,
      String(Number(manifest.errorBound.toPrecision(3))),
      String(manifest.snr),
      String(manifest.codingGain),
      manifest.cost.adders,
    ];
  });
  return markdownTable(['DCT-II 8, 16 bits in', 'Bound, LSB', 'SNR, dB', 'Coding gain, dB', 'Adders'], rows);
}

/** The worst of each measure over the standard's six cases. The RTL gives the same bits as this model. */
function ieee1180(design: Design): string {
  const results = IEEE_1180_CASES.map((one) => {
    const blocks = ieee1180Blocks(one);
    const beats = blocks.flatMap((block) =>
      range(8).map((row) => ({ lanes: block.slice(8 * row, 8 * row + 8).map(BigInt) })),
    );
    const samples = referenceOf(design)(beats).beats.flatMap(({ lanes }) => lanes.map(Number));
    return ieee1180Errors(
      blocks,
      blocks.map((_, index) => samples.slice(64 * index, 64 * index + 64)),
    );
  });
  const names = Object.keys(IEEE_1180_LIMITS) as (keyof typeof IEEE_1180_LIMITS)[];
  return markdownTable(
    [
      'IEEE 1180',
      'Peak error',
      'Mean square, worst position',
      'Mean square, overall',
      'Mean, worst position',
      'Mean, overall',
    ],
    [
      ['Limit', ...names.map((name) => String(IEEE_1180_LIMITS[name]))],
      ['Measured', ...names.map((name) => largest(results.map((errors) => errors[name])).toPrecision(2))],
    ],
  );
}

export async function run(): Promise<string> {
  const { design, manifest, synthesis } = await measureCore({
    transform: 'dct2',
    size: '8x8',
    inverse: true,
    inputWidth: 12,
  });
  const area = markdownTable(
    ['Core', 'Bound, LSB', 'Latency', 'Adders', 'LUTs', 'Flip-flops', 'Block RAMs'],
    [
      [
        manifest.top,
        manifest.errorBound.toPrecision(3),
        manifest.latency,
        manifest.cost.adders,
        synthesis.luts,
        synthesis.flipFlops,
        synthesis.rams,
      ],
    ],
  );
  return [await trades(), area, ieee1180(design)].join('\n\n');
}
