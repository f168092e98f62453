import { transposeNetwork } from './builder.js';
import { networkDepth } from './cost.js';
import { MOST_CYCLES } from './fluid-graph.js';
import type { Network, Prices, RegisterPrices, SolveOptions } from './network.js';
import { canRewire, hasten, rewire, type Rewired } from './rewire.js';

/** Visits to an adder at the default effort. */
const VISITS = 300_000;

/** Past this many adders a network gets a fixed number of sweeps, and no more visits: time matters there. */
const LARGE = 600;
const LARGE_SWEEPS = 30;

/** Levels by which a network may deepen to get smaller, when area comes first. */
const SPARE_DEPTH = 3;

/** For small, medium and large networks: the first temperature, and the sweeps past which a fresh start pays more. */
const HEATS = [8, 6, 4.5];
const ROUND_SWEEPS = [80, 200, 700];
const [SMALL, MEDIUM] = [40, 100];
const bySize = (size: number, values: number[]): number => values[size < SMALL ? 0 : size < MEDIUM ? 1 : 2];

/** The share by which the heat rises where a register's bit costs as much as an adder's. */
const REGISTER_HEAT = 0.7;

/** Parts of the sweeps: to settle the adders before or between other steps, and for each latency that is tried. */
const SETTLING = 0.15;
const TIMING = 0.45;

/** Rewiring for gates is one try of several, so it can afford to stray further. */
const GATE_HEAT = 1.4;

/** Nor does it meet tiny networks by the thousand, so each gets this many times the sweeps. */
const GATE_SWEEPS = 4;

/** While a level is taken off, its worth grows to an adder's in this many sweeps. */
const HASTE_SWEEPS = 12;
const HASTE_HEAT = 3;

export type Polishing = Prices & Pick<SolveOptions, 'effort' | 'seed' | 'share'>;

/** Tiny networks come by the thousand, so the work grows steeply with the size up to a cap. */
function sweepsFor({ adders, inputs, outputs }: Network, { effort, gates, share = 1 }: Polishing): number {
  const size = adders.length;
  const rising = ((inputs * outputs.length) ** 2 / 4 + size ** 4 / 3000) * (gates ? GATE_SWEEPS : 1);
  const cap = size <= LARGE ? (share * VISITS) / Math.max(size, 200) : Math.min(LARGE_SWEEPS, VISITS / size);
  return Math.min(rising, cap) * 3 ** (effort - 1);
}

/** A large network would lose in the heat more than it finds again. Registers make every step steeper. */
function heatFor({ adders }: Network, { gates, registers }: Polishing): number {
  return (
    bySize(adders.length, HEATS) * (gates ? GATE_HEAT : 1) * (1 + REGISTER_HEAT * (registers?.price ?? 0))
  );
}

/** Anneals in rounds. Every other round starts on the transpose, where forks are sums and so can be regrouped. */
function annealed(network: Network, depthLimit: number, options: Polishing, part: number): Rewired {
  const size = network.adders.length;
  const total = part * sweepsFor(network, options);
  const rounds = Math.max(1, Math.floor(total / bySize(size, ROUND_SWEEPS)));
  const settings = {
    ...options,
    sweeps: Math.ceil(total / rounds),
    heat: heatFor(network, options),
    depthLimit,
  };
  const firstSeed = rounds * (options.seed ?? 0);
  let best = rewire(network, { ...settings, seed: firstSeed });
  for (let round = 1; round < rounds; round++) {
    const seed = firstSeed + round;
    let start = best.network;
    if (depthLimit > networkDepth(network) && round % 2 === 1 && size < MEDIUM) {
      const flipped = transposeNetwork(start);
      if (canRewire(flipped))
        start = transposeNetwork(rewire(flipped, { ...settings, registers: undefined, seed }).network);
    }
    if (!canRewire(start) || networkDepth(start) > depthLimit) start = best.network;
    const next = rewire(start, { ...settings, seed });
    if (next.cost < best.cost) best = next;
  }
  return best;
}

/** The network within a depth, taken off a level at a time. Null if rewiring cannot get there. */
export function shallower(network: Network, depthLimit: number, options: Polishing): Network | null {
  const plain = { ...options, effort: Math.max(options.effort, 1), registers: undefined };
  const settings = { ...plain, sweeps: HASTE_SWEEPS, heat: HASTE_HEAT, seed: options.seed ?? 0 };
  let current: Network | null = network;
  while (current && networkDepth(current) > depthLimit) {
    current = canRewire(current) ? hasten(current, settings) : null;
    if (current && networkDepth(current) > depthLimit && canRewire(current))
      current = annealed(current, networkDepth(current), plain, SETTLING).network;
  }
  return current;
}

/** Registers pin each adder to its cycle, so the adders settle first. A cycle fewer may be worth some more of them. */
function pipelined(
  network: Network,
  depthLimit: number,
  options: Polishing,
  { pipeline, price }: RegisterPrices,
): Network {
  const plain = { ...options, registers: undefined };
  const levels = (cycles: number): number => Math.min(depthLimit, cycles * pipeline);
  const cyclesOf = (one: Network): number => Math.ceil(networkDepth(one) / pipeline);
  // The cheaper the registers, the more the adders decide.
  const settled = annealed(network, levels(cyclesOf(network)), plain, Math.max(SETTLING, 1 - price)).network;
  const timed = (start: Network): Rewired => annealed(start, levels(cyclesOf(start)), options, TIMING);
  if (!canRewire(settled)) return settled;
  let [start, best] = [settled, timed(settled)];
  while (cyclesOf(start) > 1 && start.adders.length <= LARGE) {
    const quicker = shallower(start, levels(cyclesOf(start) - 1), options);
    const next = quicker && canRewire(quicker) && timed(quicker);
    if (!next || next.cost >= best.cost) break;
    [start, best] = [quicker, next];
  }
  return best.network;
}

/** Anneals a whole network. `depthLimit` is Infinity, or at least its depth. */
export function polish(network: Network, depthLimit: number, options: Polishing): Network {
  if (options.effort === 0 || !canRewire(network)) return network;
  const depth = networkDepth(network);
  const { registers } = options;
  if (registers && depth > registers.pipeline && depth <= MOST_CYCLES * registers.pipeline)
    return pipelined(network, depthLimit, options, registers);
  const limit = Math.min(depthLimit, depth + SPARE_DEPTH);
  return annealed(network, limit, { ...options, registers: undefined }, 1).network;
}
