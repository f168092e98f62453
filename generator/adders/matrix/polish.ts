import { transposeNetwork } from './builder.js';
import { networkDepth } from './cost.js';
import type { Prices } from './fluid-graph.js';
import type { Network } from './network.js';
import { canRewire, rewire } from './rewire.js';

/** Visits to an adder at the default effort. */
const VISITS = 50_000;

/** Past this many adders a network gets a fixed number of sweeps, up to four times the visits: time matters there. */
const LARGE = 300;
const LARGE_SWEEPS = 45;

/** Levels by which a network may deepen to get smaller, when area comes first. */
const SPARE_DEPTH = 2;

/** Rewiring for gates is one try of several, so it can afford to stray further. */
const GATE_HEAT = 1.4;

/** Nor does it meet tiny networks by the thousand, so each gets this many times the sweeps. */
const GATE_SWEEPS = 4;

/**
 * Anneals a whole network in rounds. Every other round starts on the transpose, where forks are sums and so
 * can be regrouped. Tiny networks come by the thousand, so the work grows steeply with the size up to a cap.
 */
export function polish(
  network: Network,
  depthLimit: number,
  { effort, inputWidth, costlyInverters, gatePrices }: Prices & { effort: number },
): Network {
  if (effort === 0 || !canRewire(network)) return network;
  const size = network.adders.length;
  const entries = network.inputs * network.outputs.length;
  const total =
    Math.min(
      (entries ** 2 / 4 + size ** 4 / 3000) * (gatePrices ? GATE_SWEEPS : 1),
      size <= LARGE ? VISITS / size : Math.min(LARGE_SWEEPS, (4 * VISITS) / size),
    ) *
    3 ** (effort - 1);
  const depth = networkDepth(network);
  // Past these sweeps, a fresh start pays more than going on.
  const rounds = Math.max(1, Math.floor(total / (size < 40 ? 80 : 200)));
  // A large network gets too few sweeps to recover from much heat.
  const heat = (size < 40 ? 9 : size < 200 ? 7 : 4) * (gatePrices ? GATE_HEAT : 1);
  const settings = {
    inputWidth,
    costlyInverters,
    gatePrices,
    sweeps: Math.ceil(total / rounds),
    heat,
    depthLimit,
  };
  if (depthLimit === Infinity) settings.depthLimit = depth + SPARE_DEPTH;
  const firstSeed = rounds * (gatePrices?.seed ?? 0);
  let best = rewire(network, { ...settings, seed: firstSeed });
  for (let round = 1; round < rounds; round++) {
    const seed = firstSeed + round;
    let start = best.network;
    if (settings.depthLimit > depth && round % 2 === 1) {
      const flipped = transposeNetwork(start);
      if (canRewire(flipped)) start = transposeNetwork(rewire(flipped, { ...settings, seed }).network);
    }
    if (!canRewire(start) || networkDepth(start) > settings.depthLimit) start = best.network;
    const next = rewire(start, { ...settings, seed });
    if (next.cost < best.cost) best = next;
  }
  return best.network;
}
