import { buildCore } from '../../generator/library/generate.js';
import { range } from '../../generator/math/matrix.js';
import { Refusal } from '../../generator/errors.js';
import type { Request } from '../../generator/spec/request-types.js';
import { formatCell, inTurn, markdownTable } from '../markdown.js';

const CORES: Record<string, Request> = {
  'DST-VII 32': { transform: 'dst7', size: 32, standard: 'vvc' },
  'DCT-II 32': { transform: 'dct2', size: 32, standard: 'vvc' },
  'DCT-II 16': { transform: 'dct2', size: 16, standard: 'vvc' },
  'Orthonormal DCT-II 16': { transform: 'dct2', size: 16 },
};

async function cell(request: Request, maxDepth?: number): Promise<string> {
  try {
    const { adders, depth, luts } = (await buildCore({ ...request, pipeline: 0, maxDepth })).manifest.cost;
    return `${formatCell(adders)} (${depth}) / ${formatCell(luts)}`;
  } catch (error) {
    if (error instanceof Refusal) return 'refused';
    throw error;
  }
}

export async function run(): Promise<string> {
  const rows = await inTurn([...range(9).map((step) => 6 + step), 16, undefined], async (maxDepth) => [
    maxDepth ?? 'None',
    ...(await inTurn(Object.values(CORES), (request) => cell(request, maxDepth))),
  ]);
  return markdownTable(['`--max-depth`: adders (depth) / estimated LUTs', ...Object.keys(CORES)], rows);
}
