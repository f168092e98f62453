import { ENGINE_LANES, type EngineOptions } from '../../generator/families/codec/engine-options.js';
import type { HardwareOptions } from '../../generator/spec/hardware-options.js';
import { type Cell, inTurn, markdownTable, pair } from '../markdown.js';
import { measureCore, type Measured } from '../measure.js';

type Options = Partial<Omit<EngineOptions, 'transform'> & Pick<HardwareOptions, 'dsp' | 'target'>>;

const measure = (options: Options, place = false): Promise<Measured> =>
  measureCore({ transform: 'mts2d', inverse: true, ...options }, { place });

/** Exact against θ = 5 up to 32 points, and whether `generate` said that θ loses. */
async function bandRow(inverse: boolean, lanes: number): Promise<Cell[]> {
  const both = await inTurn([undefined, 5], (theta) => measure({ inverse, lanes, maxSize: 32, theta }));
  const [exact, band] = both.map(({ synthesis }) => synthesis);
  const isWarned = both[1].manifest.description.notes?.some((note) => note.startsWith('--theta'));
  return [
    inverse ? 'Inverse' : 'Forward',
    lanes,
    exact.luts,
    band.luts,
    (band.luts / exact.luts).toFixed(3),
    isWarned ? 'yes' : 'no',
    pair([exact.flipFlops, band.flipFlops]),
    pair([exact.rams, band.rams]),
  ];
}

async function areaRow(title: string, options: Options): Promise<Cell[]> {
  const { luts, flipFlops, rams, lutRams, dsps } = (await measure(options)).synthesis;
  return [title, options.lanes, luts, flipFlops, rams, lutRams, dsps];
}

async function placedRow(options: Options): Promise<Cell[]> {
  const { placement } = (await measure({ ...options, lanes: 1 }, true)).synthesis;
  const fmax = placement?.fits ? placement.fmax : 'does not fit';
  return [
    options.standard?.toUpperCase(),
    options.maxSize,
    placement?.logicCells.used,
    placement?.rams.used,
    fmax,
  ];
}

const WHOLE_CODECS: [string, Options][] = [
  ...[1, 2, 4, 8].map((lanes): [string, Options] => [
    'VVC, `xilinx7 --dsp`',
    { lanes, target: 'xilinx7', dsp: true },
  ]),
  ...[4, 8, 16].map((lanes): [string, Options] => ['VVC, `ice40`', { lanes }]),
  ['HEVC, `ice40`', { standard: 'hevc', lanes: 16 }],
];

/** The area of 2-D engines. Yosys takes over an hour for them all. */
export async function run(): Promise<string> {
  const directions = [true, false].flatMap((inverse) => ENGINE_LANES.map((lanes) => ({ inverse, lanes })));
  return [
    markdownTable(
      ['Up to 32', 'Lanes', 'Exact, LUT4', 'θ = 5, LUT4', 'Ratio', 'Warned', 'Flip-flops', 'Block RAMs'],
      await inTurn(directions, ({ inverse, lanes }) => bandRow(inverse, lanes)),
    ),
    markdownTable(
      ['Inverse, every size', 'Lanes', 'LUTs', 'Flip-flops', 'Block RAMs', 'LUT RAMs', 'DSPs'],
      await inTurn(WHOLE_CODECS, ([title, options]) => areaRow(title, options)),
    ),
    markdownTable(
      ['Inverse, one lane', 'Largest side', 'Logic cells', 'Block RAMs', 'Fmax, MHz'],
      await inTurn(['vvc', 'hevc'] as const, (standard) => placedRow({ standard, maxSize: 32 })),
    ),
  ].join('\n\n');
}
