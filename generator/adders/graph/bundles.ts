import type { Nets } from './nets.js';

/** Nets of one node that are used alike. */
export interface Bundle<Use> {
  owner: number;
  nets: number[];
  uses: Use[];
}

/** Groups the nets that have the same uses, so that a search has one term for each group and not for each bit. */
export function bundlesOf<Use>({ graph, owners }: Nets, uses: [use: Use, nets: number[]][]): Bundle<Use>[] {
  // A use splits each bundle that it meets. Bundle i is bundle parents[i] with one more use; the first are the nodes'.
  const parents = graph.nodes.map(() => -1);
  const lastUses = [...parents];
  const splits = [...parents];
  const homes = Int32Array.from(owners);
  uses.forEach(([, nets], use) => {
    const firstSplit = parents.length;
    for (let at = 0; at < nets.length; at++) {
      const home = homes[nets[at]];
      if (home >= firstSplit) continue;
      if (splits[home] < firstSplit) {
        splits[home] = parents.push(home) - 1;
        lastUses.push(use);
        splits.push(-1);
      }
      homes[nets[at]] = splits[home];
    }
  });

  const usesOf = (home: number): Use[] => {
    const found: Use[] = [];
    for (let at = home; parents[at] >= 0; at = parents[at]) found.push(uses[lastUses[at]][0]);
    return found;
  };
  const bundles = new Array<Bundle<Use> | undefined>(parents.length);
  for (let net = 0; net < homes.length; net++) {
    const home = homes[net];
    if (parents[home] >= 0)
      (bundles[home] ??= { owner: owners[net], nets: [], uses: usesOf(home) }).nets.push(net);
  }
  return bundles.filter((bundle) => bundle !== undefined);
}
