import { type Matrix, minBy, range } from '../../math/matrix.js';
import { networkCost, networkDepth } from './cost.js';
import { leastDepth, matrixDigits } from './digits.js';
import { Memo } from './memo.js';
import type { Network, SolveOptions } from './network.js';
import { polish, type Polishing, shallower } from './polish.js';
import { proveNetwork } from './proof.js';
import { searchMatrix } from './search.js';

/** Small matrices come by the dozen, and a large one has dozens of chains, so those between get the most for each. */
function patienceFor(matrix: Matrix): number {
  const digits = matrixDigits(matrix);
  return Math.min(digits / 250, (3000 / digits) ** 2.6, 3000 / digits);
}

/** To meet a limit on depth: the most tries, and the adders that they may hold in all. */
const MOST_TRIES = 8;
const ADDERS_TRIED = 200;

const memo = new Memo<Network>(2_000_000);

/** A network within the limit, not yet polished. The splits that save most are deep, so it may start from those. */
function startingNetwork(matrix: Matrix, options: Polishing, depthLimit: number): Network {
  const { effort, inputWidth, costlyInverters } = options;
  const patience = patienceFor(matrix);
  const search = (limit: number): Network =>
    searchMatrix(matrix, { effort, inputWidth, costlyInverters, patience, depthLimit: limit, rewrites: 3 });
  if (depthLimit <= leastDepth(matrix)) return search(depthLimit);
  const deep = search(Infinity);
  if (networkDepth(deep) <= depthLimit) return deep;
  // Taking levels off is a matter of luck, so a small network gets several tries, from several forms.
  const tries = range(Math.min(MOST_TRIES, Math.ceil(ADDERS_TRIED / deep.adders.length))).flatMap((seed) => {
    const own = { ...options, registers: undefined, seed };
    return shallower(seed === 0 ? deep : polish(deep, networkDepth(deep), own), depthLimit, own) ?? [];
  });
  return minBy([...tries, search(depthLimit)], (network) => networkCost(network, inputWidth));
}

/**
 * Shifts and adds for the product of a matrix of safe integers with a vector, proven equal to it. A `depthLimit` below
 * the least possible counts as that. Equal requests get the same object, so do not change it.
 */
export function solveMatrix(matrix: Matrix, given: SolveOptions, depthLimit = Infinity): Network {
  const {
    objective,
    effort,
    inputWidth,
    costlyInverters = true,
    gates,
    registers,
    seed,
    share,
    openOutputs,
  } = given;
  const options = {
    objective,
    effort,
    inputWidth,
    costlyInverters,
    gates,
    registers,
    seed,
    share,
    openOutputs,
  };
  return memo.get([JSON.stringify(options), depthLimit, ...matrix].join(';'), () => {
    const limit = Math.max(leastDepth(matrix), objective === 'delay' ? 0 : depthLimit);
    const network = polish(startingNetwork(matrix, options, limit), limit, options);
    proveNetwork(network, matrix, 'rewiring');
    return network;
  });
}
