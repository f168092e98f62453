import { z } from 'zod';
import { knownCandidates } from '../../algorithms/candidates.js';
import { Refusal } from '../../errors.js';
import { largestMagnitude } from '../../math/eigen.js';
import { components, laplacian, scaledBothSides } from '../../math/graph.js';
import { type Matrix, transpose } from '../../math/matrix.js';
import { idleNote } from '../../messages.js';
import { mapOf } from '../../plan/flow.js';
import { operationCount } from '../../plan/operation-count.js';
import type { Plan } from '../../plan/plan.js';
import { foldScales } from '../../plan/scales/fold.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { denseCandidates, DIRECT } from '../dense.js';
import { defineFamily } from '../family.js';
import { inverse, MAX_LANES, size, table } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { accuracyOptions, checkAccuracy, realDesign } from '../real-core.js';
import {
  checkLanes,
  chosenLaplacian,
  graphOptions,
  graphReader,
  nodeNames,
  normalised,
} from './graph-option.js';
import { nodeWeights, readWeights } from './node-weights.js';
import { EQUAL, withoutNoise } from './plans/factor.js';
import { gftPlan, inverseGftPlan, spectrumOf } from './plans/gft.js';

const FACTORED = 'factored';
/** Past this, a saved basis is not the graph's. */
export const MOST_OFF_DIAGONAL = 1e-6;

export const gftOptions = z.strictObject({
  transform: z.enum(['gft']),
  ...graphOptions,
  size: z
    .union([size, z.string()])
    .optional()
    .describe('The nodes, or WxH, of a built-in --graph that gives none'),
  normalised,
  weights: nodeWeights
    .optional()
    .describe('A file with a weight per node, for the irregularity-aware transform; see "design weights"'),
  givens: z
    .int()
    .min(1)
    .max(256)
    .optional()
    .describe('Approximate each dense block by this many layers of rotations'),
  inverse,
  ...accuracyOptions,
});
type Options = z.output<typeof gftOptions>;

function operatorOf({ graph, size: lanes, normalised: isNormalised, weights }: Options): Matrix {
  checkLanes(graph, lanes);
  if (weights && weights.length !== graph.nodes) {
    throw new Refusal(
      `--weights has ${weights.length} values, but the graph has ${graph.nodes} nodes. Give one for each node.`,
    );
  }
  return chosenLaplacian(graph, isNormalised);
}

/** Edges too light to tell from zero matter only if the graph falls apart without them. */
export function lightEdgeWarnings(operator: Matrix, weights?: number[]): string[] {
  const factors = operator.map((_, node) => (weights?.[node] ?? 1) ** -0.5);
  const matrix = scaledBothSides(operator, factors);
  const floor = EQUAL * largestMagnitude(matrix);
  const parts = components(withoutNoise(matrix, floor)).length;
  if (parts === components(matrix).length) return [];
  return [
    `Edges below ${EQUAL} of the largest degree count as 0, and without them the graph falls into ${parts} parts. Narrow the range of the weights to keep them.`,
  ];
}

const isRegular = (operator: Matrix): boolean => operator.every((row, node) => row[node] === operator[0][0]);

export function operatorWords(isNormalised: boolean): string {
  const operator = isNormalised ? 'the normalised Laplacian D^-1/2 (D - W) D^-1/2' : 'the Laplacian D - W';
  return `L is ${operator}; D counts self-loops and W does not.`;
}

export function conventionWords(isWeighted: boolean): { scale: string; order: string } {
  return {
    scale: isWeighted ? "The coefficients' energy is the samples' weighted energy." : 'Orthonormal.',
    order:
      "Sample n is node n. Coefficients ascend by eigenvalue, listed in manifest.json. Each basis vector's first non-zero entry is positive.",
  };
}

function formulaOf({ inverse: inverted, normalised: isNormalised, weights, shift }: Options): string {
  const modes = weights
    ? "L U = Q U diag(eigenvalues) and U' Q U = I, with Q the node weights"
    : "L = U diag(eigenvalues) U'";
  const map = inverted ? 'U' : weights ? "U' Q" : "U'";
  return `y = ${map} x / 2^${shift}, where ${modes}. ${operatorWords(isNormalised)} matrix.csv holds ${map}.`;
}

/** The factorisation as it is and with its scales folded, a DCT's or a DST's algorithms, and the full matrix. */
export function gftCandidates(real: Plan, matrix: Matrix, inverted: boolean): { name: string; plan: Plan }[] {
  const factored = [real, foldScales(real)].map((plan) => ({ name: FACTORED, plan }));
  const known = knownCandidates(inverted ? transpose(matrix) : matrix, inverted);
  return [...factored, ...known, ...denseCandidates(matrix)];
}

/** U, from the saved map of a core. */
export function basisOf(matrix: Matrix, nodes: number, inverted: boolean, weights?: number[]): Matrix {
  const square = matrix.length === nodes && matrix.every((row) => row.length === nodes);
  if (!square) refuseSaved('The saved basis does not fit the graph');
  return inverted
    ? matrix
    : transpose(matrix).map((row, node) => row.map((entry) => entry / (weights?.[node] ?? 1)));
}

export const family = defineFamily({
  options: gftOptions,
  claims: (request) => request.codebook === undefined,
  check: checkAccuracy,
  readers: { graph: graphReader('graph'), weights: readWeights },
  coefficients: savedPlan.extend({
    // The basis within a repeated eigenvalue follows the symmetries found, so it is saved too.
    matrix: table,
    algorithm: z.string().optional(),
    multiplications: z.int().min(0),
    additions: z.int().min(0),
  }),
  search(request, progress) {
    const operator = operatorOf(request);
    if (operator.length > 64) progress("Searching for the graph's symmetries");
    const forward = gftPlan(operator, request).plan;
    const real = request.inverse ? inverseGftPlan(forward, request.weights) : forward;
    const matrix = mapOf(real);
    const candidates = gftCandidates(real, matrix, request.inverse);
    const { candidate, plan } = cheapestPlan(candidates, matrix, request, progress);
    // The optimiser factors a full matrix by itself, so its entries would say nothing.
    const counted = candidate.name === DIRECT ? candidates[1] : candidate;
    return { plan, matrix, algorithm: candidate.name, ...operationCount(counted.plan) };
  },
  build(request, { plan, matrix, multiplications, additions, algorithm = FACTORED }) {
    const operator = operatorOf(request);
    const nodes = operator.length;
    const { weights, givens } = request;
    const spectrum = spectrumOf(operator, basisOf(matrix, nodes, request.inverse, weights));
    const fits = givens !== undefined || spectrum.offDiagonal < MOST_OFF_DIAGONAL;
    const doubt = fits ? undefined : 'The saved basis does not diagonalise the graph.';
    const percent = (100 * spectrum.offDiagonal).toPrecision(3);
    const warnings = lightEdgeWarnings(operator, weights);
    const isExact = spectrum.offDiagonal <= 1e-9;
    if (givens !== undefined && !isExact) {
      warnings.push(
        `With --givens ${givens}, U only approximates the eigenvectors: ${percent}% of U' L U, by norm, is off the diagonal.`,
      );
    }
    const description = {
      title: `${request.inverse ? 'Inverse graph' : 'Graph'} Fourier transform on ${nodes} nodes`,
      formula: formulaOf(request),
      ...conventionWords(weights !== undefined),
      notes: [
        `${multiplications} multiplications and ${additions} additions before they become shifts and adds; a full matrix has ${nodes ** 2} multiplications.`,
        ...(algorithm === DIRECT
          ? ['The optimiser makes the full matrix smaller here, so the core is built from that.']
          : []),
        ...idleNote(
          givens !== undefined && isExact,
          `--givens ${givens}`,
          'the transform is exact with or without it',
        ),
        ...idleNote(
          request.normalised && isRegular(laplacian(request.graph)),
          '--normalised',
          'every node has the same degree, so only the eigenvalues scale',
        ),
      ],
      ...(warnings.length > 0 && { warnings }),
    };
    const details = { algorithm, multiplications, additions, ...spectrum, ...nodeNames(request.graph) };
    return realDesign({ name: `gft_${nodes}`, description, ideal: matrix, plan, doubt, details }, request);
  },
  list: () => [{ transform: 'gft', variant: '--graph FILE', sizes: `up to ${MAX_LANES} nodes` }],
});
