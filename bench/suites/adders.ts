import type { Cost } from '../../generator/hardware/hardware.js';
import { buildCore } from '../../generator/library/generate.js';
import { inTurn, markdownTable, pair } from '../markdown.js';
import { PEER_CASES, type PeerCase, requestsFor, titleOf } from '../peers.js';

function costs(peer: PeerCase, optimize: 'area' | 'delay'): Promise<Cost[]> {
  return inTurn(requestsFor(peer, { optimize }), async (request) => (await buildCore(request)).manifest.cost);
}

const withDepth = ({ adders, depth }: { adders?: number; depth?: number }): string =>
  `${adders?.toLocaleString('en-US')} (${depth})`;

export async function run(): Promise<string> {
  const rows = await inTurn(PEER_CASES, async (peer) => {
    const { fastest } = peer;
    return [
      titleOf(peer),
      pair((await costs(peer, 'area')).map(withDepth)),
      pair(peer.adders),
      fastest && pair((await costs(peer, 'delay')).map(withDepth)),
      fastest &&
        pair(fastest.adders.map((adders, side) => withDepth({ adders, depth: fastest.depth[side] }))),
    ];
  });
  return markdownTable(
    [
      'Adders (depth), forward / inverse',
      'dctgen',
      'da4ml',
      'dctgen, `--optimize delay`',
      'da4ml, least depth',
    ],
    rows,
  );
}
