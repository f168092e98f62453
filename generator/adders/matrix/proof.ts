import type { Matrix } from '../../math/matrix.js';
import type { Network, NetworkTerm } from './network.js';

type Form = Map<number, bigint>;

/** Throws unless the network computes exactly this matrix, and every right shift drops only zeros. */
export function proveNetwork(network: Network, matrix: Matrix, pass: string): void {
  const fail = (fault: string): never => {
    throw new Error(`The optimiser's pass "${pass}" ${fault}.`);
  };
  const forms: Form[] = Array.from({ length: network.inputs }, (_, input) => new Map([[input, 1n]]));
  const addTerm = (total: Form, { node, shift, negative }: NetworkTerm): Form => {
    const places = BigInt(shift);
    for (const [input, weight] of forms[node] ?? fail('reads a node before it is made')) {
      const shifted = weight << places;
      if (shift < 0 && shifted >> places !== weight) fail('shifts out bits that are not zero');
      total.set(input, (total.get(input) ?? 0n) + (negative ? -shifted : shifted));
    }
    return total;
  };
  for (const { left, right } of network.adders) forms.push(addTerm(addTerm(new Map(), left), right));
  if (network.outputs.length !== matrix.length) fail('changed the number of outputs');
  network.outputs.forEach((output, row) => {
    const form: Form = output ? addTerm(new Map(), output) : new Map();
    const equal = matrix[row].every((entry, input) => (form.get(input) ?? 0n) === BigInt(entry));
    if (!equal || matrix[row].length !== network.inputs) fail(`changed output ${row}`);
  });
}
