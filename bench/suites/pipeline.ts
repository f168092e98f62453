import type { Request } from '../../generator/spec/request-types.js';
import { inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';
import { packedCells } from '../packed-cells.js';
import { titleOf } from '../peers.js';

/** `place` marks the cores that fit an HX8K with room to route. */
const CASES: {
  transform: 'dct2' | 'dst7';
  size: number;
  pipeline: number;
  theta?: number;
  place?: boolean;
}[] = [
  { transform: 'dct2', size: 4, pipeline: 1, place: true },
  { transform: 'dct2', size: 8, pipeline: 1, place: true },
  { transform: 'dct2', size: 8, pipeline: 2, place: true },
  { transform: 'dst7', size: 4, pipeline: 1, place: true },
  { transform: 'dst7', size: 8, pipeline: 2, place: true },
  { transform: 'dct2', size: 16, pipeline: 3, place: true },
  { transform: 'dct2', size: 32, pipeline: 1 },
  { transform: 'dct2', size: 32, pipeline: 2 },
  { transform: 'dst7', size: 32, pipeline: 2 },
  { transform: 'dst7', size: 32, pipeline: 2, theta: 5 },
];

export async function run(): Promise<string> {
  const rows = await inTurn(CASES, async ({ place, ...request }) => {
    const { theta, pipeline } = request;
    const core = await measureCore({ ...request, ...(!theta && { standard: 'vvc' }) } as Request, { place });
    const { manifest, synthesis } = core;
    return [
      titleOf(request) + (theta ? `, θ = ${theta}` : ''),
      pipeline,
      manifest.latency,
      manifest.cost.registerBits,
      synthesis.flipFlops,
      manifest.cost.luts,
      synthesis.luts,
      manifest.cost.logicCells,
      await packedCells(core),
      place ? (synthesis.placement?.fmax ?? 'does not fit') : undefined,
    ];
  });
  return markdownTable(
    [
      'Forward',
      '`--pipeline`',
      'Latency',
      'Register bits',
      'Flip-flops',
      'LUTs, estimated',
      'SB_LUT4',
      'Logic cells, estimated',
      'Logic cells, packed',
      'MHz',
    ],
    rows,
  );
}
