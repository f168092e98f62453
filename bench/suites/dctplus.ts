import { estimateCost } from '../../generator/adders/estimate.js';
import type { VectorDesign } from '../../generator/plan/design.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';
import { type Cell, inTurn, markdownTable, pair } from '../markdown.js';

const SIZES = [8, 16, 32, 64, 128];
const EFFORT = 1;
const UPDATES = [
  [8, 'loop:0:2'],
  [16, 'none,loop:0:1,loop:0:2'],
  [16, 'none,loop:0:1,loop:0:1.5'],
] as const;

const routesOf = ({ details }: VectorDesign): string => (details?.algorithms as string[]).join(', ');

async function measured(options: Record<string, unknown>): Promise<{ cost: string; design: VectorDesign }> {
  const design = designOf(await resolveRequest({ transform: 'dctplus', ...options })) as VectorDesign;
  const { adders, luts } = estimateCost(design.plan, design.inputWidth, EFFORT);
  return { cost: pair([adders, luts]), design };
}

async function algorithmRow(size: number): Promise<Cell[]> {
  const by = (algorithm?: string): ReturnType<typeof measured> =>
    measured({ size, update: 'loop:0:1.5', algorithm });
  const costs = await inTurn(['direct', 'cauchy', 'nfst'], async (algorithm) => (await by(algorithm)).cost);
  return [size, ...costs, routesOf((await by()).design)];
}

async function defaultRow([size, update]: readonly [number, string]): Promise<Cell[]> {
  const [cauchy, chosen] = await inTurn(['cauchy', undefined], (algorithm) =>
    measured({ size, update, algorithm }),
  );
  return [size, `\`${update}\``, cauchy.cost, chosen.cost, routesOf(chosen.design)];
}

async function pruningRow(keep: number): Promise<Cell[]> {
  const { cost, design } = await measured({ size: 16, update: 'none,loop:0:1,loop:0:1.5', keep });
  const pruning = design.details?.pruning as { snr: number }[] | undefined;
  return [keep, cost, pruning?.map(({ snr }) => snr.toFixed(1)).join(', ') ?? 'exact'];
}

export async function run(): Promise<string> {
  return [
    markdownTable(['N', '`direct`', '`cauchy`', '`nfst`', 'Default'], await inTurn(SIZES, algorithmRow)),
    markdownTable(
      ['N', '`--update`', '`cauchy`', 'Default', '`algorithms`'],
      await inTurn(UPDATES, defaultRow),
    ),
    markdownTable(
      ['`--keep`', 'Adders / LUTs', 'SNR of the two, dB'],
      await inTurn([16, 12, 8, 4], pruningRow),
    ),
  ].join('\n\n');
}
