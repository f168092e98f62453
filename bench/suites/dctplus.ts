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

const LOOP = { dct2: 'loop:0:1.5', adst: 'loop:0:1.5' };
const LOOP_AND_EDGE = { dct2: 'loop:0:2+edge:2:3:1.5', adst: 'edge:2:3:1.5' };
const BASE_CASES = [
  [16, LOOP, { algorithm: 'cauchy' }],
  [16, LOOP, { algorithm: 'cauchy', keep: 8 }],
  [16, LOOP_AND_EDGE, { algorithm: 'cauchy', keep: 8 }],
  [64, LOOP_AND_EDGE, {}],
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

/** The same transform from two bases. */
async function baseRow([size, graph, options]: (typeof BASE_CASES)[number]): Promise<Cell[]> {
  const cells = await inTurn(Object.entries(graph), async ([base, update]) => {
    const { cost, design } = await measured({ size, base, update, ...options });
    const [pruning] = (design.details?.pruning ?? []) as { snr: number }[];
    return pruning ? `${cost}, ${pruning.snr.toFixed(1)} dB` : cost;
  });
  const flags = Object.entries(options).map(([key, value]) => `--${key} ${value}`);
  return [size, `\`${graph.dct2}\``, flags.length > 0 ? `\`${flags.join(' ')}\`` : '', ...cells];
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
    markdownTable(
      ['N', 'The path, changed by', 'With', 'From `dct2`', 'From `adst`'],
      await inTurn(BASE_CASES, baseRow),
    ),
  ].join('\n\n');
}
