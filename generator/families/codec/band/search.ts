import type { Progress } from '../../../errors.js';
import type { Matrix } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';
import { BAND_UNIT } from './matrix.js';
import { BandObjective, type BandWeights } from './objective.js';
import { relax } from './relax.js';

export interface BandSearch extends BandWeights {
  size: number;
  theta: number;
  seed: number;
  /** Annealing moves for each row of the matrix. */
  moves: number;
}

/** A band of 2N − 1 taps already covers the whole matrix, so a larger θ changes nothing. */
export function effectiveTheta(size: number, theta: number): number {
  return Math.min(theta, 2 * size - 1);
}

/**
 * The search behind `--theta`. At θ = 5 these weights spend about the fewest digits that still beat the
 * published matrices on every measure. Digits get cheaper above that, since a wider band asks for accuracy.
 */
export function defaultSearch(size: number, requestedTheta: number): BandSearch {
  const theta = effectiveTheta(size, requestedTheta);
  const [lambda, muAtFive] = size <= 16 ? [150, 0.004] : [100, 0.003];
  const mu = Number((muAtFive * Math.min(1, 5 / theta)).toPrecision(2));
  return { size, theta, lambda, mu, gamma: 1.5, seed: 1, moves: size <= 8 ? 160_000 : 40_000 };
}

const COOLING_STAGES = 100;
/** Temperatures, as multiples of what a typical step costs. */
const [HOT, COLD] = [0.7, 0.1];
/** A move changes up to this many neighbouring entries, and their mirror images. */
const MOST_ENTRIES = 3;
const MIRROR_CHANCE = 0.75;
const DOUBLE_STEP_CHANCE = 0.1;

/** Fills `taps` and `steps` with a random move, and returns its length. */
function propose(objective: BandObjective, random: Random, taps: Int32Array, steps: Int32Array): number {
  const { size, rows, columns, tapAt } = objective;
  let count = 0;
  let tap = random.integer(0, rows.length - 1);
  for (let left = random.integer(1, MOST_ENTRIES); left > 0 && tap >= 0; left--) {
    const step = (random.next() < 0.5 ? 1 : -1) * (random.next() < DOUBLE_STEP_CHANCE ? 2 : 1);
    taps[count] = tap;
    steps[count++] = step;
    // Opposite steps on an entry and its mirror image are a small rotation, which keeps A nearly orthogonal.
    const mirror = tapAt[columns[tap] * size + rows[tap]];
    if (mirror >= 0 && mirror !== tap && random.next() < MIRROR_CHANCE) {
      taps[count] = mirror;
      steps[count++] = -step;
    }
    const row = rows[tap] + random.integer(-1, 1);
    const column = columns[tap] + random.integer(-1, 1);
    tap = row < 0 || column < 0 || row >= size || column >= size ? -1 : tapAt[row * size + column];
  }
  return count;
}

/** The best values, by tap, that simulated annealing visits. */
function anneal(objective: BandObjective, search: BandSearch, progress?: Progress): Float64Array {
  const random = new Random(search.seed);
  const taps = new Int32Array(2 * MOST_ENTRIES);
  const steps = new Int32Array(2 * MOST_ENTRIES);
  const best = objective.values.slice();
  const stepCost = (search.lambda + 1) / BAND_UNIT ** 2 + search.mu / 2;
  const movesPerStage = Math.ceil((search.moves * search.size) / COOLING_STAGES);
  let [height, lowest] = [0, 0];
  for (let stage = 0; stage < COOLING_STAGES; stage++) {
    if (stage % 10 === 0) progress?.(`annealing, ${stage}% done`);
    const temperature = stepCost * (HOT + ((COLD - HOT) * stage) / (COOLING_STAGES - 1));
    for (let move = 0; move < movesPerStage; move++) {
      const count = propose(objective, random, taps, steps);
      height += objective.attempt(taps, steps, count, -temperature * Math.log(1 - random.next()));
      // The margin keeps rounding noise from deciding between equal matrices.
      if (height < lowest - 1e-9) {
        lowest = height;
        best.set(objective.values);
      }
    }
  }
  return best;
}

/** Solves the real-valued problem, rounds the solution, and anneals the integers. */
export function searchBand(search: BandSearch, progress?: Progress): Matrix {
  const start = relax(new BandObjective(search.size, search.theta, search));
  const objective = new BandObjective(search.size, search.theta, search);
  start.forEach((value, tap) => objective.add(tap, Math.round(value)));
  return objective.matrix(anneal(objective, search, progress));
}
