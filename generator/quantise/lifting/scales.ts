import { paritiesOf } from './parities.js';
import { isButterfly, isTurn, type TurnNetwork, type Wire } from './turns.js';

// In a ladder, a wire carries its orthonormal value times √2^scale, and the two scales of a turn keep their sum.
// A butterfly is two exact steps if it takes scales s ≤ t of one parity to s + 1 and t − 1.

/** A scale for each wire that makes most butterflies exact, and keeps all scales near 0. */
export function scalesOf(network: TurnNetwork, thorough: boolean): (wire: Wire) => number {
  const turns = network.stages.filter(isTurn);
  const parity = paritiesOf(network, turns, thorough);
  const scales = new Map(network.inputs.map((wire) => [wire, 0]));
  const scale = (wire: Wire): number => scales.get(wire) ?? 0;
  // A wire should cancel the scale of the one that it meets next, if that is known.
  const imbalance = (wire: Wire, value: number): number => {
    const partner = wire.reader?.inputs.find((other) => other !== wire);
    return (value + (partner ? scale(partner) : 0)) ** 2;
  };

  for (const turn of turns) {
    const { inputs, outputs, matrix } = turn;
    const [low, high] = inputs.map(scale).sort((a, b) => a - b);
    const total = Math.round(low + high);
    let choices: number[][];
    if (parity(inputs[0]) !== parity(inputs[1])) {
      const first = (total - 1) / 2 + (((total - 1) / 2 + parity(outputs[0])) & 1);
      choices = [[first, total - first]];
    } else if (isButterfly(turn) && parity(inputs[0]) !== parity(outputs[0]) && Number.isInteger(low)) {
      choices = [
        [low + 1, high - 1],
        [high - 1, low + 1],
      ];
    } else if (
      outputs[0].reader &&
      outputs[0].reader === outputs[1].reader &&
      !isButterfly(outputs[0].reader)
    ) {
      // The next rotation can take any scale, so choose one that turns an entry into ±1 and saves a step.
      choices = [0, 1].map((row) => {
        const column = Math.abs(matrix[row][0]) > Math.abs(matrix[row][1]) ? 0 : 1;
        const unit = scale(inputs[column]) - 2 * Math.log2(Math.abs(matrix[row][column]));
        return row === 0 ? [unit, total - unit] : [total - unit, unit];
      });
    } else {
      const spread = (total / 2 + parity(outputs[0])) & 1;
      choices = [1, -1].map((side) => [total / 2 + side * spread, total / 2 - side * spread]);
      // Coefficients stay small if the larger scale stays with the larger share of its value.
      const straight = Math.abs(matrix[0][0]) > Math.abs(matrix[0][1]);
      if (low !== high) choices = [choices[(scale(inputs[0]) === high) === straight ? 0 : 1]];
    }
    const [first, second = first] = choices.map(
      ([a, b]) => imbalance(outputs[0], a) + imbalance(outputs[1], b),
    );
    choices[second < first - 1e-9 ? 1 : 0].forEach((value, index) => scales.set(outputs[index], value));
  }
  return scale;
}
