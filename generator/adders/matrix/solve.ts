import type { Matrix } from '../../math/matrix.js';
import { leastDepth } from './digits.js';
import { Memo } from './memo.js';
import type { Network, SolveOptions } from './network.js';
import { polish } from './polish.js';
import { proveNetwork } from './proof.js';
import { searchMatrix } from './search.js';

const memo = new Memo<Network>(2_000_000);

/**
 * Shifts and adds for the product of a matrix of safe integers with a vector, proven equal to it.
 * Equal requests get the same object, so do not change it.
 */
export function solveMatrix(
  matrix: Matrix,
  { objective, effort, inputWidth, costlyInverters = true, gatePrices }: SolveOptions,
): Network {
  const options = { objective, effort, inputWidth, costlyInverters };
  const key = [objective, effort, inputWidth, costlyInverters, JSON.stringify(gatePrices), ...matrix];
  return memo.get(key.join(';'), () => {
    const depthLimit = objective === 'delay' ? leastDepth(matrix) : Infinity;
    const found = searchMatrix(matrix, { ...options, depthLimit, rewrites: 3 });
    const network = polish(found, depthLimit, { ...options, gatePrices });
    proveNetwork(network, matrix, 'rewiring');
    return network;
  });
}
