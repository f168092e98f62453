import { BAND_MAX, BAND_MIN } from './matrix.js';
import { BandObjective } from './objective.js';

const MOST_ROUNDS = 400;
/** In the unit of A. Longer steps leave the region where the quartic term is nearly quadratic. */
const LONGEST_STEP = 4;
const SETTLED = 1e-14;

const within = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/**
 * The real-valued optimum, digits aside, by tap. It starts from the exact adjustment cut to the band, and
 * follows the projected gradient with the step length of Barzilai and Borwein.
 */
export function relax(objective: BandObjective): Float64Array {
  const { values } = objective;
  objective.exact.forEach((value, tap) => objective.add(tap, value));
  let gradient = values.map((_, tap) => objective.derivative(tap));
  let rate = 1;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const steps = values.map((value, tap) => {
      const target = value - within(rate * gradient[tap], -LONGEST_STEP, LONGEST_STEP);
      return within(target, BAND_MIN, BAND_MAX) - value;
    });
    steps.forEach((step, tap) => objective.add(tap, step));
    const next = values.map((_, tap) => objective.derivative(tap));
    let [along, change] = [0, 0];
    steps.forEach((step, tap) => {
      const turn = next[tap] - gradient[tap];
      along += step * turn;
      change += turn * turn;
    });
    if (change < SETTLED) break;
    rate = Math.abs(along) / change;
    gradient = next;
  }
  return values;
}
