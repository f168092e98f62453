import { Random } from '../math/random.js';

/** A cost over on/off choices. */
export interface Switches {
  /** The choices that may change. */
  free: number[];
  /** Changes one choice and returns the change in cost. Flipping again undoes it. */
  flip(choice: number): number;
}

/** Simulated annealing from `hot` to `cold`, in cost units. It leaves the cheapest state that it saw after a sweep. */
export function anneal({ free, flip }: Switches, sweeps: number, hot: number, cold: number): void {
  const random = new Random(1);
  const sinceBest = new Set<number>();
  let excess = 0;
  for (let sweep = 0; sweep <= sweeps; sweep++) {
    const temperature = sweep === sweeps ? 0 : hot * (cold / hot) ** (sweep / sweeps);
    for (const choice of free) {
      const change = flip(choice);
      if (
        change < 0 ||
        random.next() < (change === 0 ? 0.5 * Math.sign(temperature) : Math.exp(-change / temperature))
      ) {
        excess += change;
        if (!sinceBest.delete(choice)) sinceBest.add(choice);
      } else {
        flip(choice);
      }
    }
    if (excess < 0) {
      excess = 0;
      sinceBest.clear();
    }
  }
  for (const choice of sinceBest) flip(choice);
}

/** Sweeps for a problem of this many choices. The work is about fixed, so a large one gets few. */
export function sweepsFor(choices: number, effort: number): number {
  const work = effort === 0 ? 10_000 : 30_000 * 2 ** effort;
  return Math.max(4, Math.min(250 * 2 ** effort, Math.round(work / Math.max(choices, 1))));
}
