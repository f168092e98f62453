import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { inTurn, markdownTable, pair } from '../markdown.js';
import { measureCore } from '../measure.js';
import { measureMultiplierForm } from '../multiplier-form.js';
import { PEER_CASES, requestsFor, titleOf } from '../peers.js';

/** Yosys takes too long on larger cores written with `*`. */
const LARGEST_PRODUCT = 16;

export async function run(): Promise<string> {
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
