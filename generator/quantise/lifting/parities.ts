import { largest, minBy, sum } from '../../math/matrix.js';
import { type ParityEquation, ParitySystem } from '../../math/parity-system.js';
import { Random } from '../../math/random.js';
import { isButterfly, type Turn, type TurnNetwork, type Wire } from './turns.js';

// The parity of each wire's scale. It is even at the ports, and a turn flips both of its lanes or neither.
// A butterfly needs no multiplication if it flips equal parities, two if they differ, and else three, like a rotation.

type Parity = (wire: Wire) => number;

/** One order takes time in proportion to the square of the turns. */
const WORK = 3e7;
const TRIALS_PER_BUTTERFLY = 4;

/** For each wire, the turns before it on its lane. Its parity is the sum of their flips, which are the unknowns. */
type Histories = (wire: Wire) => number[];

function historiesOf(turns: Turn[]): Histories {
  const histories = new Map<Wire, number[]>();
  const of: Histories = (wire) => histories.get(wire) ?? [];
  turns.forEach(({ inputs, outputs }, index) =>
    outputs.forEach((wire, side) => histories.set(wire, [...of(inputs[side]), index])),
  );
  return of;
}

/** How many turns lie between each turn and the nearer port. */
function distancesToPorts(turns: Turn[], historyOf: Histories): Map<Turn, number> {
  const after = new Map<Turn | undefined, number>([[undefined, -1]]);
  for (const turn of turns.toReversed())
    after.set(turn, 1 + Math.max(...turn.outputs.map(({ reader }) => after.get(reader) as number)));
  const before = (turn: Turn): number => largest(turn.inputs.map((wire) => historyOf(wire).length));
  return new Map(turns.map((turn) => [turn, Math.min(before(turn), after.get(turn) as number)]));
}

interface Attempt {
  order: Turn[];
  /** The butterflies that are not exact, and their multiplications. */
  failed: Turn[];
  cost: number;
  system: ParitySystem;
}

/**
 * Parities with few multiplications. Each butterfly in turn is made exact if those before allow it, so a
 * `thorough` search is for their order: it moves one that failed to the front. Its seed is fixed, as a core and its inverse must agree.
 */
export function paritiesOf(network: TurnNetwork, turns: Turn[], thorough: boolean): Parity {
  const historyOf = historiesOf(turns);
  const butterflies = turns.filter(isButterfly);
  const rotations = turns.filter((turn) => !isButterfly(turn));
  const apart = ({ inputs }: Turn, value: number): ParityEquation => ({
    unknowns: inputs.flatMap(historyOf),
    value,
  });
  const flips = ({ outputs }: Turn, value: number): ParityEquation => ({
    unknowns: historyOf(outputs[0]).slice(-1),
    value,
  });

  const attempt = (order: Turn[], level: Turn[]): Attempt => {
    const system = new ParitySystem();
    for (const { wire } of network.outputs) system.require({ unknowns: historyOf(wire), value: 0 });
    for (const turn of level) system.require(apart(turn, 0));
    const failed = order.filter((turn) => !system.require(apart(turn, 0), flips(turn, 1)));
    const cost = sum(failed.map((turn) => (system.require(apart(turn, 1)) ? 2 : 3)));
    return { order, failed, system, cost };
  };
  const improved = (): Attempt => {
    const distances = distancesToPorts(turns, historyOf);
    const inwards = butterflies.toSorted((a, b) => Number(distances.get(a)) - Number(distances.get(b)));
    const starts = [butterflies.toReversed(), inwards].map((order) => attempt(order, rotations));
    let best = minBy(starts, ({ cost }) => cost);
    const random = new Random(1);
    const trials = Math.min(WORK / turns.length ** 2, TRIALS_PER_BUTTERFLY * butterflies.length);
    for (let trial = 1; trial <= trials && best.cost > 0; trial++) {
      const first = random.pick(best.failed);
      const next = attempt([first, ...best.order.filter((turn) => turn !== first)], rotations);
      if (next.cost <= best.cost) best = next;
    }
    return best;
  };

  // Unequal parities make a rotation's coefficients larger, so only butterflies get them, and only for a gain.
  const plain = attempt(butterflies, turns);
  const { system } = plain.cost === 0 || !thorough ? plain : minBy([plain, improved()], ({ cost }) => cost);
  for (const turn of turns) system.require(flips(turn, 0));
  const flipped = system.solve(turns.length);
  return (wire) => sum(historyOf(wire).map((turn) => flipped[turn])) & 1;
}
