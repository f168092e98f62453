import { z } from 'zod';
import type { Progress } from '../../errors.js';
import type { Matrix } from '../../math/matrix.js';
import { counted } from '../../messages.js';
import { matrixPlan } from '../../plan/builder.js';
import { mapOf } from '../../plan/flow.js';
import { operationCount } from '../../plan/operation-count.js';
import type { Plan } from '../../plan/plan.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { DIRECT } from '../dense.js';
import { defineFamily } from '../family.js';
import { MAX_LANES, table } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { checkAccuracy, realDesign } from '../real-core.js';
import {
  basisOf,
  conventionWords,
  gftCandidates,
  gftOptions,
  lightEdgeWarnings,
  MOST_OFF_DIAGONAL,
  operatorWords,
} from './gft.js';
import { checkLanes, chosenLaplacian, graphReader, nodeNames } from './graph-option.js';
import { checkPatterns, nodeWeights, PATTERNS, readCodebook } from './node-weights.js';
import { codebookPlan, groupsOf } from './plans/codebook.js';
import { gftPlan, inverseGftPlan, spectrumOf } from './plans/gft.js';

/** A factorisation that keeps this share of the multiplications has found no structure. */
const UNSTRUCTURED = 0.9;

const options = gftOptions.omit({ weights: true, givens: true }).extend({
  codebook: z
    .array(nodeWeights)
    .min(PATTERNS.least)
    .max(PATTERNS.most)
    .describe('A file with a row of node weights for each value of in_type; see "design codebook"'),
});
type Options = z.output<typeof options>;

function operatorOf({ graph, size, normalised, codebook }: Options): Matrix {
  checkLanes(graph, size);
  checkPatterns(codebook, graph.nodes, `the graph has ${graph.nodes} nodes`);
  return chosenLaplacian(graph, normalised);
}

/** The smallest plan of one pattern's transform, and whether that is its plain matrix. */
function smallestOf(
  real: Plan,
  matrix: Matrix,
  request: Options,
  progress: Progress,
): { plan: Plan; stacks: boolean } {
  if (operationCount(real).multiplications >= UNSTRUCTURED * matrix.length ** 2)
    return { plan: matrixPlan('product', matrix), stacks: true };
  const { candidate } = cheapestPlan(gftCandidates(real, matrix, request.inverse), matrix, request, progress);
  return { plan: candidate.plan, stacks: candidate.name === DIRECT };
}

export const family = defineFamily({
  options,
  claims: (request) => request.codebook !== undefined,
  check: checkAccuracy,
  readers: { graph: graphReader('graph'), codebook: readCodebook },
  coefficients: savedPlan.extend({ matrices: z.array(table), groups: z.array(z.array(z.int().min(0))) }),
  search(request, progress) {
    const { codebook, inverse } = request;
    const operator = operatorOf(request);
    const forwards = codebook.map((weights) => gftPlan(operator, { weights }).plan);
    const reals = forwards.map((plan, pattern) => (inverse ? inverseGftPlan(plan, codebook[pattern]) : plan));
    const matrices = reals.map((plan) => mapOf(plan));
    const groups = groupsOf(inverse ? forwards.map((plan) => mapOf(plan)) : matrices);
    if (operator.length > 16) progress(`Choosing the precision of ${counted(groups.length, 'transform')}`);
    const shared = groups.map((group) => ({
      group,
      ...smallestOf(reals[group[0].pattern], matrices[group[0].pattern], request, progress),
    }));
    const modes = codebook.map((_, pattern) => `pattern ${pattern}`);
    const real = codebookPlan(shared, inverse, modes);
    const { plan } = cheapestPlan([{ name: 'the codebook', plan: real }], matrices, request);
    return { plan, matrices, groups: groups.map((group) => group.map(({ pattern }) => pattern)) };
  },
  build(request, { plan, matrices, groups }) {
    const { codebook, inverse, shift } = request;
    const operator = operatorOf(request);
    const nodes = operator.length;
    if (matrices.length !== codebook.length) refuseSaved('The saved bases do not fit the codebook');
    const spectra = matrices.map((matrix, pattern) =>
      spectrumOf(operator, basisOf(matrix, nodes, inverse, codebook[pattern])),
    );
    const fits = spectra.every(({ offDiagonal }) => offDiagonal < MOST_OFF_DIAGONAL);
    const warnings = [...new Set(codebook.flatMap((weights) => lightEdgeWarnings(operator, weights)))];
    const map = inverse ? 'U' : "U' Q";
    const description = {
      title: `${inverse ? 'Inverse graph' : 'Graph'} Fourier transform on ${nodes} nodes, for ${codebook.length} patterns of weights`,
      formula:
        `y = ${map} x / 2^${shift}, where L U = Q U diag(eigenvalues) and U' Q U = I, with Q the node weights in row in_type of the codebook. ` +
        `${operatorWords(request.normalised)} "matrices" in spec.json holds ${map} for each pattern.`,
      ...conventionWords(true),
      notes: [
        groups.length < codebook.length
          ? `The ${codebook.length} patterns share ${counted(groups.length, 'transform')}: ${groups.map((group) => group.join(', ')).join('; ')}.`
          : 'Each pattern has a transform of its own. Multiples and mirror images of a pattern share one, as "design codebook" makes them unless it is given --model free.',
      ],
      ...(warnings.length > 0 && { warnings }),
    };
    const details = {
      groups,
      eigenvalues: spectra.map(({ eigenvalues }) => eigenvalues),
      ...nodeNames(request.graph),
    };
    const doubt = fits ? undefined : 'A saved basis does not diagonalise the graph.';
    return realDesign({ name: `gft_${nodes}`, description, ideal: matrices, plan, doubt, details }, request);
  },
  list: () => [
    { transform: 'gft', variant: '--graph FILE --codebook FILE', sizes: `up to ${MAX_LANES} nodes` },
  ],
});
