import { isButterfly, isTurn, type Turn, type TurnNetwork, type Wire } from './turns.js';

// In a ladder, a wire carries its orthonormal value times √2^scale, and the two scales of a turn keep their sum.
// A butterfly is two exact steps if it takes scales s ≤ t of one parity to s + 1 and t − 1.

/** Wires joined into groups in which each one's parity settles all the others. */
class Parities {
  private readonly links = new Map<Wire, { to: Wire; flip: number }>();

  find(wire: Wire): { root: Wire; flip: number } {
    let [root, flip] = [wire, 0];
    for (let link = this.links.get(root); link; link = this.links.get(root))
      [root, flip] = [link.to, flip ^ link.flip];
    if (root !== wire) this.links.set(wire, { to: root, flip });
    return { root, flip };
  }

  /** Does nothing if the two wires' parities are tied already. */
  tie(first: Wire, second: Wire, flip: number): void {
    const [a, b] = [this.find(first), this.find(second)];
    if (a.root !== b.root) this.links.set(b.root, { to: a.root, flip: a.flip ^ b.flip ^ flip });
  }
}

/**
 * A parity for each wire: even at the ports, the same for a turn's two inputs and for its two outputs, and
 * changing across as many butterflies as it can.
 */
function paritiesOf(network: TurnNetwork, turns: Turn[]): (wire: Wire) => number {
  const parities = new Parities();
  const [port] = network.inputs;
  for (const wire of [...network.inputs, ...network.outputs.map(({ wire }) => wire)])
    parities.tie(port, wire, 0);
  for (const [a, b] of turns.flatMap(({ inputs, outputs }) => [inputs, outputs])) parities.tie(a, b, 0);
  for (const { inputs, outputs } of turns.filter(isButterfly)) parities.tie(inputs[0], outputs[0], 1);
  for (const { inputs, outputs } of turns) parities.tie(inputs[0], outputs[0], 0);
  return (wire) => parities.find(wire).flip ^ parities.find(port).flip;
}

/** A scale for each wire that makes most butterflies exact, and keeps all scales near 0. */
export function scalesOf(network: TurnNetwork): (wire: Wire) => number {
  const turns = network.stages.filter(isTurn);
  const parity = paritiesOf(network, turns);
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
    if (isButterfly(turn) && parity(inputs[0]) !== parity(outputs[0]) && Number.isInteger(low)) {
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
