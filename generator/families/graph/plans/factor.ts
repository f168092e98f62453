import { largestMagnitude, snapped, symmetricPart } from '../../../math/eigen.js';
import { components, submatrix } from '../../../math/graph.js';
import { columnOf, mapEntries, type Matrix, minBy, pick, range, sum } from '../../../math/matrix.js';
import { PlanBuilder } from '../../../plan/builder.js';
import { findInvolutions, type Involution } from '../search/involutions.js';
import { blocksAcross, findGroupings, type Grouping } from '../search/separable.js';
import {
  approximable,
  bipartiteBlock,
  type Block,
  denseBlock,
  type Factoring,
  mapOfLanes,
  multiplicationsBy,
  singleNode,
} from './blocks.js';

/** Weights this close, relative to the largest, count as equal. */
export const EQUAL = 1e-11;
const INVOLUTIONS_TRIED = 4;
/** Up to this size a dense block may beat a split, as its entries can be zeros and powers of two. */
const SMALL = 8;
/** Summed over the blocks visited, as size³. Past it, each block takes its most promising split alone. */
const WORK_LIMIT = 6e7;

interface Search {
  tolerance: number;
  work: number;
  /** Two passes may take groups whose scales differ from one group to the next. */
  scalesGroups: boolean;
}

const totalOf = (parts: Factoring[]): number => sum(parts.map((part) => part.multiplications));

/** One involution of each kind, those that pair the most nodes first. */
function promising(involutions: Involution[], matrix: Matrix): Involution[] {
  const pairs = ({ partners }: Involution): number =>
    partners.filter((partner, node) => partner > node).length;
  const kinds = new Map<string, Involution>();
  for (const involution of involutions.toSorted((a, b) => pairs(b) - pairs(a))) {
    const { partners, signs } = involution;
    // |trace(P·A)| is the same for involutions that a symmetry of the graph turns into one another.
    const trace = Math.abs(sum(partners.map((partner, node) => signs[node] * matrix[node][partner])));
    const kind = `${pairs(involution)} ${Math.round((1e6 * trace) / largestMagnitude(matrix))}`;
    if (!kinds.has(kind)) kinds.set(kind, involution);
  }
  return [...kinds.values()].slice(0, INVOLUTIONS_TRIED);
}

/** Butterflies on the paired nodes leave an even and an odd block (Lu, 2020, theorem 2). */
function haarStage(
  { matrix, scales }: Block,
  { partners, signs }: Involution,
  search: Search,
  depth: number,
): Factoring {
  const leaders = range(matrix.length).filter((node) => partners[node] > node);
  const ratios = leaders.map((node) => snapped((signs[node] * scales[partners[node]]) / scales[node]));
  const halves = [1, -1].map((parity) => {
    const nodes = range(matrix.length).filter(
      (node) => partners[node] > node || (partners[node] === node && signs[node] === parity),
    );
    // A node's basis vector is (e + parity·P·e) · norm.
    const norm = (node: number): number => (partners[node] === node ? 0.5 : Math.SQRT1_2);
    const entry = (a: number, b: number): number =>
      2 * norm(a) * norm(b) * (matrix[a][b] + parity * signs[b] * matrix[a][partners[b]]);
    const half = {
      matrix: nodes.map((a) => nodes.map((b) => entry(a, b))),
      scales: nodes.map((node) => scales[node] * (partners[node] === node ? 1 : Math.SQRT1_2)),
    };
    return { nodes, factoring: factor(half, search, depth + 1) };
  });
  return {
    multiplications: multiplicationsBy(ratios) + totalOf(halves.map((half) => half.factoring)),
    build(builder, signals, layers) {
      const name = `haar${depth}`;
      const sums = new Map(
        leaders.map((node, pair) => {
          const [partner] = builder.scale(name, [Math.abs(ratios[pair])], [signals[partners[node]]]);
          const results = builder.butterfly(name, signals[node], partner);
          return [node, ratios[pair] > 0 ? results : results.reverse()];
        }),
      );
      return halves.flatMap(({ nodes, factoring }, half) => {
        const inputs = nodes.map((node) => sums.get(node)?.[half] ?? signals[node]);
        return factoring.build(builder, inputs, layers);
      });
    },
  };
}

/** One transform on every group, then a block of its own across the groups for each coefficient. */
function twoPasses(
  block: Block,
  { groups, common }: Grouping,
  search: Search,
  depth: number,
): Factoring | undefined {
  const scales = groups.map(([node]) => block.scales[search.scalesGroups ? node : 0]);
  if (groups.some((group, at) => group.some((node) => snapped(block.scales[node] / scales[at]) !== 1)))
    return undefined;
  const first = factor({ matrix: common, scales: common.map(() => 1) }, search, depth);
  const trial = new PlanBuilder(common.length);
  const lanes = first.build(trial, trial.inputs);
  const basis = mapOfLanes(trial, lanes);
  const second = blocksAcross(block.matrix, groups, basis, search.tolerance)?.map((matrix, k) =>
    factor({ matrix, scales: scales.map((scale) => scale * lanes[k].scale) }, search, depth + 1),
  );
  if (!second) return undefined;
  const absorbed = multiplicationsBy(lanes.map((lane) => lane.scale));
  return {
    multiplications: groups.length * (first.multiplications - absorbed) + totalOf(second),
    build(builder, signals, layers) {
      const passed = groups.map((group) =>
        first.build(builder, pick(signals, group)).map(({ signal }) => signal),
      );
      return second.flatMap((factoring, k) => factoring.build(builder, columnOf(passed, k), layers));
    },
  };
}

function factorConnected(block: Block, search: Search, depth: number): Factoring {
  const { matrix } = block;
  if (matrix.length === 1) return singleNode(block);
  search.work += Math.max(matrix.length, 20) ** 3;
  const candidates: Factoring[] = [];
  const consider = (candidate: () => Factoring | undefined): void => {
    const factoring = candidates.length === 0 || search.work < WORK_LIMIT ? candidate() : undefined;
    if (factoring) candidates.push(factoring);
  };

  // The most nearly square grouping first: it costs N·(rows + columns).
  const perimeter = ({ groups }: Grouping): number => groups.length + groups[0].length;
  for (const grouping of findGroupings(matrix, search.tolerance)
    .sort((a, b) => perimeter(a) - perimeter(b))
    .slice(0, 2)) {
    consider(() => twoPasses(block, grouping, search, depth));
  }
  for (const involution of promising(findInvolutions(matrix, search.tolerance), matrix)) {
    consider(() => haarStage(block, involution, search, depth));
  }
  const bipartite = bipartiteBlock(block, search.tolerance);
  if (bipartite) candidates.push(approximable(block, bipartite));
  else if (candidates.length === 0 || matrix.length <= SMALL)
    candidates.push(approximable(block, denseBlock(block)));
  return minBy(candidates, ({ multiplications }) => multiplications);
}

/** The matrix with zeros for the entries that are within `tolerance` of zero. */
export function withoutNoise(matrix: Matrix, tolerance: number): Matrix {
  return mapEntries(matrix, (entry) => (Math.abs(entry) > tolerance ? entry : 0));
}

function factor(block: Block, search: Search, depth: number): Factoring {
  const matrix = withoutNoise(symmetricPart(block.matrix), search.tolerance);
  const groups = components(matrix);
  const parts = groups.map((nodes) =>
    factorConnected({ matrix: submatrix(matrix, nodes), scales: pick(block.scales, nodes) }, search, depth),
  );
  return {
    multiplications: totalOf(parts),
    build: (builder, signals, layers) =>
      parts.flatMap((part, index) => part.build(builder, pick(signals, groups[index]), layers)),
  };
}

/** The cheapest way found to diagonalise a block, by its components, symmetries and bipartitions. */
export function factorBlock(block: Block, scalesGroups = false): Factoring {
  return factor(block, { tolerance: EQUAL * largestMagnitude(block.matrix), work: 0, scalesGroups }, 1);
}
