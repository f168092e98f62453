import { DEFAULT_EFFORT, logicLuts } from '../../generator/adders/estimate.js';
import { optimise } from '../../generator/adders/optimise.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { inTurn, markdownTable, pair } from '../markdown.js';
import { measureCore } from '../measure.js';
import { measureMultiplierForm } from '../multiplier-form.js';
import { PEER_CASES, requestsFor, titleOf } from '../peers.js';

/** Yosys takes too long on larger cores written with `*`. */
const LARGEST_PRODUCT = 16;

const ACCOUNTED = [
  { transform: 'dct2', size: 16, inverse: true },
  { transform: 'dct2', size: 32, inverse: false },
  { transform: 'dst7', size: 32, inverse: false },
] as const;

/** Where the cost model's LUTs go. */
async function accountTable(): Promise<string> {
  const rows = await inTurn(ACCOUNTED, async (request) => {
    const { design, manifest, synthesis } = await measureCore({ ...request, standard: 'vvc', pipeline: 0 });
    if (design.framing !== 'vectors') throw new Error('a kernel is one plan');
    const options = {
      inputWidth: design.inputWidth,
      objective: 'area',
      effort: DEFAULT_EFFORT,
      pipeline: 0,
    } as const;
    const { graph, polarity } = optimise(design.plan, options);
    const [{ adders }, bits] = [manifest.cost, logicLuts(graph)];
    const title = `${titleOf(request)}, ${request.inverse ? 'inverse' : 'forward'}`;
    return [title, adders, bits, (bits / adders).toFixed(1), polarity.inverters, synthesis.luts];
  });
  return markdownTable(['Account', 'Adders', 'LUTs in adders', 'An adder', 'Inverters', 'SB_LUT4'], rows);
}

async function peerTable(): Promise<string> {
  const rows = await inTurn(
    PEER_CASES.filter((peer) => peer.luts),
    async (peer) => {
      const cores = await inTurn(requestsFor(peer, { target: 'ice40' }), (request) => measureCore(request));
      const written = async (butterflies: boolean): Promise<number | undefined> =>
        peer.size > LARGEST_PRODUCT || (butterflies && peer.transform !== 'dct2')
          ? undefined
          : (
              await measureMultiplierForm(codecMatrix(peer.transform, peer.size), {
                inputWidth: 16,
                butterflies,
              })
            ).luts;
      return [
        titleOf(peer),
        pair(cores.map(({ synthesis }) => synthesis.luts)),
        pair(cores.map(({ manifest }) => manifest.cost.luts)),
        pair(peer.luts ?? []),
        await written(false),
        await written(true),
      ];
    },
  );
  return markdownTable(
    [
      'SB_LUT4, forward / inverse',
      'dctgen',
      'Its cost model',
      'da4ml',
      '`*`, forward',
      '`*` with butterflies',
    ],
    rows,
  );
}

export async function run(): Promise<string> {
  return `${await peerTable()}\n\n${await accountTable()}`;
}
