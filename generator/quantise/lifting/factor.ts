import { mapEntries, type Matrix, range, sum } from '../../math/matrix.js';
import { isShift, nearestShift } from '../../plan/operation-count.js';
import type { Plan } from '../../plan/plan.js';
import { type Ladder, type Lift, TRADE } from './ladder.js';
import { scalesOf } from './scales.js';
import { isTurn, TINY, turnsOf, type Wire } from './turns.js';

/** Where a wire's value is: sign · lane. */
type Place = Ladder['outputs'][number];

/** A shear adds `coefficient` times the other lane to lane `row` of a pair. */
type Shear = { row: number; coefficient: number };

/** The matrix, of determinant 1, as at most three shears, the first and last on lane `row`. */
function shears(matrix: Matrix, row: number): Shear[] {
  const middle = matrix[1 - row][row];
  const last = (matrix[row][row] - 1) / middle;
  // At a tiny angle, cos − 1 has lost its digits; the corner entry, first · diagonal + last, has not.
  const first =
    Math.abs(middle) < 1e-4
      ? (matrix[row][1 - row] - last) / matrix[row][row]
      : (matrix[1 - row][1 - row] - 1) / middle;
  return [first, middle, last]
    .map((coefficient, index) => ({ row: index === 1 ? 1 - row : row, coefficient }))
    .filter(({ coefficient }) => !(Math.abs(coefficient) < TINY));
}

/** The fewest and smallest lifts that give the rows of a matrix of determinant ±1, in any order and sign. */
function liftsOf(
  name: string,
  matrix: Matrix,
  inputs: Place[],
  thorough: boolean,
): { lifts: Lift[]; outputs: Place[] } {
  const rows = matrix.map((row) => row.map((entry, column) => entry * inputs[column].sign));
  const handedness = Math.sign(rows[0][0] * rows[1][1] - rows[0][1] * rows[1][0]);
  const ways = range(8).map((way) => {
    const [swap, sign] = [way & 1, way & 2 ? -1 : 1];
    const signs = [sign, sign * handedness * (swap ? -1 : 1)];
    const arranged = [0, 1].map((lane) => rows[lane ^ swap].map((entry) => entry * signs[lane ^ swap]));
    const steps = shears(arranged, way >> 2);
    // Large coefficients widen the wires and amplify rounding.
    const cost = sum(
      steps.map(({ coefficient }) => (thorough && isShift(coefficient) ? 1 : 4) + coefficient ** 2),
    );
    return { steps, cost, outputs: signs.map((sign, row) => ({ lane: inputs[row ^ swap].lane, sign })) };
  });
  const { steps, outputs } = ways
    .filter(({ cost }) => Number.isFinite(cost))
    .reduce((best, way) => (way.cost < best.cost - 1e-9 ? way : best));
  const exact = steps.every(({ coefficient }) => isShift(coefficient));
  const lifts = steps.map(({ row, coefficient }) => ({
    name,
    target: inputs[row].lane,
    source: inputs[1 - row].lane,
    coefficient: isShift(coefficient) ? nearestShift(coefficient) : coefficient,
    ...(exact && { exact }),
  }));
  return { lifts, outputs };
}

/** Appends a plan to the ladder, whose outputs are the plan's inputs. */
function extend(ladder: Ladder, plan: Plan, thorough: boolean): Ladder {
  const network = turnsOf(plan);
  const scale = scalesOf(network, thorough);
  const steps = [...ladder.steps];
  // The wire that holds each lane of the plan is somewhere in the ladder's lanes.
  const places = [...ladder.outputs];
  const apply = (name: string, matrix: Matrix, wires: Wire[]): void => {
    const inputs = wires.map(({ lane }) => places[lane]);
    const { lifts, outputs } = liftsOf(name, matrix, inputs, thorough);
    steps.push(...lifts);
    wires.forEach(({ lane }, index) => (places[lane] = outputs[index]));
  };

  for (const stage of network.stages) {
    if (!isTurn(stage)) {
      steps.push({ delayed: stage.delayed.map((lane) => places[lane].lane) });
      continue;
    }
    const { name, matrix, inputs, outputs } = stage;
    const gain = (i: number, j: number): number => 2 ** ((scale(outputs[i]) - scale(inputs[j])) / 2);
    const scaled = mapEntries(matrix, (entry, i, j) => entry * gain(i, j));
    apply(name, scaled, inputs);
  }

  // The scales that are left are even and sum to 0, so lanes that are too large trade with ones too small.
  const left = network.outputs.map(({ wire }) => ({ wire, excess: scale(wire) / 2 }));
  for (const large of left) {
    for (const small of left) {
      const bits = Math.min(large.excess, -small.excess);
      if (bits <= 0) continue;
      apply(
        TRADE,
        [
          [2 ** -bits, 0],
          [0, 2 ** bits],
        ],
        [large.wire, small.wire],
      );
      [large.excess, small.excess] = [large.excess - bits, small.excess + bits];
    }
  }
  const outputs = network.outputs.map(({ wire, sign }) => ({
    ...places[wire.lane],
    sign: sign * places[wire.lane].sign,
  }));
  return { steps, outputs };
}

/**
 * Plans of plane rotations, signs and delays, one after another, as lifting steps with real coefficients.
 * A rotation takes three steps, or two if another follows on the same lanes. Most 45° rotations become exact
 * butterflies, of two adders, and a later rotation makes up for their √2.
 *
 * A reversible core's steps are a format: its inverse is made from flags alone, and must undo what any release made.
 * So they come from fixed rules, and only other ladders are searched for fewer multiplications.
 */
export function ladderOf(plans: Plan[], { reversible = false }: { reversible?: boolean } = {}): Ladder {
  const outputs = range(plans[0].inputs).map((lane) => ({ lane, sign: 1 }));
  return plans.reduce<Ladder>((ladder, plan) => extend(ladder, plan, !reversible), { steps: [], outputs });
}
