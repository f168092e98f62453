import { datapathRegisterBits } from '../../generator/adders/graph/netlist.js';
import { optimise } from '../../generator/adders/optimise.js';
import { earliestSchedule } from '../../generator/adders/schedule.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { matrixPlan } from '../../generator/plan/builder.js';
import type { KernelType } from '../../generator/plan/engine/factors.js';
import { integerPlan } from '../../generator/plan/plan.js';
import { inTurn, markdownTable } from '../markdown.js';
import { measureCore } from '../measure.js';
import { titleOf } from '../peers.js';

/** `place` marks the cores that fit an HX8K with room to route. */
const CASES: { transform: KernelType; size: number; pipeline: number; place?: boolean }[] = [
  { transform: 'dct2', size: 4, pipeline: 1, place: true },
  { transform: 'dct2', size: 8, pipeline: 1, place: true },
  { transform: 'dct2', size: 8, pipeline: 2, place: true },
  { transform: 'dst7', size: 4, pipeline: 1, place: true },
  { transform: 'dst7', size: 8, pipeline: 2, place: true },
  { transform: 'dct2', size: 16, pipeline: 3, place: true },
  { transform: 'dct2', size: 32, pipeline: 1 },
  { transform: 'dct2', size: 32, pipeline: 2 },
  { transform: 'dst7', size: 32, pipeline: 2 },
];

export async function run(): Promise<string> {
  const rows = await inTurn(CASES, async ({ place, ...request }) => {
    const { transform, size, pipeline } = request;
    const { graph, schedule } = optimise(integerPlan(matrixPlan(transform, codecMatrix(transform, size))), {
      inputWidth: 16,
      objective: 'area',
      effort: 1,
      pipeline,
    });
    const synthesis = place
      ? (await measureCore({ ...request, standard: 'vvc' }, { place })).synthesis
      : undefined;
    return [
      titleOf(request),
      pipeline,
      schedule.latency,
      datapathRegisterBits(graph, earliestSchedule(graph, pipeline)),
      datapathRegisterBits(graph, schedule),
      synthesis?.flipFlops,
      synthesis?.luts,
      synthesis && (synthesis.placement?.fmax ?? 'does not fit'),
    ];
  });
  return markdownTable(
    [
      'Forward',
      '`--pipeline`',
      'Latency',
      'Register bits, earliest',
      'Register bits, dctgen',
      'Flip-flops',
      'SB_LUT4',
      'MHz',
    ],
    rows,
  );
}
