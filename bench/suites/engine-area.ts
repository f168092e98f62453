import type { EngineOptions } from '../../generator/families/codec/engine-options.js';
import { type Cell, inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';

type Options = Partial<Pick<EngineOptions, 'standard' | 'theta' | 'maxSize' | 'lanes'>>;

const INVERSE = { transform: 'mts2d', inverse: true } as const;

/** Yosys takes minutes for each, so this is a selection. */
const MEASURED: Options[] = [
  { standard: 'hevc', lanes: 16 },
  ...[1, 2, 4, 32].map((lanes) => ({ standard: 'vvc' as const, lanes })),
  ...[1, 2, 4].map((lanes) => ({ theta: 5, lanes })),
];

/** Engines around the limit of an iCE40 HX8K. */
const SMALL: Options[] = [
  { standard: 'vvc', maxSize: 16, lanes: 1 },
  { standard: 'hevc', maxSize: 32, lanes: 1 },
];

async function areaOf(options: Options): Promise<Cell[]> {
  const { synthesis } = await measureCore({ ...INVERSE, ...options });
  return [synthesis.luts, synthesis.flipFlops, synthesis.rams];
}

async function placed(options: Options): Promise<Cell[]> {
  const { placement } = (await measureCore({ ...INVERSE, ...options }, { place: true })).synthesis;
  const fmax = placement?.fits ? placement.fmax : 'does not fit';
  return [...Object.values(options), placement?.logicCells.used, placement?.rams.used, fmax];
}

/** The area of inverse 2-D engines on iCE40. */
export async function run(): Promise<string> {
  return [
    markdownTable(
      ['Engine, up to 32', 'Lanes', 'LUT4', 'Flip-flops', 'Block RAMs'],
      await inTurn(MEASURED, async (options) => [
        options.standard?.toUpperCase() ?? `θ = ${options.theta}`,
        options.lanes,
        ...(await areaOf({ ...options, maxSize: 32 })),
      ]),
    ),
    markdownTable(
      ['Standard', 'Largest side', 'Lanes', 'Logic cells', 'RAMs', 'Fmax, MHz'],
      await inTurn(SMALL, placed),
    ),
  ].join('\n\n');
}
