import type { Manifest } from '../../generator/bundle/manifest.js';
import { buildCore } from '../../generator/library/generate.js';
import type { Request } from '../../generator/spec/request-types.js';
import { type Cell, inTurn, markdownTable } from '../markdown.js';

/** Multiplications in table 2.3 of Lu (2020). */
const PUBLISHED = {
  'cycle:12': 30,
  'cycle:80': 1078,
  'bidiagonal:4': 80,
  'bidiagonal:8': 1072,
  'zgrid:4': 112,
  'zgrid:8': 2048,
  'skeleton:15': 102,
  'skeleton:25': 282,
};

const manifestOf = async (request: Record<string, unknown>): Promise<Manifest> =>
  (await buildCore(request as Request)).manifest;

async function graphRow([graph, published]: [string, number]): Promise<Cell[]> {
  const { input, multiplications, cost } = await manifestOf({ transform: 'gft', graph });
  return [`\`${graph}\``, input.lanes ** 2, published, multiplications as number, cost.adders];
}

async function givensRow(givens: number): Promise<Cell[]> {
  const { multiplications, offDiagonal, cost } = await manifestOf({
    transform: 'gft',
    graph: 'bidiagonal:8',
    givens,
  });
  return [givens, multiplications as number, cost.adders, `${(100 * (offDiagonal as number)).toFixed(1)}%`];
}

export async function run(): Promise<string> {
  return [
    markdownTable(
      ['Graph', 'Full matrix', 'Lu (2020)', 'Multiplications', 'Adders'],
      await inTurn(Object.entries(PUBLISHED), graphRow),
    ),
    markdownTable(
      ['`--givens`', 'Multiplications', 'Adders', 'Off the diagonal'],
      await inTurn([2, 5, 10], givensRow),
    ),
  ].join('\n\n');
}
