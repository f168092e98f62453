import { type Matrix, range, transpose } from '../../math/matrix.js';
import { Random } from '../../math/random.js';
import { addNetworks, buildNetwork, composeNetworks, transposeNetwork } from './builder.js';
import { completeRows } from './completion.js';
import { networkCost, networkDepth } from './cost.js';
import { buildDifferences, findDifferences } from './differences.js';
import { leastDepth, matrixDigits } from './digits.js';
import { buildFold, findFold } from './involution.js';
import { factorLowRank } from './low-rank.js';
import { Memo } from './memo.js';
import type { Network } from './network.js';
import { orbitsOf, peelBorder, solveByOrbits } from './orbits.js';
import { polish } from './polish.js';
import { proveNetwork } from './proof.js';
import { solveByBlocks } from './reduce.js';
import { ringProduct, type RingSearch } from './ring-product.js';
import { shareSubexpressions } from './share.js';
import { findSymmetries, type Symmetry } from './symmetry.js';
import { buildToeplitz, findToeplitzSplit } from './toeplitz.js';

export interface Goal extends RingSearch {
  /** Infinity, or at least the matrix's least depth. */
  depthLimit: number;
  /** How many more times a matrix may be replaced by its factors, its differences or its completion. */
  rewrites: number;
}

/** With more blocks than this, sharing across them beats a ring product for each. */
const ORBIT_BLOCK_LIMIT = 16;

/** A block with more digits than this keeps a good split without comparing it with plain sharing. */
const LARGE = 12_000;

/** So does one with more than this, if the split takes fewer adders a digit than sharing reaches. */
const MEDIUM = 2000;
const OUTCLASSING = 0.32;

/** Sharing gets more than one run only if its first costs less than this times the best so far. */
const CONTESTED = 1.08;

/** The passes on one connected block. Each offers networks; the cheapest that fits the depth limit stays. */
class BlockSearch {
  private best: Network | null = null;
  private lowest = Infinity;
  private chained = false;
  private readonly digits: number;
  private readonly anyDepth: boolean;

  constructor(
    private readonly matrix: Matrix,
    private readonly goal: Goal,
  ) {
    this.digits = matrixDigits(matrix);
    this.anyDepth = goal.depthLimit === Infinity;
  }

  run(): Network {
    const { matrix, goal } = this;
    const tiny = matrix.length <= 2 && matrix[0].length <= 2;
    const structured = this.digits > 2 && (goal.effort > 0 || !tiny) && this.trySplits();
    // Chains are all but optimal on a constant or a rotation, and those come by the thousand.
    if (this.best && tiny && this.chained) return this.best;
    const hurried = goal.effort === 0 || this.digits > LARGE;
    if (this.best && hurried && this.best.adders.length < 0.4 * this.digits) return this.best;
    const isOutclassed =
      this.anyDepth &&
      this.digits > MEDIUM &&
      (this.best?.adders.length ?? Infinity) < OUTCLASSING * this.digits;
    const plain = isOutclassed ? undefined : shareSubexpressions(matrix, goal.depthLimit);
    if (plain) this.offer('sharing', plain);
    if (goal.effort > 0 && this.digits > 2) {
      this.tryBothWays('low rank', solveByLowRank);
      if (!structured) this.tryBothWays('completion', solveByCompletion);
      if (plain && networkCost(plain, goal.inputWidth) < CONTESTED * this.lowest) {
        this.tryRestarts();
        if (!structured) this.tryBothWays('differences', solveByDifferences);
      }
    }
    return (this.best ?? plain) as Network;
  }

  private offer(pass: string, network: Network): void {
    const cost = networkCost(network, this.goal.inputWidth);
    if (cost >= this.lowest || networkDepth(network) > this.goal.depthLimit) return;
    proveNetwork(network, this.matrix, pass);
    this.best = network;
    this.lowest = cost;
  }

  /** Networks for the blocks of a split that adds this many levels of adders, unless they would be too deep. */
  private solveParts(blocks: Matrix[], levels: number): Network[] | null {
    const depthLimit = this.goal.depthLimit - levels;
    if (blocks.some((block) => leastDepth(block) > depthLimit)) return null;
    return blocks.map((block) => searchMatrix(block, { ...this.goal, depthLimit }));
  }

  /** Returns whether any structure was found. One kind of split is enough: its parts keep the others. */
  private trySplits(): boolean {
    const { matrix, goal } = this;
    if (matrix.length === 1 && matrix[0].length === 1) {
      this.chained = true;
      this.offer('chain', buildNetwork(1, ringProduct(matrix[0], goal).build));
      return true;
    }
    const symmetries = findSymmetries(matrix);
    return this.tryFold(symmetries) || this.tryOrbits(symmetries) || this.tryToeplitz(symmetries);
  }

  private tryFold(symmetries: Symmetry[]): boolean {
    const fold = findFold(this.matrix, symmetries);
    const halves = fold && this.solveParts(fold.blocks, fold.levels);
    if (fold && halves) this.offer('fold', buildFold(this.matrix, fold, halves));
    return halves !== null;
  }

  private tryOrbits(symmetries: Symmetry[]): boolean {
    if (!this.anyDepth) return false;
    const [orbits] = symmetries
      .flatMap((symmetry) => orbitsOf(this.matrix, symmetry) ?? [])
      .sort((a, b) => b.size - a.size || b.rows.length * b.columns.length - a.rows.length * a.columns.length);
    if (!orbits || orbits.rows.length * orbits.columns.length > ORBIT_BLOCK_LIMIT) return false;
    const parts = peelBorder(this.matrix, orbits)?.map((part) => searchMatrix(part, this.goal));
    this.chained = !parts;
    this.offer(
      'orbits',
      parts ? addNetworks(parts[0], parts[1]) : solveByOrbits(this.matrix, orbits, this.goal),
    );
    return true;
  }

  private tryToeplitz(symmetries: Symmetry[]): boolean {
    const split = findToeplitzSplit(this.matrix, symmetries);
    const parts = split && this.solveParts(split.blocks, 2);
    if (split && parts) this.offer('toeplitz', buildToeplitz(this.matrix, split, parts));
    return parts !== null;
  }

  /** Sharing on the transpose, and with other orders among ties. */
  private tryRestarts(): void {
    const { matrix, digits, goal } = this;
    const runs = Math.min(digits / 8, 3000 / digits + (digits < 20_000 ? 1 : 0)) * 2 ** (goal.effort - 1);
    const random = new Random(digits);
    for (const run of range(Math.ceil(runs - 0.5))) {
      const flipped = this.anyDepth && run % 2 === 0;
      const network = shareSubexpressions(flipped ? transpose(matrix) : matrix, goal.depthLimit, random);
      this.offer('sharing', flipped ? transposeNetwork(network) : network);
    }
  }

  /** Runs a pass that works on rows, on the matrix and on its transpose. */
  private tryBothWays(pass: string, solve: (matrix: Matrix, goal: Goal) => Network[]): void {
    if (!this.anyDepth || this.goal.rewrites === 0) return;
    // Each rewrite searches a matrix of the same size again, so a large one gets no second.
    const goal = { ...this.goal, rewrites: this.digits > LARGE / 4 ? 0 : this.goal.rewrites - 1 };
    for (const network of solve(this.matrix, goal)) this.offer(pass, network);
    for (const network of solve(transpose(this.matrix), goal))
      this.offer(`transposed ${pass}`, transposeNetwork(network));
  }
}

function solveByLowRank(matrix: Matrix, goal: Goal): Network[] {
  const networks: Network[] = [];
  for (const first of range(matrix.length <= 4 ? matrix.length : 1)) {
    const factors = factorLowRank(matrix, first);
    if (!factors) break;
    const network = composeNetworks(searchMatrix(factors.outer, goal), searchMatrix(factors.inner, goal));
    // Between factorings of a few adders, the unpolished costs say little.
    const options = { ...goal, effort: 3, costlyInverters: false };
    networks.push(network.adders.length <= 12 ? polish(network, Infinity, options) : network);
  }
  return networks;
}

function solveByCompletion(matrix: Matrix, goal: Goal): Network[] {
  const completed = completeRows(matrix);
  if (!completed) return [];
  const whole = searchMatrix(completed, goal);
  return [
    buildNetwork(whole.inputs, (builder, inputs) => builder.embed(whole, inputs).slice(0, matrix.length)),
  ];
}

function solveByDifferences(matrix: Matrix, goal: Goal): Network[] {
  const differences = findDifferences(matrix);
  return differences ? [buildDifferences(differences, searchMatrix(differences.rests, goal))] : [];
}

const memo = new Memo<Network>(2_000_000);

/** The cheapest network that the passes find, block by block. Its signs are not yet settled. */
export function searchMatrix(matrix: Matrix, goal: Goal): Network {
  const { effort, inputWidth, costlyInverters, patience, depthLimit, rewrites } = goal;
  return solveByBlocks(matrix, depthLimit === Infinity, (block) =>
    memo.get([effort, inputWidth, costlyInverters, patience, depthLimit, rewrites, ...block].join(';'), () =>
      new BlockSearch(block, goal).run(),
    ),
  );
}
