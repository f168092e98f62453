import type { Nets } from './nets.js';

/** Nets of one node that are used alike. */
export interface Bundle<Use> {
  owner: number;
  nets: number[];
  uses: Use[];
}

/** Groups the nets that have the same uses, so that a search has one term for each group and not for each bit. */
export function bundlesOf<Use>({ graph, owners }: Nets, uses: [use: Use, nets: number[]][]): Bundle<Use>[] {
  const bundles = graph.nodes.map((_, owner): Bundle<Use> => ({ owner, nets: [], uses: [] }));
  const homes = owners.map((owner) => bundles[owner]);
  for (const [use, nets] of uses) {
    const splits = new Map<Bundle<Use>, Bundle<Use>>();
    for (const net of nets) {
      const home = homes[net];
      if (home.uses.at(-1) === use) continue;
      if (!splits.has(home)) splits.set(home, { owner: home.owner, nets: [], uses: [...home.uses, use] });
      homes[net] = splits.get(home) as Bundle<Use>;
    }
  }
  homes.forEach((home, net) => home.nets.push(net));
  return [...new Set(homes)].filter((bundle) => bundle.uses.length > 0);
}
