import { estimateCost } from '../../generator/adders/estimate.js';
import { type Algorithm, ALGORITHMS, algorithmsFor } from '../../generator/algorithms/index.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';
import { inTurn, markdownTable } from '../markdown.js';

const CORES = [
  ['dct2', 4],
  ['dct2', 8],
  ['dct2', 12],
  ['dct2', 16],
  ['dct4', 18],
  ['dct4', 27],
  ['dst7', 8],
  ['dst7', 16],
  ['dht', 16],
] as const;

/** The optimiser's estimate of the LUTs of a combinational core, by each algorithm, and the default's choice. */
export async function run(): Promise<string> {
  const rows = await inTurn(CORES, async ([transform, size]) => {
    const measure = async (algorithm?: Algorithm): Promise<{ luts: number; chosen: string }> => {
      const design = designOf(await resolveRequest({ transform, size, algorithm }));
      if (design.framing !== 'vectors') throw new Error(`${design.name} is not one plan`);
      return {
        luts: estimateCost(design.plan, design.inputWidth, 1).luts,
        chosen: String(design.details?.algorithm),
      };
    };
    const areas = await inTurn(ALGORITHMS, async (name) =>
      algorithmsFor(transform, size).includes(name) ? (await measure(name)).luts : undefined,
    );
    return [`${transform} ${size}`, ...areas, (await measure()).chosen];
  });
  return markdownTable(['Core', ...ALGORITHMS, 'Default'], rows);
}
