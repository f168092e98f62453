import { minBy, range } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import { buildNetwork, transposeNetwork } from './builder.js';
import { searchChain } from './chain.js';
import { networkDepth } from './cost.js';
import type { Network, Prices } from './network.js';
import { canRewire, rewire, type Rewired } from './rewire.js';
import type { Element, Product } from './ring.js';

/** Of the search for each further chain. */
const BEAM = 16;

const LEAST_SWEEPS = 8;
const HEAT = 8;
const SPARE_DEPTH = 2;

/** Each round keeps one in this many, and gives it this many times the sweeps. */
const THINNING = 5;

/** The same product with its steps in the opposite order: a Toeplitz matrix is its transpose, end to end. */
function reversed(network: Network): Network {
  return buildNetwork(network.inputs, (builder, inputs) =>
    builder.embed(transposeNetwork(network), inputs.toReversed()).reverse(),
  );
}

const byCost = ({ cost }: Rewired): number => cost;

/**
 * The best network that rewiring makes of several chains for one element. Rewiring breaks the symmetry between lanes
 * and reuses inner sums. That saves up to a step, and a chain's own cost does not tell how much. `visits` is the work
 * of one round.
 */
export function bestRewiredChain(element: Element, first: Product, prices: Prices, visits: number): Network {
  const plain = buildNetwork(element.length, first.build);
  if (!canRewire(plain)) return plain;
  const settings = { ...prices, openEnds: true, heat: HEAT, depthLimit: networkDepth(plain) + SPARE_DEPTH };
  // More work goes to more chains and to more sweeps for each, alike.
  const allSweeps = visits / plain.adders.length;
  let sweeps = Math.max(LEAST_SWEEPS, Math.round(Math.sqrt(allSweeps / 2)));
  const entrants = Math.max(2, Math.round(allSweeps / sweeps));
  const rewired = (start: Network, seed: number): Rewired =>
    canRewire(start) ? rewire(start, { ...settings, sweeps, seed }) : { network: start, cost: Infinity };

  const random = new Random(1);
  let field = range(entrants).flatMap((seed) => {
    const chain = seed === 0 ? first : searchChain(element, BEAM, prices.inputWidth, random);
    if (!chain) return [];
    const start = buildNetwork(element.length, chain.build);
    // In reverse, forks are sums and so can be regrouped.
    const oneWay = rewired(seed % 2 === 0 ? start : reversed(start), seed);
    return [minBy([oneWay, rewired(reversed(oneWay.network), seed)], byCost)];
  });
  while (field.length > 1) {
    sweeps *= Math.min(THINNING, field.length);
    field = field
      .sort((a, b) => a.cost - b.cost)
      .slice(0, Math.ceil(field.length / THINNING))
      .map((entrant, seed) => minBy([entrant, rewired(entrant.network, seed)], byCost));
  }
  return field[0].network;
}
